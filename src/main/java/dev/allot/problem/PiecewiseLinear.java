package dev.allot.problem;

import static dev.allot.problem.Text.show;

import java.util.Arrays;

/** A convex curve through points; its end segments extend to the agent's bounds. */
public final class PiecewiseLinear implements Cost {
    /** How far a point may lie above the convex hull, relative to the costs: tables print five or six digits. */
    private static final double PRINT_ROUNDING = 1e-5;

    /** The same relative to the curve's rise, so that a large constant cannot hide a real bend. */
    private static final double LARGEST_MEND = 1e-3;

    /** Below this, relative to the costs, points are in line but for binary rounding. */
    private static final double BINARY_ROUNDING = 1e-13;

    private final double[] xs;
    private final double[] costs;
    private final double[] slopes;
    private final double mendedBy;

    /** Points that bend the wrong way only by rounding are left out; see {@link #mendedBy()}. */
    public PiecewiseLinear(double[] xs, double[] costs) {
        check(xs, costs);
        int[] hull = lowerHull(xs, costs);
        this.xs = Arrays.stream(hull).mapToDouble(i -> xs[i]).toArray();
        this.costs = Arrays.stream(hull).mapToDouble(i -> costs[i]).toArray();
        this.slopes = new double[hull.length - 1];
        Arrays.setAll(slopes, k -> chord(xs, costs, hull[k], hull[k + 1]));
        this.mendedBy = hull.length == xs.length ? 0 : measureMend(xs, costs);
    }

    private static void check(double[] xs, double[] costs) {
        if (xs.length < 2 || xs.length != costs.length) {
            throw InvalidInputException.wrong(
                    "/points",
                    "the curve has " + Math.min(xs.length, costs.length)
                            + " points; give at least 2, each with x and cost");
        }
        Faults faults = new Faults();
        for (int i = 0; i < xs.length; i++) {
            if (!Faults.isUsable(xs[i]) || !Faults.isUsable(costs[i])) {
                faults.add(
                        "/points/" + i,
                        "the point is (" + show(xs[i]) + ", " + show(costs[i])
                                + "); use finite numbers no larger than 1e50 in size");
            } else if (i > 0 && !(xs[i] > xs[i - 1] && Faults.isUsable(chord(xs, costs, i - 1, i)))) {
                faults.add(
                        "/points/" + i + "/x",
                        "x is " + show(xs[i]) + " after " + show(xs[i - 1]) + "; list the points by strictly rising x");
            }
        }
        faults.throwIfAny();
    }

    private static int[] lowerHull(double[] xs, double[] costs) {
        int[] hull = new int[xs.length];
        int size = 0;
        for (int i = 0; i < xs.length; i++) {
            while (size >= 2
                    && chord(xs, costs, hull[size - 2], hull[size - 1]) > chord(xs, costs, hull[size - 1], i)) {
                size--;
            }
            hull[size++] = i;
        }
        return Arrays.copyOf(hull, size);
    }

    private static double chord(double[] xs, double[] costs, int from, int to) {
        return (costs[to] - costs[from]) / (xs[to] - xs[from]);
    }

    private double measureMend(double[] givenXs, double[] givenCosts) {
        double highest = Arrays.stream(givenCosts).max().orElseThrow();
        double lowest = Arrays.stream(givenCosts).min().orElseThrow();
        double size = Math.max(Math.abs(highest), Math.abs(lowest));
        int worst = 0;
        double excess = 0;
        for (int i = 1; i < givenXs.length - 1; i++) {
            if (givenCosts[i] - value(givenXs[i]) > excess) {
                excess = givenCosts[i] - value(givenXs[i]);
                worst = i;
            }
        }
        if (excess <= BINARY_ROUNDING * size) {
            return 0;
        }
        if (excess > Math.min(PRINT_ROUNDING * size, LARGEST_MEND * (highest - lowest))) {
            throw InvalidInputException.wrong(
                    "/points/" + worst,
                    "the curve is not convex: its slope falls from "
                            + show(chord(givenXs, givenCosts, worst - 1, worst)) + " to "
                            + show(chord(givenXs, givenCosts, worst, worst + 1)) + " at x = " + show(givenXs[worst])
                            + "; make each segment at least as steep as the one before");
        }
        return excess;
    }

    /** The most by which a given point was lowered to make the curve convex; 0 if none was. */
    public double mendedBy() {
        return mendedBy;
    }

    public int pointCount() {
        return xs.length;
    }

    public double x(int point) {
        return xs[point];
    }

    public double cost(int point) {
        return costs[point];
    }

    @Override
    public double value(double x) {
        return netValue(x, 0);
    }

    @Override
    public double netValue(double x, double price) {
        int k = segmentAt(x);
        int point = nearerEnd(k, x);
        return costs[point] - price * xs[point] + (slopes[k] - price) * (x - xs[point]);
    }

    @Override
    public double termSize(double x) {
        int k = segmentAt(x);
        int point = nearerEnd(k, x);
        return Math.abs(costs[point]) + Math.abs(slopes[k]) * (Math.abs(x) + Math.abs(xs[point]));
    }

    /** Values are taken from there, so that the curve passes exactly through every point. */
    private int nearerEnd(int segment, double x) {
        return x - xs[segment] <= xs[segment + 1] - x ? segment : segment + 1;
    }

    /** The given point nearest to x. */
    public double nearestPoint(double x) {
        return xs[nearerEnd(segmentAt(x), x)];
    }

    @Override
    public double slope(double x) {
        return slopes[segmentAt(x)];
    }

    @Override
    public double slopeBelow(double x) {
        return slope(Math.nextDown(x));
    }

    @Override
    public double curvature(double x) {
        return 0;
    }

    @Override
    public double farSlope(int direction) {
        return slopes[direction > 0 ? slopes.length - 1 : 0];
    }

    @Override
    public double respond(double price, double stiffness, double anchor, double min, double max) {
        int low = 0;
        int high = slopes.length - 1;
        while (low < high) {
            int k = (low + high) >>> 1;
            if (bestOnLine(k, price, stiffness, anchor) > xs[k + 1]) {
                low = k + 1;
            } else {
                high = k;
            }
        }
        double x = bestOnLine(low, price, stiffness, anchor);
        return Doubles.clip(low > 0 ? Math.max(x, xs[low]) : x, min, max);
    }

    /** The response if segment k went on for ever. */
    private double bestOnLine(int k, double price, double stiffness, double anchor) {
        return price == slopes[k] ? anchor : (stiffness == 0 ? 0 : anchor) + (price - slopes[k]) / stiffness;
    }

    private int segmentAt(double x) {
        int low = 0;
        int high = slopes.length - 1;
        while (low < high) {
            int k = (low + high) >>> 1;
            if (x >= xs[k + 1]) {
                low = k + 1;
            } else {
                high = k;
            }
        }
        return low;
    }

    /** The nearest point beyond x, upwards for a direction of 1 and downwards for −1, where the slope may change; infinite if there is none. */
    public double nextKink(double x, int direction) {
        int k = direction > 0 ? segmentAt(x) + 1 : segmentAt(Math.nextDown(x));
        return k == 0 || k == slopes.length ? direction * Double.POSITIVE_INFINITY : xs[k];
    }
}
