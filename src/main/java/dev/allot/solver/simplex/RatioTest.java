package dev.allot.solver.simplex;

import java.util.Arrays;

/** Moves the duals along a ray for as long as the bound rises, letting variables pass to their next breakpoints on the way. */
final class RatioTest {
    /** A smaller entry of the pivot row, relative to the largest of the basis inverse, would make the basis singular. */
    private static final double LEAST_PIVOT = 1e-9;

    private final Iterate point;

    // A heap of the variables by the dual step at which each begins to move.
    private double[] steps = new double[64];
    private int[] variables = new int[64];
    private double[] places = new double[64];
    private int size;

    /** The variables that pass a breakpoint, and where to. One may pass several. */
    int[] passed = new int[64];

    double[] passedTo = new double[64];
    int passedCount;

    int entering;
    double enteringFrom;
    double step;

    RatioTest(Iterate point) {
        this.point = point;
    }

    /**
     * False if nothing can make up for the excess.
     *
     * @param row how the variables' prices follow the dual step, but for the sign {@code direction}
     */
    boolean run(SparseVector row, int direction, double excess, double rowSize) {
        collect(row, direction, LEAST_PIVOT * rowSize);
        passedCount = 0;
        double left = excess;
        while (size > 0) {
            int variable = variables[0];
            double rate = direction * row.values[variable];
            int way = rate > 0 ? 1 : -1;
            double to = point.segments.end(variable, places[0], way);
            left -= rate * (to - places[0]);
            if (left <= point.primalTolerance) {
                chooseAmongTies(row);
                return true;
            }
            pass(variable, to);
            double next = (point.segments.slope(variable, to, way) - point.prices[variable]) / rate;
            if (next < Double.POSITIVE_INFINITY) {
                sink(0, Math.max(next, steps[0]), variable, to);
            } else {
                pop();
            }
        }
        return false;
    }

    private void collect(SparseVector row, int direction, double least) {
        if (row.count > steps.length) {
            steps = new double[2 * row.count];
            variables = new int[2 * row.count];
            places = new double[2 * row.count];
        }
        size = 0;
        for (int k = 0; k < row.count; k++) {
            int variable = row.indices[k];
            double rate = direction * row.values[variable];
            double slope = rate > 0 ? point.slopeAbove[variable] : point.slopeBelow[variable];
            if (Math.abs(rate) > least && Math.abs(slope) < Double.POSITIVE_INFINITY) {
                double reach = (slope - point.prices[variable]) / rate;
                steps[size] = reach > 0 ? reach : 0;
                variables[size] = variable;
                places[size++] = point.values[variable];
            }
        }
        for (int k = size / 2 - 1; k >= 0; k--) {
            sink(k, steps[k], variables[k], places[k]);
        }
    }

    /** Harris's rule: of the variables that the dual tolerance cannot tell apart, the largest pivot enters. */
    private void chooseAmongTies(SparseVector row) {
        double limit = Double.POSITIVE_INFINITY;
        double largest = 0;
        while (size > 0 && steps[0] <= limit && largest < 1) {
            double pivot = Math.abs(row.values[variables[0]]);
            limit = Math.min(limit, steps[0] + point.dualTolerance / (2 * pivot));
            if (pivot > 2 * largest) {
                largest = pivot;
                entering = variables[0];
                enteringFrom = places[0];
                step = steps[0];
            }
            pop();
        }
    }

    private void pass(int variable, double to) {
        if (passedCount == passed.length) {
            passed = Arrays.copyOf(passed, 2 * passedCount);
            passedTo = Arrays.copyOf(passedTo, 2 * passedCount);
        }
        passed[passedCount] = variable;
        passedTo[passedCount++] = to;
    }

    private void pop() {
        size--;
        sink(0, steps[size], variables[size], places[size]);
    }

    private void sink(int from, double key, int variable, double place) {
        int at = from;
        for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && steps[child + 1] < steps[child] ? 1 : 0;
            if (steps[child] >= key) {
                break;
            }
            steps[at] = steps[child];
            variables[at] = variables[child];
            places[at] = places[child];
            at = child;
        }
        steps[at] = key;
        variables[at] = variable;
        places[at] = place;
    }
}
