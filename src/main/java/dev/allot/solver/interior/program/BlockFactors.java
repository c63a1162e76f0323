package dev.allot.solver.interior.program;

import dev.allot.grid.Elimination;
import java.util.Arrays;

/**
 * The factors of a symmetric matrix with a 2 × 2 block for each bus and line, in the order of the grid's own. A bus has
 * an angle and a price. Each diagonal block is kept as the sum of its lines' blocks and a remainder, so that a stiff line
 * is never subtracted from itself.
 */
final class BlockFactors {
    private final int[] order;
    private final int[] sources;
    private final int[] targets;
    private final int size;
    private final Layout layout;

    /** For each entry, its block by rows: at first the line's, then that times the inverse pivot. */
    private final double[] blocks;

    /** For each bus, the price column of its remainder; the angle column is 0. */
    private final double[] remainders;

    /** For each bus, the three entries of its inverse pivot. */
    private final double[] inverses;

    /** Where each bus's entries are, which all periods share. */
    static final class Layout {
        final Elimination factors;
        final int[] first;
        final int[] end;
        final int[] rank;
        final int[] marks;

        Layout(Elimination factors) {
            this.factors = factors;
            int[] order = factors.order();
            first = new int[order.length];
            end = new int[order.length];
            rank = new int[order.length];
            marks = new int[order.length];
            for (int k = 0, e = 0; k < order.length; k++) {
                rank[order[k]] = k;
                first[order[k]] = e;
                while (e < factors.size() && factors.sources()[e] == order[k]) {
                    e++;
                }
                end[order[k]] = e;
            }
        }

        /** The entry of two neighbouring buses. */
        int entry(int one, int other) {
            int e = first[rank[one] < rank[other] ? one : other];
            while (factors.targets()[e] != (rank[one] < rank[other] ? other : one)) {
                e++;
            }
            return e;
        }
    }

    BlockFactors(Layout layout) {
        this.layout = layout;
        order = layout.factors.order();
        sources = layout.factors.sources();
        targets = layout.factors.targets();
        size = layout.factors.size();
        blocks = new double[4 * size];
        remainders = new double[2 * order.length];
        inverses = new double[3 * order.length];
    }

    /** Starts from the lines' susceptances alone, given as blocks. */
    void reset(double[] susceptances) {
        System.arraycopy(susceptances, 0, blocks, 0, blocks.length);
        Arrays.fill(remainders, 0);
    }

    void addHessian(int entry, double stiffness) {
        blocks[4 * entry] += stiffness;
    }

    void addInverseHessian(int bus, double inverseHessian) {
        remainders[2 * bus + 1] -= inverseHessian;
    }

    void factor(Runnable interruption) {
        double[] row = new double[0];
        for (int bus : order) {
            int first = layout.first[bus];
            int end = layout.end[bus];
            if (4 * (end - first) > row.length) {
                row = new double[8 * (end - first)];
            }
            if (end - first > 100) {
                interruption.run();
            }
            System.arraycopy(blocks, 4 * first, row, 0, 4 * (end - first));
            divideByPivot(bus, first, end);
            for (int e = first; e < end; e++) {
                passOn(bus, e, row);
            }
        }
    }

    private void divideByPivot(int bus, int first, int end) {
        double a = 0;
        double b = 0;
        double d = remainders[2 * bus + 1];
        for (int e = first; e < end; e++) {
            a += blocks[4 * e];
            b += blocks[4 * e + 2];
            d += blocks[4 * e + 3];
        }
        if (first == end) {
            // An island's reference: its angle is 0, and its price balances the island.
            inverses[3 * bus + 2] = d < 0 ? 1 / d : 0;
            return;
        }
        double per = 1 / (a * d - b * b);
        double p = d * per;
        double q = -b * per;
        double r = a * per;
        inverses[3 * bus] = p;
        inverses[3 * bus + 1] = q;
        inverses[3 * bus + 2] = r;
        for (int k = 4 * first; k < 4 * end; k += 4) {
            double w0 = blocks[k];
            double w1 = blocks[k + 1];
            double w2 = blocks[k + 2];
            double w3 = blocks[k + 3];
            blocks[k] = p * w0 + q * w2;
            blocks[k + 1] = p * w1 + q * w3;
            blocks[k + 2] = q * w0 + r * w2;
            blocks[k + 3] = q * w1 + r * w3;
        }
    }

    /** Gives one neighbour its part of a bus's remainder, and of its lines to the later neighbours. */
    private void passOn(int bus, int entry, double[] row) {
        int to = targets[entry];
        double f0 = blocks[4 * entry];
        double f1 = blocks[4 * entry + 1];
        double f2 = blocks[4 * entry + 2];
        double f3 = blocks[4 * entry + 3];
        remainders[2 * to] += f0 * remainders[2 * bus] + f2 * remainders[2 * bus + 1];
        remainders[2 * to + 1] += f1 * remainders[2 * bus] + f3 * remainders[2 * bus + 1];
        int first = layout.first[bus];
        int end = layout.end[bus];
        for (int e = layout.first[to]; e < layout.end[to] && end - first > 1; e++) {
            layout.marks[targets[e]] = 4 * e;
        }
        for (int e = first; e < end; e++) {
            if (layout.rank[targets[e]] > layout.rank[to]) {
                int at = layout.marks[targets[e]];
                int k = 4 * (e - first);
                blocks[at] += f0 * row[k] + f2 * row[k + 2];
                blocks[at + 1] += f0 * row[k + 1] + f2 * row[k + 3];
                blocks[at + 2] += f1 * row[k] + f3 * row[k + 2];
                blocks[at + 3] += f1 * row[k + 1] + f3 * row[k + 3];
            }
        }
    }

    /** In place; each bus has two values. */
    void solve(double[] values) {
        for (int e = 0; e < size; e++) {
            double one = values[2 * sources[e]];
            double other = values[2 * sources[e] + 1];
            values[2 * targets[e]] += blocks[4 * e] * one + blocks[4 * e + 2] * other;
            values[2 * targets[e] + 1] += blocks[4 * e + 1] * one + blocks[4 * e + 3] * other;
        }
        for (int bus = 0; bus < order.length; bus++) {
            double one = values[2 * bus];
            double other = values[2 * bus + 1];
            values[2 * bus] = inverses[3 * bus] * one + inverses[3 * bus + 1] * other;
            values[2 * bus + 1] = inverses[3 * bus + 1] * one + inverses[3 * bus + 2] * other;
        }
        for (int e = size - 1; e >= 0; e--) {
            double one = values[2 * targets[e]];
            double other = values[2 * targets[e] + 1];
            values[2 * sources[e]] += blocks[4 * e] * one + blocks[4 * e + 1] * other;
            values[2 * sources[e] + 1] += blocks[4 * e + 2] * one + blocks[4 * e + 3] * other;
        }
    }
}
