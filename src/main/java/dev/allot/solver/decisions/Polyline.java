package dev.allot.solver.decisions;

import java.util.Arrays;

/** A piecewise-linear function through points with rising x. It is reused, so that an answer allocates little. */
final class Polyline {
    double[] x = new double[16];
    double[] y = new double[16];
    int size;

    /** The period in which the run that it belongs to began. */
    int start;

    /** A point that is not beyond the last one only lowers that. */
    void add(double at, double value) {
        if (size > 0 && at <= x[size - 1]) {
            y[size - 1] = Math.min(y[size - 1], value);
            return;
        }
        if (size == x.length) {
            x = Arrays.copyOf(x, 2 * size);
            y = Arrays.copyOf(y, 2 * size);
        }
        x[size] = at;
        y[size++] = value;
    }

    double last() {
        return x[size - 1];
    }

    /** The value on the segment that ends in point k. Beyond the ends it is that of the end. */
    double at(int k, double place) {
        if (k == 0 || k == size) {
            return y[k == 0 ? 0 : k - 1];
        }
        return y[k - 1] + (y[k] - y[k - 1]) * ((place - x[k - 1]) / (x[k] - x[k - 1]));
    }

    double at(double place) {
        int k = Arrays.binarySearch(x, 0, size, place);
        return k >= 0 ? y[k] : at(-k - 1, place);
    }

    int lowest() {
        int best = 0;
        for (int k = 1; k < size; k++) {
            best = y[k] < y[best] ? k : best;
        }
        return best;
    }

    /** Whether this convex function is defined wherever another is, and nowhere above it. */
    boolean covers(Polyline other, double rounding) {
        if (x[0] > other.x[0] + rounding || last() < other.last() - rounding) {
            return false;
        }
        for (int j = 0, k = 0; j < other.size; j++) {
            while (k < size && x[k] < other.x[j]) {
                k++;
            }
            if (at(k, other.x[j]) > other.y[j] + 1e-14 * Math.abs(other.y[j])) {
                return false;
            }
        }
        return true;
    }
}
