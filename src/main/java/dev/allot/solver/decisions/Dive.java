package dev.allot.solver.decisions;

import java.util.function.DoubleSupplier;

/** Forces one mixed unit after another until the decisions are whole. It proves nothing, but finds good plans quickly. */
final class Dive {
    /** The box that a changed relaxation begins with, in typical prices. */
    static final double BOX = 0.03;

    private static final int ROUNDS = 2;

    /** Off is tried too where on costs more than this fraction of the gap that is asked for. */
    private static final double WORTH_A_TRY = 0.05;

    /** How a dive stands. */
    enum State {
        GOING,
        WHOLE,
        FAILED
    }

    private final Fleet fleet;
    private final Relaxation relaxation;
    private final double gap;
    private final double cutoff;
    private final DoubleSupplier noise;

    /** The relaxation must have been solved. {@code noise} multiplies each unit's claim to be next. */
    Dive(Fleet fleet, Relaxation relaxation, double gap, double cutoff, DoubleSupplier noise) {
        this.fleet = fleet;
        this.relaxation = relaxation;
        this.gap = gap;
        this.cutoff = cutoff;
        this.noise = noise;
    }

    /** Forces on the unit that is nearest to being on, in the periods where it is. */
    State step() {
        Decider chosen = null;
        double nearest = 0;
        double best = 0;
        for (Decider unit : fleet.deciders) {
            double most = 0;
            for (int t = 0; t < unit.fractions.length; t++) {
                most = unit.isMixedIn(t) ? Math.max(most, unit.fractions[t]) : most;
            }
            double claim = most == 0 ? 0 : most * most * noise.getAsDouble();
            if (claim > best) {
                best = claim;
                nearest = most;
                chosen = unit;
            }
        }
        if (chosen == null) {
            return State.WHOLE;
        }
        byte[] on = chosen.forced.clone();
        byte[] off = chosen.forced.clone();
        for (int t = 0; t < on.length; t++) {
            if (chosen.isMixedIn(t) && chosen.fractions[t] > nearest - Decider.NO_WEIGHT) {
                on[t] = UnitPlan.ON;
                off[t] = UnitPlan.OFF;
            }
        }
        double before = relaxation.master.cost;
        Duals from = relaxation.centre;
        double cost = costWith(chosen, on, from, cutoff);
        if (cost - before > WORTH_A_TRY * gap * Math.abs(before)) {
            Duals withOn = relaxation.centre;
            double other = costWith(chosen, off, from, Math.min(cutoff, cost));
            cost = other < cost || cost == Double.POSITIVE_INFINITY ? other : costWith(chosen, on, withOn, cutoff);
        }
        return cost < Double.POSITIVE_INFINITY ? State.GOING : State.FAILED;
    }

    private double costWith(Decider unit, byte[] states, Duals from, double limit) {
        unit.force(states);
        return relaxation.finish(relaxation.begin(from, BOX, gap / 100, limit, false, ROUNDS))
                        == Relaxation.State.SOLVED
                ? relaxation.master.cost
                : Double.POSITIVE_INFINITY;
    }
}
