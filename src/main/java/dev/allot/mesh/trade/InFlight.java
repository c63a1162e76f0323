package dev.allot.mesh.trade;

import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.Quote;
import dev.allot.mesh.board.SiteRecord;
import java.util.Collection;
import java.util.function.ToLongFunction;

/**
 * Bounds what has been given and not yet taken, since nobody serves that amount for the moment.
 *
 * <p>The mesh has a budget, which is a fraction of the pooled demand. Each site claims a part of it in its record, and
 * that part is the site's cap. A site uses its cap for what it gives, and to cover its own bids.
 *
 * <p>A site raises its claim only as far as it has seen the others lower theirs. So the claims stay within the whole
 * even if some sites have not heard of a new site or a new range.
 */
public final class InFlight {
    /** Demands cancel where their sum is below this fraction of the shares' sizes. */
    private static final double CANCELLING = 0.1;

    /** One round of trades leaves some of the cap free, so that a partner that dies in it blocks no other trade. */
    private static final double USED_AT_ONCE = 0.8;

    private final Board board;
    private final boolean isBounded;
    private final long budget;

    /** A fraction of 1 sets no bound. */
    public InFlight(Board board, double fraction) {
        this.board = board;
        isBounded = fraction < 1;
        budget = isBounded
                ? (long) Math.min(fraction * scale(board.sites()), (double) Quote.MOST_TICKS)
                : Quote.MOST_TICKS;
    }

    /** The pooled demand, or what stands in for it where it is next to nothing. */
    private static double scale(Collection<SiteRecord> sites) {
        double demand =
                Math.abs((double) sites.stream().mapToLong(SiteRecord::demand).sum());
        double shares = sumOfSizes(sites, site -> site.quote().share());
        if (sumOfSizes(sites, SiteRecord::demand) == 0) {
            return Math.max(
                    shares,
                    sumOfSizes(
                            sites,
                            site -> finite(site.quote().max())
                                    - finite(site.quote().min())));
        }
        return demand >= CANCELLING * shares ? demand : shares;
    }

    private static long finite(long bound) {
        return Math.abs(bound) == Quote.MOST_TICKS ? 0 : bound;
    }

    private static double sumOfSizes(Collection<SiteRecord> sites, ToLongFunction<SiteRecord> ticks) {
        return (double) sites.stream().mapToLong(ticks).map(Math::abs).sum();
    }

    /** The most ticks that the whole mesh may have in flight. */
    public long budget() {
        return budget;
    }

    /** What a site is to claim now: what it is allowed, or more for as long as it still uses an earlier claim. */
    public int claim(SiteRecord site) {
        double inUse = Math.ceil((double) used(site) / (double) Math.max(1, budget) * SiteRecord.WHOLE_CLAIM);
        return isBounded ? Math.max(allowedClaim(site), (int) Math.min(site.claim(), inUse)) : 0;
    }

    /** The ticks that a site may give or cover in its next round of trades. */
    public long room(SiteRecord site) {
        if (!isBounded) {
            return Quote.MOST_TICKS;
        }
        int claim = allowedClaim(site);
        long cap = claim == 0 ? 0 : Math.max(1, (long) ((double) budget * claim / SiteRecord.WHOLE_CLAIM));
        long free = Math.max(0, cap - used(site));
        return board.sites().size() > 2 ? (long) Math.ceil(USED_AT_ONCE * (double) free) : free;
    }

    /** The part of a site's room that it can lend to its bids. Without a bound, no giver needs any. */
    public long cover(SiteRecord site) {
        return isBounded ? room(site) : 0;
    }

    /** A site's fair claim, scaled down while others still claim more than theirs. */
    private int allowedClaim(SiteRecord own) {
        Collection<SiteRecord> sites = board.sites();
        if (sites.size() == 1) {
            return 0;
        }
        // A range counts only up to what there is to move.
        double demands = sumOfSizes(sites, SiteRecord::demand);
        ToLongFunction<SiteRecord> range = site -> (long)
                Math.min((double) (site.quote().max() - site.quote().min()), demands > 0 ? demands : Double.MAX_VALUE);
        double ranges = sumOfSizes(sites, range);
        long left = SiteRecord.WHOLE_CLAIM;
        long wanted = 0;
        long ownFair = 0;
        for (SiteRecord site : sites) {
            // Half of the budget is divided evenly, and half by how far each site can move.
            double even = 1.0 / sites.size();
            double byRange = ranges > 0 ? (double) range.applyAsLong(site) / ranges : even;
            long fair = (long) (SiteRecord.WHOLE_CLAIM * (even + byRange) / 2);
            if (site.id() == own.id()) {
                ownFair = fair;
            }
            if (site.id() != own.id() && site.claim() > fair) {
                left -= site.claim();
            } else {
                wanted += fair;
            }
        }
        return (int) (ownFair * Math.max(0, Math.min(left, wanted)) / wanted);
    }

    /** The covers of a site's bids, and what it has in flight beyond the covers of its takers. */
    private long used(SiteRecord site) {
        long used = site.bids().stream().mapToLong(Bid::cover).sum();
        for (SiteRecord taker : board.sites()) {
            long inFlight = site.inFlightTo(taker);
            if (inFlight > 0) {
                // A bid stays in its record until the answer is taken.
                long cover = taker.bids().stream()
                        .filter(bid -> bid.to() == site.id())
                        .mapToLong(Bid::cover)
                        .sum();
                used += Math.max(0, inFlight - cover);
            }
        }
        return used;
    }
}
