package dev.allot.solver.simplex;

import java.util.Arrays;

/** Chooses a basis from some variables and factors it as LU, column by column. Slacks fill the rows that are left. */
final class Factorization {
    /** A pivot this far below its column's largest entry means that the column depends on the others. */
    private static final double DEPENDENT = 1e-10;

    /** Of the pivots within this factor of the largest, the one in the sparsest row is taken. */
    private static final double THRESHOLD = 0.1;

    private final SparseProgram program;
    private final EtaFile etas;
    private final SparseVector column;
    private final int[] basis;

    /** For each row, how many of the columns still to come have an entry in it. */
    private final int[] rowCounts;

    // U, by columns in the order of their pivots.
    private final int[] pivotRows;
    private final double[] pivots;
    private final int[] upperStart;
    private int[] upperRow = new int[256];
    private double[] upperValue = new double[256];
    private int pivoted;

    private Factorization(SparseProgram program, EtaFile etas, SparseVector column) {
        this.program = program;
        this.etas = etas;
        this.column = column;
        basis = new int[program.rows];
        Arrays.fill(basis, -1);
        rowCounts = new int[program.rows];
        pivotRows = new int[program.rows];
        pivots = new double[program.rows];
        upperStart = new int[program.rows + 1];
        etas.clear(program.rows);
    }

    /** Fills {@code etas}, and gives each row's basic variable. */
    static int[] of(SparseProgram program, int[] candidates, EtaFile etas, SparseVector work, Runnable interruption) {
        return new Factorization(program, etas, work).factor(candidates, interruption);
    }

    private int[] factor(int[] candidates, Runnable interruption) {
        int[] columns = new int[candidates.length];
        int count = 0;
        for (int variable : candidates) {
            int entry = program.lastInColumn[variable];
            if (entry >= 0 && program.slacks[program.entryRow[entry]] == variable) {
                basis[program.entryRow[entry]] = variable;
            } else {
                columns[count++] = variable;
            }
        }
        int[] rest = takeSingletons(Arrays.copyOf(columns, count));
        for (int k = 0; k < rest.length && pivoted < basis.length; k++) {
            if (k % 64 == 63) {
                interruption.run();
            }
            eliminate(rest[k], -1);
        }
        for (int k = pivoted - 1; k >= 0; k--) {
            for (int at = upperStart[k]; at < upperStart[k + 1]; at++) {
                etas.addEntry(upperRow[at], upperValue[at]);
            }
            etas.endEta(pivotRows[k], pivots[k]);
        }
        for (int row = 0; row < basis.length; row++) {
            basis[row] = basis[row] < 0 ? program.slacks[row] : basis[row];
        }
        return basis;
    }

