package dev.allot.solver.plans;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Plan;
import dev.allot.problem.Constraint;
import dev.allot.problem.Cost;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Sum;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cheapest safe plan and the best lower bound that a run has found. */
public final class BestPlan {
    /** A safe schedule may miss its limits by rounding, and so cost this fraction of its worth less than the optimum. */
    private static final double MOST_ROUNDING = 1e-7;

    /** The optimum may be 0, so the gap is measured against at least this fraction of what a nudge would cost. */
    private static final double NEGLIGIBLE_COST = 1e-4;

    /** As a fraction of the mean share. */
    private static final double NUDGE = 1e-3;

    /** Cost and bound cannot be told apart within this fraction of the terms that they add up. */
    private static final double TERM_ROUNDING = 1e-14;

    /** A relative gap this small is what double precision leaves of an exact optimum. */
    public static final double NO_GAP = 1e-9;

    private final Dispatch dispatch;

    private @Nullable Plan plan;

    private long changes;
    private double cost = Double.POSITIVE_INFINITY;
    private double lowerBound = Double.NEGATIVE_INFINITY;
    /** The size of what the plan's cost adds up. */
    private double worth;

    private boolean exact;

    public BestPlan(Dispatch dispatch) {
        this.dispatch = dispatch;
    }

    /**
     * Keeps a plan if it is safe and the cheapest, or {@code isExact} and dearer only by rounding. False if it is not safe.
     *
     */
    public boolean offer(Plan offered, boolean isExact) {
        Constraint.Answer answer = offered.answer();
        if (dispatch.breach(answer) != null) {
            return false;
        }
        double itsCost = dispatch.cost(answer);
        if (itsCost < cost || (isExact && itsCost <= cost + NO_GAP * worth)) {
            plan = offered;
            cost = Math.min(cost, itsCost);
            measure(offered);
            exact = isExact;
            changes++;
        }
        return true;
    }

    public void offerBound(double bound) {
        if (bound > lowerBound) {
            lowerBound = bound;
            changes++;
        }
    }

    /** Grows whenever the plan or the bound gets better. */
    public long changes() {
        return changes;
    }

    /** What the costs would change by if every share moved a little: a scale that an optimum of 0 still has. */
    private double leastWorth() {
        double[][] schedule = Objects.requireNonNull(plan).schedule();
        double sum = 0;
        for (int t = 0; t < schedule.length; t++) {
            double step = NUDGE * Sum.ofSizes(schedule[t]) / schedule[t].length;
            for (int i = 0; i < schedule[t].length; i++) {
                Cost own = dispatch.cost(t, i, schedule[t][i]);
                if (dispatch.switches(i) && schedule[t][i] == 0) {
                    continue;
                }
                double slope = own instanceof PiecewiseLinear
                        ? Math.max(Math.abs(own.farSlope(-1)), Math.abs(own.farSlope(1)))
                        : Math.abs(own.slope(schedule[t][i]));
                sum += (slope + own.curvature(schedule[t][i]) * step) * step;
            }
        }
        return NEGLIGIBLE_COST * sum * dispatch.horizon().hours();
    }

    private void measure(Plan kept) {
        double lineDuals = kept.tolls().stream()
                .mapToDouble(lineDual -> Math.abs(lineDual.price()))
                .max()
                .orElse(0);
        worth = Math.abs(cost)
                + dispatch.horizon().hours()
                        * IntStream.range(0, kept.prices().length)
                                .mapToDouble(
                                        t -> (Math.abs(kept.prices()[t]) + lineDuals) * Sum.ofSizes(kept.schedule()[t]))
                                .sum();
    }

    public void continueFrom(Plan stored, double storedCost, double storedBound) {
        plan = stored;
        cost = storedCost;
        lowerBound = storedBound;
        measure(stored);
    }

    /** Null until there is a safe one with a bound to go with it. */
    public @Nullable Plan plan() {
        return Double.isFinite(lowerBound) ? plan : null;
    }

    public double cost() {
        return cost;
    }

    public double lowerBound() {
        return Math.min(lowerBound, cost);
    }

    public boolean isExact() {
        return exact;
    }

    /** Throws if the bound is above the cost by more than rounding: one of the two is then wrong. */
    public double gap() {
        if (lowerBound - cost > MOST_ROUNDING * worth && lowerBound - cost > leastWorth()) {
            throw new IllegalStateException("The lower bound " + lowerBound + " is above the cost " + cost);
        }
        double difference = cost - lowerBound;
        double size = Math.max(Math.abs(cost), Math.abs(lowerBound));
        if (difference <= TERM_ROUNDING * worth) {
            return 0;
        }
        return difference / (difference > 1e-10 * size ? Math.max(size, leastWorth()) : size);
    }
}
