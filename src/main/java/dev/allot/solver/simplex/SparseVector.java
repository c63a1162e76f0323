package dev.allot.solver.simplex;

/** A dense array that knows which of its entries have been touched. */
final class SparseVector {
    double[] values = {};
    int[] indices = {};
    boolean[] touched = {};
    int count;

    /** Empties it, and makes room for this many entries. */
    void reset(int size) {
        if (size > values.length) {
            int room = size + size / 4 + 16;
            values = new double[room];
            indices = new int[room];
            touched = new boolean[room];
        } else {
            for (int k = 0; k < count; k++) {
                values[indices[k]] = 0;
                touched[indices[k]] = false;
            }
        }
        count = 0;
    }

    void add(int index, double value) {
        if (!touched[index]) {
            touched[index] = true;
            indices[count++] = index;
        }
        values[index] += value;
    }
}
