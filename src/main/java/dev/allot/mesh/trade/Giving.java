package dev.allot.mesh.trade;

import dev.allot.mesh.board.Bid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How a site answers the bids that it has. */
public final class Giving {
    private Giving() {}

    /** A bid's rungs and cover, and the most that it may get. */
    public record Offer(long bidder, List<Bid.Rung> rungs, long cover, long mostTicks) {}

    /**
     * The ticks for each bidder: cheapest rung first, for as long as the giver's own price is above the rung's.
     *
     * @param room how far the giver may lower its share beyond the bids' covers
     */
    public static Map<Long, Long> answer(SiteCost giver, long position, long room, List<Offer> offers) {
        List<Map.Entry<Offer, Bid.Rung>> rungs = new ArrayList<>();
        offers.forEach(offer -> offer.rungs.forEach(rung -> rungs.add(Map.entry(offer, rung))));
        rungs.sort(Comparator.comparingDouble(entry -> entry.getValue().price()));
        Map<Long, Long> given = new HashMap<>();
        long left = position;
        // Giving what is unplaced lowers no set-point.
        long uncovered = room + Math.max(0, position - giver.max());
        for (Map.Entry<Offer, Bid.Rung> entry : rungs) {
            long spare = spare(giver, left, entry.getValue().price());
            if (spare <= 0) {
                break;
            }
            Offer offer = entry.getKey();
            long before = given.getOrDefault(offer.bidder, 0L);
            long cover = Math.max(0, offer.cover - before);
            long ticks = Math.min(
                    Math.min(spare, entry.getValue().ticks()), Math.min(offer.mostTicks - before, cover + uncovered));
            uncovered -= Math.max(0, ticks - cover);
            given.merge(offer.bidder, ticks, Long::sum);
            left -= ticks;
        }
        return given;
    }

    /** The last tick goes by the price that was quoted for it, as the bidder went by that. */
    private static long spare(SiteCost giver, long position, double price) {
        if (position <= giver.min() || (position <= giver.max() && giver.chord(position - 1, position) <= price)) {
            return 0;
        }
        return Math.max(1, position - giver.shareBelow(Double.isFinite(price) ? Math.nextUp(price) : price));
    }
}
