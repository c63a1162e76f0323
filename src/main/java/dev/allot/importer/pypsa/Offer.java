package dev.allot.importer.pypsa;

import dev.allot.dispatch.Series;
import dev.allot.problem.Doubles;
import dev.allot.problem.Quadratic;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** The bounds and cost of a generator, a storage unit or a link, with a series for each that changes. */
record Offer(double min, double max, Quadratic cost, Series series) {
    /** {@code leastPerUnit} is the default of p_min_pu. A sign below 0 mirrors it. */
    static Offer of(Export.Component unit, double leastPerUnit, double sign, double constant) {
        double size = unit.number("p_nom", 0);
        double[] fixed = unit.setPoints();
        double[] least = bound(unit.values("p_min_pu", leastPerUnit), size, fixed, sign, Math::max);
        double[] most = bound(unit.values("p_max_pu", 1), size, fixed, sign, Math::min);
        double[] min = sign > 0 ? least : most;
        double[] max = sign > 0 ? most : least;
        double[] b = Arrays.stream(unit.values("marginal_cost", 0))
                .map(value -> value / sign + 0.0)
                .toArray();
        double[] a = Arrays.stream(unit.values("marginal_cost_quadratic", 0))
                .map(value -> value / (sign * sign))
                .toArray();
        double lowest = Arrays.stream(min).min().orElseThrow();
        double highest = Arrays.stream(max).max().orElseThrow();
        return new Offer(
                lowest,
                max.length > 1 ? Math.max(lowest, highest) : highest,
                new Quadratic(a[0], b[0], constant),
                new Series(listed(min), listed(max), listed(b), listed(a), new double[0]));
    }

    /** A set-point narrows both bounds, so that one beyond them is refused. */
    private static double[] bound(
            double[] perUnit, double size, double[] fixed, double sign, DoubleBinaryOperator narrower) {
        return IntStream.range(0, Math.max(perUnit.length, fixed.length))
                .mapToDouble(t -> {
                    double part = perUnit[t % perUnit.length];
                    double bound = part == 0 ? 0 : Doubles.tidy(part * size, Math.abs(size));
                    double given = fixed[t % fixed.length];
                    return sign * (Double.isNaN(given) ? bound : narrower.applyAsDouble(bound, given)) + 0.0;
                })
                .toArray();
    }

    static double[] listed(double[] values) {
        return values.length > 1 ? values : new double[0];
    }
}
