package dev.allot.solver;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Problem;
import dev.allot.solver.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** Finds the price at which supply meets the total, in a bounded number of passes over the agents and no network. */
final class ExactMethod implements Dynamics {
    private final Problem problem;
    private final double[] start;
    private final Runnable interruption;
    private double[] optimum;
    private double price;

    /** {@code interruption} is called between passes, and throws if the run must stop. */
    ExactMethod(Problem problem, double[] start, Runnable interruption) {
        this.problem = problem;
        this.start = start;
        this.interruption = interruption;
        this.optimum = start;
    }

    @Override
    public void step(long iteration) {
        // Below every marginal cost at a feasible point nobody supplies more than there; above them all, nobody less.
        AgentTable agents = problem.agents();
        double cheapest = Double.POSITIVE_INFINITY;
        double dearest = Double.NEGATIVE_INFINITY;
        double[] steps = new double[start.length];
        int stepCount = 0;
        for (int i = 0; i < start.length; i++) {
            if (agents.min()[i] < agents.max()[i]) {
                double slope = agents.marginalCost(i, start[i]);
                cheapest = slope < cheapest ? slope : cheapest;
                dearest = slope > dearest ? slope : dearest;
                if (agents.a()[i] == 0) {
                    steps[stepCount++] = agents.b()[i];
                }
            }
        }
        if (cheapest > dearest) {
            price = Certificate.meanMarginalCost(agents, start);
            return;
        }
        double[] below = new double[start.length];
        PriceSearch search =
                new PriceSearch(at -> roughSum(supply(at, below)), problem.total(), cheapest, Math.nextUp(dearest));
        if (stepCount > 0) {
            search.climb(steps, stepCount);
        }
        price = search.finish();
        // Only the agents tied at the price differ between these two supplies, each by its range.
        optimum = Shares.within(supply(price, below), supply(Math.nextUp(price), steps), problem.total());
    }

    /** Good enough to find the price by; settlement then meets the total to the last digit. */
    private static double roughSum(double[] x) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i < x.length - 3; i += 4) {
            first += x[i];
            second += x[i + 1];
            third += x[i + 2];
            fourth += x[i + 3];
        }
        for (; i < x.length; i++) {
            first += x[i];
        }
        return (first + second) + (third + fourth);
    }

    /** Fills x with the least that each agent would take at a price. */
    private double[] supply(double at, double[] x) {
        interruption.run();
        AgentTable agents = problem.agents();
        Kernels.CHOSEN.supply(agents, at, x);
        for (int i : agents.curved()) {
            x[i] = agents.cost(i).respond(at, 0, Double.NEGATIVE_INFINITY, agents.min()[i], agents.max()[i]);
        }
        return x;
    }

    @Override
    public StopReason assess(long iterations, Incumbent best) {
        best.adoptOptimum(optimum, price);
        return StopReason.CONVERGED;
    }

    @Override
    public @Nullable StopReason assessStart(Incumbent best) {
        return null;
    }
}
