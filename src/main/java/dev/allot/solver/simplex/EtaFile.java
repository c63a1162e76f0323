package dev.allot.solver.simplex;

import java.util.Arrays;

/**
 * The inverse of a basis, as a product of elementary matrices. A solve visits only those that its nonzeros reach, so a
 * pivot in one week of a year costs no more than in a week alone.
 */
final class EtaFile {
    /** Smaller values are what cancellation leaves of a 0. Vectors are scaled to about 1 before a solve. */
    static final double NOISE = 1e-14;

    /** With this many entries for each matrix, visiting all is quicker than finding those that matter. */
    private static final int DENSE = 12;

    /** More rows than this are not one dense block. */
    private static final int MOST_DENSE_ROWS = 1500;

    private int size;
    private int count;
    private int[] pivotRow = new int[64];
    private double[] perPivot = new double[64];
    private int[] start = new int[65];
    private int[] earlierWithPivot = new int[64];
    private final Worklist pending = new Worklist();

    private int entries;
    private int[] entryRow = new int[256];
    private double[] entryValue = new double[256];
    private int[] entryEta = new int[256];
    private int[] earlierInRow = new int[256];

    private int[] lastWithPivot = {};
    private int[] lastInRow = {};

    /** The entries that solves have visited. */
    long work;

    void clear(int rows) {
        size = rows;
        count = 0;
        entries = 0;
        if (rows > lastInRow.length) {
            lastWithPivot = new int[2 * rows];
            lastInRow = new int[2 * rows];
        }
        Arrays.fill(lastWithPivot, 0, rows, -1);
        Arrays.fill(lastInRow, 0, rows, -1);
    }

    int entries() {
        return entries + count;
    }

    void addEntry(int row, double value) {
        if (entries == entryRow.length) {
            entryRow = Arrays.copyOf(entryRow, 2 * entries);
            entryValue = Arrays.copyOf(entryValue, 2 * entries);
            entryEta = Arrays.copyOf(entryEta, 2 * entries);
            earlierInRow = Arrays.copyOf(earlierInRow, 2 * entries);
        }
        entryRow[entries] = row;
        entryValue[entries] = value;
        entryEta[entries] = count;
        earlierInRow[entries] = lastInRow[row];
        lastInRow[row] = entries++;
    }

    /** Completes the matrix that divides this row by the pivot, and takes multiples of it from the entries' rows. */
    void endEta(int row, double pivot) {
        if (pivot == 1 && entries == start[count]) {
            return;
        }
        if (count == pivotRow.length) {
            pivotRow = Arrays.copyOf(pivotRow, 2 * count);
            perPivot = Arrays.copyOf(perPivot, 2 * count);
            earlierWithPivot = Arrays.copyOf(earlierWithPivot, 2 * count);
            start = Arrays.copyOf(start, 2 * count + 1);
            pending.makeRoom(2 * count);
        }
        pivotRow[count] = row;
        perPivot[count] = 1 / pivot;
        earlierWithPivot[count] = lastWithPivot[row];
        lastWithPivot[row] = count;
        start[++count] = entries;
    }

    /** Solves Bx = vector in place. */
    void forward(SparseVector vector, double noise) {
        for (int k = 0; k < vector.count; k++) {
            markPivots(vector.indices[k], -1);
        }
        double[] values = vector.values;
        boolean[] touched = vector.touched;
        for (int eta = pending.takeLeast(0); eta >= 0; eta = pending.takeLeast(eta)) {
            int row = pivotRow[eta];
            if (Math.abs(values[row]) <= noise) {
                values[row] = 0;
                continue;
            }
            double x = values[row] * perPivot[eta];
            values[row] = x;
            work += 4 + start[eta + 1] - start[eta];
            for (int k = start[eta]; k < start[eta + 1]; k++) {
                int other = entryRow[k];
                if (!touched[other]) {
                    vector.add(other, 0);
                    markPivots(other, eta);
                }
                values[other] -= entryValue[k] * x;
            }
        }
    }

    private void markPivots(int row, int after) {
        for (int eta = lastWithPivot[row]; eta > after; eta = earlierWithPivot[eta]) {
            pending.add(eta);
        }
    }

    /** Solves Bᵀy = vector in place. */
    void backward(SparseVector vector, double noise) {
        if (size <= MOST_DENSE_ROWS && entries > DENSE * count) {
            for (int eta = count - 1; eta >= 0; eta--) {
                applyTransposed(eta, vector, noise);
            }
            return;
        }
        for (int k = 0; k < vector.count; k++) {
            markUsers(vector.indices[k], count);
        }
        for (int eta = pending.takeGreatest(count); eta >= 0; eta = pending.takeGreatest(eta)) {
            if (applyTransposed(eta, vector, noise)) {
                markUsers(pivotRow[eta], eta);
            }
        }
    }

    /** True if the pivot's row is touched for the first time. */
    private boolean applyTransposed(int eta, SparseVector vector, double noise) {
        double[] values = vector.values;
        int row = pivotRow[eta];
        double sum = values[row];
        for (int k = start[eta]; k < start[eta + 1]; k++) {
            sum -= entryValue[k] * values[entryRow[k]];
        }
        work += 4 + start[eta + 1] - start[eta];
        boolean isNew = !vector.touched[row] && Math.abs(sum) > noise;
        if (isNew) {
            vector.add(row, 0);
        }
        values[row] = Math.abs(sum) > noise ? sum * perPivot[eta] : 0;
        return isNew;
    }

    private void markUsers(int row, int before) {
        for (int eta = lastWithPivot[row]; eta >= 0; eta = earlierWithPivot[eta]) {
            if (eta < before) {
                pending.add(eta);
            }
        }
        for (int k = lastInRow[row]; k >= 0; k = earlierInRow[k]) {
            int eta = entryEta[k];
            if (eta < before) {
                pending.add(eta);
            }
        }
    }
}
