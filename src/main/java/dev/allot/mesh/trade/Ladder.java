package dev.allot.mesh.trade;

import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Quote;
import dev.allot.mesh.board.SiteRecord;
import java.util.ArrayList;
import java.util.List;

/** The rungs of a bid. */
public final class Ladder {
    /** A bid is at most this many times the size of the two sites, so that missing bounds bring no wild amounts. */
    private static final long MOST_GROWTH = 4;

    private Ladder() {}

    /**
     * Offers to take from the giver until the taker's price reaches the giver's. Empty if no tick is worth it.
     *
     * @param start the taker's position and the room that it has reserved
     * @param seeksSaving false to take only what either side has unplaced
     */
    public static List<Bid.Rung> of(SiteCost taker, long start, SiteRecord giver, boolean seeksSaving, long mostTicks) {
        Quote quote = giver.quote();
        long from = taker.shareAt(start);
        long end = from;
        if (seeksSaving) {
            long growth = MOST_GROWTH * (taker.size(from) + Math.abs(quote.share()));
            end = Math.min(taker.shareBelow(quote.below().tickPrice()), from + growth);
        }
        end = Math.min(Math.max(end, Math.max(from, start + giver.unplaced())), taker.max());
        end = Math.min(end, start + Math.min(Math.min(mostTicks, Quote.MOST_TICKS), giver.position() - quote.min()));
        List<Bid.Rung> rungs = new ArrayList<>();
        if (start < Math.min(from, end)) {
            rungs.add(new Bid.Rung(Math.min(from, end) - start, Double.NEGATIVE_INFINITY));
        }
        if (from < end) {
            climb(taker, from, end, giver.lastPrice(), rungs);
        }
        return rungs;
    }

    /** At equal steps of the price, which puts the ends of rungs on the taker's kinks. */
    private static void climb(SiteCost taker, long from, long end, double limit, List<Bid.Rung> rungs) {
        double first = taker.chord(from, from + 1);
        double last = taker.chord(end - 1, end);
        int count = Bid.MOST_RUNGS - rungs.size();
        long at = from;
        for (int k = 1; k <= count && first < limit; k++) {
            long next = k == count ? end : Math.min(end, taker.shareBelow(first + (last - first) * k / (count - 1)));
            if (next > at) {
                // Below the limit even if rounding says otherwise, so that no bid is made in vain again and again.
                rungs.add(new Bid.Rung(next - at, Math.min(taker.chord(at, next), Math.nextDown(limit))));
                at = next;
            }
        }
    }
}
