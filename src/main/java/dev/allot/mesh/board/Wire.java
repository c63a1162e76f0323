package dev.allot.mesh.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The bytes of a message, which are also those of a stored board. Big-endian, with the version first. */
public final class Wire {
    /** Version 1 had no claims, covers or releases. Boards that were stored in it must stay readable. */
    public static final int VERSION = 2;

    /** A full board of the most sites, each with an account and a bid for every other, fits. */
    public static final int MOST_BYTES = 4 << 20;

    private static final int MAGIC = 0x416c6f74;
    private static final List<Gossip.Contact> CONTACTS = List.of(Gossip.Contact.values());
    private static final List<Bid.State> BID_STATES = List.of(Bid.State.values());

    private Wire() {}

    /** Says in its message what is wrong with some bytes. */
    public static final class Unreadable extends Exception {
        private static final long serialVersionUID = 1;

        Unreadable(String reason) {
            super(reason);
        }
    }

    public static byte[] write(Gossip gossip) {
        ByteBuffer out = ByteBuffer.allocate(roomFor(gossip));
        out.putInt(MAGIC);
        out.put((byte) VERSION);
        out.putLong(gossip.from());
        out.putDouble(gossip.tick());
        out.putInt(gossip.summary().size());
        for (Gossip.Entry entry : gossip.summary()) {
            out.putLong(entry.id());
            out.putLong(entry.version());
            out.putInt(entry.stamp());
            out.putInt(entry.beats());
            out.put((byte) CONTACTS.indexOf(entry.contact()));
        }
        out.putInt(gossip.removed().size());
        for (long id : gossip.removed()) {
            out.putLong(id);
        }
        out.putInt(gossip.records().size());
        for (SiteRecord site : gossip.records()) {
            write(site, out);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** On the high side. */
    private static int roomFor(Gossip gossip) {
        return 64
                + 32 * gossip.summary().size()
                + 8 * gossip.removed().size()
                + gossip.records().stream()
                        .mapToInt(site -> 640
                                + 40 * site.accounts().size()
                                + 160 * site.bids().size())
                        .sum();
    }

    private static void write(SiteRecord site, ByteBuffer out) {
        out.putLong(site.id());
        byte[] name = site.name().getBytes(UTF_8);
        out.putInt(name.length);
        out.put(name);
        out.putLong(site.version());
        out.putInt(site.stamp());
        out.putLong(site.demand());
        out.putInt(site.claim());
        write(site.quote(), out);
        out.putInt(site.accounts().size());
        for (Map.Entry<Long, Account> entry : site.accounts().entrySet()) {
            out.putLong(entry.getKey());
            out.putLong(entry.getValue().releases());
            out.putLong(entry.getValue().given());
            out.putLong(entry.getValue().taken());
            out.putLong(entry.getValue().answered());
        }
        out.putInt(site.bids().size());
        for (Bid bid : site.bids()) {
            out.putLong(bid.number());
            out.putLong(bid.to());
            out.put((byte) BID_STATES.indexOf(bid.state()));
            out.putLong(bid.cover());
            out.putInt(bid.rungs().size());
            for (Bid.Rung rung : bid.rungs()) {
                out.putLong(rung.ticks());
                out.putDouble(rung.price());
            }
        }
    }

    private static void write(Quote quote, ByteBuffer out) {
        out.putLong(quote.min());
        out.putLong(quote.max());
        out.putLong(quote.share());
        out.putDouble(quote.cost());
        out.putDouble(quote.rounding());
        out.putDouble(quote.price());
        for (Quote.Side side : List.of(quote.below(), quote.above())) {
            out.putDouble(side.tickPrice());
            out.putDouble(side.farPrice());
            out.putInt(side.stretches().size());
            for (Quote.Stretch stretch : side.stretches()) {
                out.putDouble(stretch.room());
                out.putDouble(stretch.price());
            }
        }
        out.putInt(quote.outline().size());
        for (Quote.Level level : quote.outline()) {
            out.putDouble(level.price());
            out.putLong(level.share());
        }
    }

    /** Reads a message. A site of an earlier version would not keep this one's rules, so its messages are refused. */
    public static Gossip read(byte[] bytes) throws Unreadable {
        return read(bytes, VERSION);
    }

    /** Reads a board that this or an earlier version has stored. */
    public static Gossip readStored(byte[] bytes) throws Unreadable {
        return read(bytes, 1);
    }

    private static Gossip read(byte[] bytes, int oldestVersion) throws Unreadable {
        if (bytes.length > MOST_BYTES) {
            throw new Unreadable("it is larger than " + MOST_BYTES + " bytes");
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        try {
            require(in.getInt() == MAGIC, "it is not of the mesh's protocol");
            int version = in.get();
            if (version < oldestVersion || version > VERSION) {
                throw new Unreadable(
                        "it is of version " + version + " of the protocol, and this site speaks " + VERSION);
            }
            Gossip gossip = new Gossip(
                    in.getLong(),
                    in.getDouble(),
                    list(
                            in,
                            Board.MOST_SITES,
                            () -> new Gossip.Entry(
                                    in.getLong(), version(in), in.getInt(), in.getInt(), oneOf(in, CONTACTS))),
                    list(in, MOST_BYTES / Long.BYTES, in::getLong),
                    list(in, Board.MOST_SITES, () -> site(in, version == 1)));
            require(!in.hasRemaining(), "more follows its end");
            require(
                    gossip.records().stream()
                                    .mapToLong(SiteRecord::id)
                                    .distinct()
                                    .count()
                            == gossip.records().size(),
                    "it has a site twice");
            return gossip;
        } catch (BufferUnderflowException e) {
            throw new Unreadable("it ends too early");
        }
    }

    private static <T> T oneOf(ByteBuffer in, List<T> values) throws Unreadable {
        int code = in.get();
        requireInRange(code >= 0 && code < values.size());
        return values.get(code);
    }

    private static SiteRecord site(ByteBuffer in, boolean isVersion1) throws Unreadable {
        long id = in.getLong();
        byte[] name = new byte[count(in, 256)];
        in.get(name);
        SiteRecord site = new SiteRecord(
                id,
                new String(name, UTF_8),
                version(in),
                in.getInt(),
                ticks(in),
                isVersion1 ? 0 : count(in, SiteRecord.WHOLE_CLAIM),
                quote(in),
                accounts(in, isVersion1),
                list(in, Board.MOST_SITES, () -> bid(in, isVersion1)));
        require(SiteRecord.NAME.matcher(site.name()).matches(), "a name in it is not allowed");
        require(
                site.quote().share()
                                == Math.max(
                                        site.quote().min(),
                                        Math.min(site.position(), site.quote().max()))
                        && !site.accounts().containsKey(id)
                        && site.bids().stream().allMatch(bid -> bid.to() != id),
                "a record in it does not add up");
        return site;
    }

    private static Quote quote(ByteBuffer in) throws Unreadable {
        Quote quote = new Quote(
                ticks(in),
                ticks(in),
                ticks(in),
                in.getDouble(),
                in.getDouble(),
                in.getDouble(),
                side(in),
                side(in),
                list(in, Quote.Level.MOST, () -> new Quote.Level(price(in), ticks(in))));
        requireInRange(quote.min() <= quote.max()
                && Double.isFinite(quote.cost() + quote.rounding())
                && !Double.isInfinite(quote.price()));
        return quote;
    }

    private static Quote.Side side(ByteBuffer in) throws Unreadable {
        return new Quote.Side(price(in), price(in), list(in, Quote.Side.MOST_STRETCHES, () -> {
            Quote.Stretch stretch = new Quote.Stretch(in.getDouble(), price(in));
            requireInRange(stretch.room() > 0);
            return stretch;
        }));
    }

    private static SortedMap<Long, Account> accounts(ByteBuffer in, boolean isVersion1) throws Unreadable {
        SortedMap<Long, Account> accounts = new TreeMap<>();
        for (int left = count(in, Board.MOST_SITES); left > 0; left--) {
            accounts.put(
                    in.getLong(), new Account(isVersion1 ? 0 : size(in), in.getLong(), in.getLong(), in.getLong()));
        }
        return accounts;
    }

    private static Bid bid(ByteBuffer in, boolean isVersion1) throws Unreadable {
        return new Bid(
                version(in),
                in.getLong(),
                oneOf(in, BID_STATES),
                isVersion1 ? 0 : size(in),
                list(in, Bid.MOST_RUNGS, () -> {
                    Bid.Rung rung = new Bid.Rung(ticks(in), price(in));
                    requireInRange(rung.ticks() > 0);
                    return rung;
                }));
    }

    private interface Item<T> {
        T read() throws Unreadable;
    }

    private static <T> List<T> list(ByteBuffer in, int most, Item<T> item) throws Unreadable {
        List<T> items = new ArrayList<>();
        for (int left = count(in, most); left > 0; left--) {
            items.add(item.read());
        }
        return items;
    }

    private static int count(ByteBuffer in, int most) throws Unreadable {
        int count = in.getInt();
        requireInRange(count >= 0 && count <= most);
        return count;
    }

    private static long version(ByteBuffer in) throws Unreadable {
        long version = in.getLong();
        requireInRange(version > 0);
        return version;
    }

    private static long ticks(ByteBuffer in) throws Unreadable {
        long ticks = in.getLong();
        requireInRange(ticks >= -Quote.MOST_TICKS && ticks <= Quote.MOST_TICKS);
        return ticks;
    }

    private static long size(ByteBuffer in) throws Unreadable {
        long size = ticks(in);
        requireInRange(size >= 0);
        return size;
    }

    private static double price(ByteBuffer in) throws Unreadable {
        double price = in.getDouble();
        requireInRange(!Double.isNaN(price));
        return price;
    }

    private static void requireInRange(boolean holds) throws Unreadable {
        require(holds, "a number in it is out of range");
    }

    private static void require(boolean holds, String otherwise) throws Unreadable {
        if (!holds) {
            throw new Unreadable(otherwise);
        }
    }
}
