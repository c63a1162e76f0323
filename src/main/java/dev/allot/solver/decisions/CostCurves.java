package dev.allot.solver.decisions;

import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Quadratic;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A unit's cost in each period as a polyline within its bounds. A smooth cost is given by tangents, which lie below it. */
final class CostCurves {
    /** The first tangents divide the range into this many parts. */
    private static final int PARTS = 4;

    /** A tangent keeps this fraction of the range away from a point where the cost is infinite. */
    private static final double OFF_POLE = 1e-9;

    private final Dispatch dispatch;
    private final int agent;
    private final Polyline[] curves;
    private final double[][] tangents;
    final boolean isSmooth;

    CostCurves(Dispatch dispatch, int agent) {
        this.dispatch = dispatch;
        this.agent = agent;
        curves = new Polyline[dispatch.periods()];
        isSmooth = IntStream.range(0, curves.length)
                .mapToObj(this::cost)
                .anyMatch(cost ->
                        !(cost instanceof PiecewiseLinear || (cost instanceof Quadratic line && line.a() == 0)));
        tangents = new double[isSmooth ? curves.length : 0][];
        for (int t = 0; t < curves.length && !isSmooth; t++) {
            curves[t] = t > 0 && dispatch.rules(agent).series().isEmpty() ? curves[0] : corners(t);
        }
    }

    private Cost cost(int t) {
        return dispatch.cost(t, agent, 0);
    }

    Polyline in(int t) {
        return curves[t];
    }

    double value(int t, double share) {
        return cost(t).value(share);
    }

    private Polyline corners(int t) {
        Polyline curve = new Polyline();
        Cost cost = cost(t);
        double max = dispatch.reach().max(t, agent);
        for (double x = dispatch.reach().min(t, agent);
                x < max;
                x = cost instanceof PiecewiseLinear points ? points.nextKink(x, 1) : max) {
            curve.add(x, cost.value(x));
        }
        curve.add(max, cost.value(max));
        return curve;
    }

    /** Draws the tangents anew, one of them where the unit would go if nothing tied its periods. */
    void prepare(Prices prices) {
        for (int t = 0; t < tangents.length; t++) {
            double min = dispatch.reach().min(t, agent);
            double max = Math.max(min, dispatch.reach().max(t, agent));
            tangents[t] = IntStream.rangeClosed(0, PARTS)
                    .mapToDouble(k -> min + (max - min) * k / PARTS)
                    .toArray();
            addTangent(
                    t,
                    cost(t).respond(
                                    (prices.energy()[t] - prices.reserve()[t])
                                            / dispatch.horizon().weight(t),
                                    0,
                                    min,
                                    min,
                                    max));
        }
    }

    void addTangent(int t, double share) {
        double[] points = Arrays.copyOf(tangents[t], tangents[t].length + 1);
        points[points.length - 1] = share;
        Arrays.sort(points);
        tangents[t] = points;
        Cost cost = cost(t);
        double min = points[0];
        double max = points[points.length - 1];
        double first = Math.max(min, cost.pole() + OFF_POLE * (max - min));
        Polyline curve = new Polyline();
        double x = first;
        double value = cost.value(x);
        double slope = cost.slope(x);
        curve.add(min, value + slope * (min - x));
        for (double next : points) {
            double nextSlope = next > x ? cost.slope(next) : slope;
            if (nextSlope > slope) {
                double nextValue = cost.value(next);
                double meeting =
                        Doubles.clip(x + (nextValue - value - nextSlope * (next - x)) / (slope - nextSlope), x, next);
                curve.add(meeting, value + slope * (meeting - x));
                x = next;
                value = nextValue;
                slope = nextSlope;
            }
        }
        curve.add(max, value + slope * (max - x));
        curves[t] = curve;
    }
}
