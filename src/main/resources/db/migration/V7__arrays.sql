-- What a snapshot decides beyond its shares and prices, as named arrays. The first byte is the format's version.
alter table snapshot_vectors add column arrays bytea;
