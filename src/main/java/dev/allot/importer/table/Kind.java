package dev.allot.importer.table;

/** What the rows of a table are. */
enum Kind {
    GENERATORS,
    SERVERS,
    TENANTS
}
