package dev.allot.solver.interior.program;

import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Quadratic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Some quantities, each the sum of its pieces: variables with a box and a smooth convex cost. */
final class Pieces {
    /** The true ends of a piece that has an artificial bound. */
    record Cut(int piece, double low, double high) {}

    /** A piece whose cost is not quadratic. */
    record Curved(int piece, Cost cost) {}

    final double[] offsets;
    final List<Cut> cuts = new ArrayList<>(0);
    final List<Curved> curves = new ArrayList<>(0);
    int[] owners;
    double[] low;
    double[] high;

    /** A quadratic piece costs (slope + curvature·z/2)·z. */
    double[] slopes;

    double[] curvatures;
    int size;
    double constant;
    private final double box;

    /** {@code box} stands in for bounds that are missing or vast. */
    Pieces(int quantities, double box) {
        this(quantities, quantities, box);
    }

    Pieces(int quantities, int expected, double box) {
        this.box = box;
        offsets = new double[quantities];
        owners = new int[expected];
        low = new double[expected];
        high = new double[expected];
        slopes = new double[expected];
        curvatures = new double[expected];
    }

    /** A quantity that costs nothing from min to max. */
    void addRange(int quantity, double min, double max) {
        add(quantity, min, max, 0, 0);
    }

    void addQuadratic(int quantity, double min, double max, double a, double b, double c) {
        constant += c;
        add(quantity, min, max, b, 2 * a);
    }

    void addCost(int quantity, double min, double max, Cost cost) {
        Quadratic quadratic = cost.asQuadratic();
        if (min == max) {
            offsets[quantity] += min;
            constant += cost.value(min);
        } else if (quadratic != null) {
            addQuadratic(quantity, min, max, quadratic.a(), quadratic.b(), quadratic.c());
        } else if (cost instanceof PiecewiseLinear curve) {
            addSegments(quantity, min, max, curve);
        } else {
            curves.add(new Curved(size, cost));
            add(quantity, min, max, 0, 0);
        }
    }

    /** Each piece runs over its own stretch of x, so the kinks between them are counted twice and taken off again. */
    private void addSegments(int quantity, double min, double max, PiecewiseLinear curve) {
        double from = min;
        for (int k = 1; k < curve.pointCount() && from < max; k++) {
            double to = k == curve.pointCount() - 1 ? max : Math.min(max, curve.x(k));
            if (to > from) {
                double slope = (curve.cost(k) - curve.cost(k - 1)) / (curve.x(k) - curve.x(k - 1));
                if (from == min) {
                    constant += curve.cost(k) - slope * curve.x(k);
                } else {
                    offsets[quantity] -= from;
                    constant -= slope * from;
                }
                add(quantity, from, to, slope, 0);
                from = to;
            }
        }
    }

    private void add(int quantity, double min, double max, double slope, double curvature) {
        if (min == max) {
            offsets[quantity] += min;
            constant += (slope + curvature * min / 2) * min;
            return;
        }
        if (size == owners.length) {
            owners = Arrays.copyOf(owners, 2 * size);
            low = Arrays.copyOf(low, 2 * size);
            high = Arrays.copyOf(high, 2 * size);
            slopes = Arrays.copyOf(slopes, 2 * size);
            curvatures = Arrays.copyOf(curvatures, 2 * size);
        }
        double nearestZero = Doubles.clip(0, min, max);
        double far = Math.max(box, 1e-6 * Math.abs(nearestZero));
        low[size] = Math.max(min, nearestZero - far);
        high[size] = Math.min(max, nearestZero + far);
        if (low[size] > min || high[size] < max) {
            cuts.add(new Cut(size, min, max));
        }
        owners[size] = quantity;
        slopes[size] = slope;
        curvatures[size++] = curvature;
    }

    double cost(double[] z) {
        double sum = constant;
        for (int j = 0; j < size; j++) {
            sum += (slopes[j] + curvatures[j] * z[j] / 2) * z[j];
        }
        for (Curved curve : curves) {
            sum += curve.cost().value(z[curve.piece()]);
        }
        return sum;
    }

    /** Adds the least of cost − price·quantity over the boxes. A price within {@code rounding} of a slope equals it. */
    void addBound(double[] prices, double rounding, DualBound bound) {
        double net = constant;
        double sizes = Math.abs(constant);
        double free = 0;
        for (int k = 0; k < offsets.length; k++) {
            double term = prices[k] * offsets[k];
            free -= term;
            sizes += Math.abs(term);
        }
        net += free;
        for (int j = 0; j < size; j++) {
            double price = prices[owners[j]];
            double least = leastNet(j, price, low[j], high[j]);
            net += least;
            sizes += Math.abs(least);
            free -= price * (price > 0 ? high[j] : low[j]);
        }
        double beyond = 0;
        for (Curved curve : curves) {
            int j = curve.piece();
            double price = prices[owners[j]];
            double least = leastNet(curve.cost(), price, low[j], high[j]);
            net += least - leastNet(j, price, low[j], high[j]);
            sizes += Math.abs(least);
        }
        int next = 0;
        for (Cut cut : cuts) {
            int j = cut.piece();
            double price = prices[owners[j]];
            while (next < curves.size() && curves.get(next).piece() < j) {
                next++;
            }
            if (next < curves.size() && curves.get(next).piece() == j) {
                Cost cost = curves.get(next).cost();
                beyond += leastNet(cost, price, cut.low(), cut.high()) - leastNet(cost, price, low[j], high[j]);
            } else if (curvatures[j] > 0 || Math.abs(price - slopes[j]) > rounding) {
                beyond += leastNet(j, price, cut.low(), cut.high()) - leastNet(j, price, low[j], high[j]);
            }
        }
        bound.add(net, beyond, free, sizes);
    }

    private double leastNet(int j, double price, double min, double max) {
        double margin = price - slopes[j];
        if (curvatures[j] == 0) {
            return margin == 0 ? 0 : -margin * (margin > 0 ? max : min);
        }
        double z = Doubles.clip(margin / curvatures[j], min, max);
        return (curvatures[j] * z / 2 - margin) * z;
    }

    private static double leastNet(Cost cost, double price, double min, double max) {
        double z = cost.respond(price, 0, 0, min, max);
        return Double.isFinite(z) ? cost.netValue(z, price) : Double.NEGATIVE_INFINITY;
    }
}
