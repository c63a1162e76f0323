package dev.allot.solver.simplex;

import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;

/** What any duals y prove: no point costs less than y·b + Σ min (cost − price·x), each within its stated bounds. */
public final class LagrangianBound {
    /** Where a bound is missing, a price within this fraction of the largest dual from a slope counts as that slope. */
    private static final double PRICE_ROUNDING = 1e-11;

    /** The bound is lowered by this fraction of its terms, for their rounding. */
    private static final double TERM_ROUNDING = 0x1p-50;

    private LagrangianBound() {}

    /** −∞ if these duals prove no bound. */
    public static double of(SparseProgram program, double[] duals) {
        return of(program, duals, 1, new double[program.variables]);
    }

    /**
     * The same where rows outside the program add to some variables' prices.
     *
     * @param costFactor 0 leaves the costs out; a bound above 0 then proves that no point is feasible
     */
    public static double of(SparseProgram program, double[] duals, int costFactor, double[] addedPrices) {
        double[] prices = new double[program.variables];
        program.price(duals, prices);
        Sum sum = new Sum();
        sum.add(costFactor * program.constant());
        double size = Math.abs(costFactor * program.constant());
        double largest = 0;
        for (int row = 0; row < program.rows; row++) {
            sum.add(duals[row] * program.targets[row]);
            size += Math.abs(duals[row] * program.targets[row]);
            largest = Math.max(largest, Math.abs(duals[row]));
        }
        for (int variable = 0; variable < program.variables; variable++) {
            double least = leastNet(
                    program, variable, prices[variable] + addedPrices[variable], costFactor, PRICE_ROUNDING * largest);
            sum.add(least);
            size += Math.abs(least);
        }
        double bound = sum.value() - TERM_ROUNDING * size;
        return Double.isNaN(bound) ? Double.NEGATIVE_INFINITY : bound;
    }

    private static double leastNet(SparseProgram program, int variable, double price, int costFactor, double rounding) {
        Cost curve = program.curves[variable];
        double min = program.min[variable];
        double max = program.max[variable];
        if (curve != null && costFactor != 0) {
            double weight = program.weight[variable];
            return weight * leastNet(curve, price / weight, min, max, rounding / weight);
        }
        double margin = price - costFactor * program.linear[variable];
        double x = margin > 0 ? max : min;
        return -margin * (Math.abs(margin) <= rounding && isVast(x) ? Doubles.clip(0, min, max) : x);
    }

    /** The least of cost − price·x between two bounds; −∞ if there is none. */
    public static double leastNet(Cost cost, double price, double min, double max, double rounding) {
        double x = cost.respond(price, 0, 0, min, max);
        if (isVast(x) && Math.abs(price - cost.farSlope(x > 0 ? 1 : -1)) <= rounding) {
            x = cost.respond(cost.farSlope(x > 0 ? 1 : -1), 0, 0, min, max);
        }
        return Double.isFinite(x) ? cost.netValue(x, price) : Double.NEGATIVE_INFINITY;
    }

    /** Users write such a bound for "no limit". */
    private static boolean isVast(double bound) {
        return Math.abs(bound) >= 1e15;
    }
}
