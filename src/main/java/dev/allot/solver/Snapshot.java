package dev.allot.solver;

import dev.allot.dispatch.Plan;
import dev.allot.problem.Constraint;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The best that a run has found so far. The allocation is always safe to apply.
 *
 * @param lowerBound no allocation costs less
 * @param price proves the lower bound
 * @param gap cost − lowerBound, relative
 * @param iterate the raw state of a published method; null for the others
 * @param polished whether the shares and price were made exact after the iterations had converged
 * @param plan every period of an answer by {@code interior-point}, whose first is the allocation; null for the others
 * @param arrays what else a job's constraints have it decide, by name
 */
@SuppressWarnings("ArrayRecordComponent") // A million boxed numbers would cost too much.
public record Snapshot(
        long iteration,
        double[] allocation,
        double cost,
        double lowerBound,
        double price,
        double gap,
        @Nullable Iterate iterate,
        boolean polished,
        @Nullable Plan plan,
        Map<String, double[][]> arrays) {
    /** A snapshot that decides only shares. */
    public Snapshot(
            long iteration,
            double[] allocation,
            double cost,
            double lowerBound,
            double price,
            double gap,
            @Nullable Iterate iterate,
            boolean polished,
            @Nullable Plan plan) {
        this(iteration, allocation, cost, lowerBound, price, gap, iterate, polished, plan, Map.of());
    }

    /** A snapshot without a plan. */
    public Snapshot(
            long iteration,
            double[] allocation,
            double cost,
            double lowerBound,
            double price,
            double gap,
            @Nullable Iterate iterate,
            boolean polished) {
        this(iteration, allocation, cost, lowerBound, price, gap, iterate, polished, null);
    }

    /** A snapshot that is not polished. */
    public Snapshot(
            long iteration,
            double[] allocation,
            double cost,
            double lowerBound,
            double price,
            double gap,
            @Nullable Iterate iterate) {
        this(iteration, allocation, cost, lowerBound, price, gap, iterate, false);
    }

    /** What it decides, as constraints check and report it. */
    public Constraint.Answer answer() {
        Map<String, double[][]> all = new HashMap<>(plan == null ? Map.of() : plan.arrays());
        all.putAll(arrays);
        return new Constraint.Answer(plan == null ? new double[][] {allocation} : plan.schedule(), all);
    }

    /**
     * The state of a published method, which meets the total but not always the bounds.
     *
     * @param residual the paper's F − F*; null if the penalized problem has no minimum
     * @param boundViolation the state's largest step outside a bound
     */
    public record Iterate(double[] state, @Nullable Double residual, double boundViolation) {}
}
