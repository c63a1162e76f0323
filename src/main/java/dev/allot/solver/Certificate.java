package dev.allot.solver;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.Problem;
import dev.allot.problem.Sum;

/** For any price λ, λ·total + Σ min (fᵢ(x) − λx) is a lower bound on the optimum. */
final class Certificate {
    private Certificate() {}

    /** −∞ at a price outside the problem's {@link PriceRange}. */
    static double lowerBound(Problem problem, double price) {
        AgentTable agents = problem.agents();
        double[] a = agents.a();
        double[] b = agents.b();
        double[] c = agents.c();
        double[] min = agents.min();
        double[] max = agents.max();
        int[] curved = agents.curved();
        Sum bound = new Sum();
        int from = 0;
        for (int k = 0; k <= curved.length; k++) {
            int to = k < curved.length ? curved[k] : a.length;
            for (int i = from; i < to; i++) {
                double margin = price - b[i];
                double x = Doubles.clip(margin == 0 ? 0 : margin / (2 * a[i]), min[i], max[i]);
                bound.add((a[i] * x - margin) * x + c[i]);
            }
            if (k < curved.length) {
                Cost cost = agents.cost(to);
                double x = cost.respond(price, 0, 0, min[to], max[to]);
                bound.add(cost.value(x) - price * x);
            }
            from = to + 1;
        }
        bound.add(price * problem.total());
        return Double.isFinite(bound.value()) ? bound.value() : Double.NEGATIVE_INFINITY;
    }

    /** The mean marginal cost of the agents at no bound or kink, which at the optimum is the price; NaN if none is. */
    static double marginalPrice(AgentTable agents, double[] x) {
        double first = Double.NaN;
        double offsets = 0;
        int count = 0;
        for (int i = 0; i < x.length; i++) {
            if (agents.isMarginal(i, x[i])) {
                double price = agents.marginalCost(i, x[i]);
                if (count++ == 0) {
                    first = price;
                }
                // Offsets from the first keep the mean of equal prices exact, which a linear agent's bound needs.
                offsets += price - first;
            }
        }
        return first + offsets / count;
    }

    /** The mean marginal cost of the agents that can move, or of all if none can. */
    static double meanMarginalCost(AgentTable agents, double[] x) {
        double movable = 0;
        double all = 0;
        int count = 0;
        for (int i = 0; i < x.length; i++) {
            double price = agents.marginalCost(i, x[i]);
            all += price;
            if (agents.min()[i] < agents.max()[i]) {
                movable += price;
                count++;
            }
        }
        return count > 0 ? movable / count : all / x.length;
    }
}
