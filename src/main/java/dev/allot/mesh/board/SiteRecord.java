package dev.allot.mesh.board;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.regex.Pattern;

/**
 * What one site has written of itself. Amounts are ticks.
 *
 * @param id random, and new for a site that has lost its store
 * @param stamp random for each start, to tell apart two records with one version
 * @param claim its part of what the whole mesh may have in flight, out of {@link #WHOLE_CLAIM}
 * @param accounts by the other site's id
 * @param bids at most one to each site
 */
public record SiteRecord(
        long id,
        String name,
        long version,
        int stamp,
        long demand,
        int claim,
        Quote quote,
        SortedMap<Long, Account> accounts,
        List<Bid> bids) {
    public static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]{0,63}");

    public static final int WHOLE_CLAIM = 1 << 20;

    public Account account(long other) {
        return accounts.getOrDefault(other, Account.NONE);
    }

    /** What the site answers for: its demand, and what it has taken less what it has given. */
    public long position() {
        long position = demand;
        for (Account account : accounts.values()) {
            position += account.taken() - account.given();
        }
        return position;
    }

    public long unplaced() {
        return position() - quote.share();
    }

    /** What the site would save a unit by giving a tick. */
    public double lastPrice() {
        return unplaced() > 0 ? Double.POSITIVE_INFINITY : quote.below().tickPrice();
    }

    /** What taking a tick would cost it a unit. */
    public double nextPrice() {
        return unplaced() < 0 ? Double.NEGATIVE_INFINITY : quote.above().tickPrice();
    }

    /** Whether this site has answered a bid, or has released the pair's trades and the bid with them. */
    public boolean hasAnswered(SiteRecord bidder, Bid bid) {
        Account account = account(bidder.id);
        return account.releases() > bidder.account(id).releases() || account.answered() >= bid.number();
    }

    /** This site's account with another, which is empty if the other has since released it. */
    public Account validAccount(SiteRecord other) {
        long releases = other.account(id).releases();
        Account account = account(other.id);
        return releases > account.releases() ? Account.empty(releases) : account;
    }

    /** What this site has given to another, which that one has not yet taken. */
    public long inFlightTo(SiteRecord taker) {
        return validAccount(taker).given() - taker.validAccount(this).taken();
    }

    /** Whether one history can hold both this and a record that is no newer. */
    boolean follows(SiteRecord earlier, Set<Long> removed) {
        if (version == earlier.version) {
            return stamp == earlier.stamp;
        }
        for (Map.Entry<Long, Account> entry : earlier.accounts.entrySet()) {
            if (!account(entry.getKey()).follows(entry.getValue()) && !removed.contains(entry.getKey())) {
                return false;
            }
        }
        return true;
    }
}