    /** Pivots on columns and rows with one entry, which fills nothing in. Gives the other columns, shortest first. */
    private int[] takeSingletons(int[] columns) {
        int[] lengths = new int[columns.length];
        for (int c = 0; c < columns.length; c++) {
            for (int k = program.lastInColumn[columns[c]]; k >= 0; k = program.earlierInColumn[k]) {
                if (basis[program.entryRow[k]] < 0) {
                    lengths[c]++;
                    rowCounts[program.entryRow[k]]++;
                }
            }
        }
        int[] starts = new int[basis.length + 1];
        for (int row = 0; row < basis.length; row++) {
            starts[row + 1] = starts[row] + rowCounts[row];
        }
        int[] members = new int[starts[basis.length]];
        int[] filled = Arrays.copyOf(starts, basis.length);
        // Columns are queued by their place, and rows by its complement.
        int[] queue = new int[columns.length + basis.length];
        int queued = 0;
        for (int c = 0; c < columns.length; c++) {
            for (int k = program.lastInColumn[columns[c]]; k >= 0; k = program.earlierInColumn[k]) {
                if (basis[program.entryRow[k]] < 0) {
                    members[filled[program.entryRow[k]]++] = c;
                }
            }
            if (lengths[c] == 1) {
                queue[queued++] = c;
            }
        }
        for (int row = 0; row < basis.length; row++) {
            if (rowCounts[row] == 1) {
                queue[queued++] = ~row;
            }
        }
        boolean[] done = new boolean[columns.length];
        for (int next = 0; next < queued; next++) {
            int c = queue[next];
            int wanted = c < 0 ? ~c : -1;
            if (wanted >= 0 && basis[wanted] < 0) {
                for (int k = starts[wanted]; k < starts[wanted + 1]; k++) {
                    c = done[members[k]] ? c : members[k];
                }
            }
            if (c < 0 || done[c]) {
                continue;
            }
            done[c] = true;
            int row = eliminate(columns[c], wanted);
            for (int k = program.lastInColumn[columns[c]]; k >= 0; k = program.earlierInColumn[k]) {
                if (basis[program.entryRow[k]] < 0 && rowCounts[program.entryRow[k]] == 1 && queued < queue.length) {
                    queue[queued++] = ~program.entryRow[k];
                }
            }
            for (int k = row < 0 ? 0 : starts[row]; row >= 0 && k < starts[row + 1]; k++) {
                if (!done[members[k]] && --lengths[members[k]] == 1 && queued < queue.length) {
                    queue[queued++] = members[k];
                }
            }
        }
        long[] order = new long[columns.length];
        int left = 0;
        for (int c = 0; c < columns.length; c++) {
            if (!done[c]) {
                order[left++] = (long) lengths[c] << 32 | c;
            }
        }
        Arrays.sort(order, 0, left);
        int[] rest = new int[left];
        Arrays.setAll(rest, k -> columns[(int) order[k]]);
        return rest;
    }

    /** Gives the pivot's row, which is {@code wanted} if that is sound; −1 for a dependent column. */
    private int eliminate(int variable, int wanted) {
        column.reset(basis.length);
        program.addColumn(variable, 1, column);
        double size = 0;
        for (int k = 0; k < column.count; k++) {
            rowCounts[column.indices[k]]--;
            size = Math.max(size, Math.abs(column.values[column.indices[k]]));
        }
        double noise = EtaFile.NOISE * size;
        etas.forward(column, noise);
        int row = choosePivot(wanted, DEPENDENT * size);
        if (row < 0) {
            return row;
        }
        double pivot = column.values[row];
        int end = upperStart[pivoted];
        if (end + column.count > upperRow.length) {
            upperRow = Arrays.copyOf(upperRow, 2 * (end + column.count));
            upperValue = Arrays.copyOf(upperValue, upperRow.length);
        }
        for (int k = 0; k < column.count; k++) {
            int other = column.indices[k];
            double value = column.values[other];
            if (other == row || Math.abs(value) <= noise) {
                continue;
            }
            if (basis[other] < 0) {
                etas.addEntry(other, value / pivot);
            } else {
                upperRow[end] = other;
                upperValue[end++] = value;
            }
        }
        etas.endEta(row, 1);
        basis[row] = variable;
        pivotRows[pivoted] = row;
        pivots[pivoted] = pivot;
        upperStart[++pivoted] = end;
        return row;
    }

    private int choosePivot(int wanted, double least) {
        double largest = 0;
        for (int k = 0; k < column.count; k++) {
            int row = column.indices[k];
            largest = basis[row] < 0 ? Math.max(largest, Math.abs(column.values[row])) : largest;
        }
        if (largest <= least) {
            return -1;
        }
        if (wanted >= 0 && Math.abs(column.values[wanted]) > Math.max(least, THRESHOLD * THRESHOLD * largest)) {
            return wanted;
        }
        int best = -1;
        for (int k = 0; k < column.count; k++) {
            int row = column.indices[k];
            double size = Math.abs(column.values[row]);
            if (basis[row] < 0
                    && size >= THRESHOLD * largest
                    && (best < 0
                            || rowCounts[row] < rowCounts[best]
                            || (rowCounts[row] == rowCounts[best] && size > Math.abs(column.values[best])))) {
                best = row;
            }
        }
        return best;
    }
}
