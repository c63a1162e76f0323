package dev.allot.mesh.board;

import java.util.List;

/**
 * An offer to take ticks off another site, the giver. The bidder keeps room for them until it has the answer.
 *
 * @param number rises with each bid of its site
 * @param cover the part of the bidder's cap on amounts in flight that the giver may use for its answer, in ticks
 * @param rungs cheapest first
 */
public record Bid(long number, long to, State state, long cover, List<Rung> rungs) {
    public static final int MOST_RUNGS = 8;

    /** What the bidder expects of the bid. */
    public enum State {
        /** The bidder waits for the answer before it bids again. */
        AWAITED,
        /** The bidder asks for an answer of nothing. Another answer may already be on its way. */
        WITHDRAWN,
        /** The bid still stands, but the bidder trades on without waiting for it. */
        OVERDUE
    }

    /** Ticks that cost the bidder at most this price a unit; −∞ for those that it needs to reach its min. */
    public record Rung(long ticks, double price) {}

    public long ticks() {
        return rungs.stream().mapToLong(Rung::ticks).sum();
    }

    public boolean isAwaited() {
        return state == State.AWAITED;
    }

    public Bid in(State next) {
        return new Bid(number, to, next, cover, rungs);
    }
}
