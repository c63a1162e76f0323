package dev.allot.mesh.board;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The newest record that a site has of every site, and the ids of those that were removed. Boards are merged whole, so
 * one that shows an amount as taken also shows it as given.
 */
public record Board(SortedMap<Long, SiteRecord> records, NavigableSet<Long> removed) {
    public static final int MOST_SITES = 128;
    public static final Board EMPTY = new Board(Collections.emptySortedMap(), Collections.emptyNavigableSet());

    /** Why another board cannot be merged: it disagrees about the site with this id and name. */
    public record Conflict(Kind kind, long id, String name) {
        /** What they disagree about. */
        public enum Kind {
            NAME_TAKEN,
            OTHER_HISTORY,
            TOO_MANY_SITES
        }
    }

    public Collection<SiteRecord> sites() {
        return records.values();
    }

    public SiteRecord get(long id) {
        return Objects.requireNonNull(records.get(id));
    }

    public Optional<SiteRecord> named(String name) {
        return sites().stream().filter(site -> site.name().equals(name)).findAny();
    }

    /** 0 for a site that is not on the board. */
    public long versionOf(long id) {
        SiteRecord site = records.get(id);
        return site == null ? 0 : site.version();
    }

    /** Keeps the higher version of each site. */
    public Board with(List<SiteRecord> others) {
        SortedMap<Long, SiteRecord> merged = null;
        for (SiteRecord other : others) {
            if (other.version() > versionOf(other.id()) && !removed.contains(other.id())) {
                merged = merged == null ? new TreeMap<>(records) : merged;
                merged.put(other.id(), other);
            }
        }
        return merged == null ? this : new Board(merged, removed);
    }

    public Board without(Collection<Long> gone) {
        if (removed.containsAll(gone)) {
            return this;
        }
        SortedMap<Long, SiteRecord> left = new TreeMap<>(records);
        left.keySet().removeAll(gone);
        NavigableSet<Long> all = new TreeSet<>(removed);
        all.addAll(gone);
        return new Board(left, all);
    }

    /** What keeps these records from joining the board, if anything does. */
    public Optional<Conflict> conflictWith(List<SiteRecord> others) {
        Board merged = with(others);
        for (SiteRecord other : others) {
            Conflict.Kind kind = removed.contains(other.id()) ? null : conflictOf(other, merged);
            if (kind != null) {
                return Optional.of(new Conflict(kind, other.id(), other.name()));
            }
        }
        for (SiteRecord taker : others) {
            if (merged.versionOf(taker.id()) > versionOf(taker.id())) {
                for (long id : taker.accounts().keySet()) {
                    SiteRecord giver = merged.records.get(id);
                    if (giver == null ? !removed.contains(id) : giver.inFlightTo(taker) < 0) {
                        return Optional.of(new Conflict(
                                Conflict.Kind.OTHER_HISTORY, id, giver == null ? taker.name() : giver.name()));
                    }
                }
            }
        }
        return Optional.empty();
    }

    private Conflict.@Nullable Kind conflictOf(SiteRecord other, Board merged) {
        SiteRecord held = records.get(other.id());
        if (held != null) {
            boolean agree =
                    other.version() > held.version() ? other.follows(held, removed) : held.follows(other, removed);
            return agree ? null : Conflict.Kind.OTHER_HISTORY;
        }
        if (merged.sites().stream()
                .anyMatch(site -> site.id() != other.id() && site.name().equals(other.name()))) {
            return Conflict.Kind.NAME_TAKEN;
        }
        return merged.records.size() > MOST_SITES ? Conflict.Kind.TOO_MANY_SITES : null;
    }

    /** A site's position without its removed and released accounts, which it drops once it hears of them. */
    public long position(SiteRecord site) {
        long position = site.position();
        for (Map.Entry<Long, Account> entry : site.accounts().entrySet()) {
            SiteRecord other = records.get(entry.getKey());
            if (other == null
                    || other.account(site.id()).releases() > entry.getValue().releases()) {
                position -= entry.getValue().taken() - entry.getValue().given();
            }
        }
        return position;
    }

    /** Given to a site, and not yet taken by it. */
    public long incoming(SiteRecord site) {
        long incoming = 0;
        for (SiteRecord giver : sites()) {
            incoming += giver.inFlightTo(site);
        }
        return incoming;
    }

    /** Given by a site, and not yet taken. */
    public long outgoing(SiteRecord site) {
        return sites().stream().mapToLong(site::inFlightTo).sum();
    }

    /** A site's bids that have no answer yet. */
    public List<Bid> openBids(SiteRecord site) {
        return site.bids().stream()
                .filter(bid -> records.containsKey(bid.to()) && !get(bid.to()).hasAnswered(site, bid))
                .toList();
    }
}
