package dev.allot.solver.plans;

import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;

/** The size that a dispatch's tolerances are fractions of. */
public final class Magnitude {
    private Magnitude() {}

    /** The most that must be placed in a period; where that is nothing, the least that can be. */
    public static double of(Dispatch dispatch) {
        double placed = 0;
        double narrowest = Double.POSITIVE_INFINITY;
        for (int t = 0; t < dispatch.periods(); t++) {
            double[] low = dispatch.reach().low(t);
            double[] high = dispatch.reach().high(t);
            double forced = 0;
            for (int i = 0; i < low.length; i++) {
                forced += Math.abs(Doubles.clip(0, low[i], high[i]));
                narrowest = high[i] > low[i] && high[i] - low[i] < narrowest ? high[i] - low[i] : narrowest;
            }
            double loads = dispatch.grid() == null ? 0 : Sum.ofSizes(dispatch.busLoads(t));
            placed = Math.max(
                    Math.max(placed, forced),
                    Math.max(Math.abs(dispatch.horizon().totals()[t]), loads));
        }
        return placed > 0 ? placed : Math.min(narrowest, 1);
    }
}
