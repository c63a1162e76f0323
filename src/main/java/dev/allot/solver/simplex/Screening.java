package dev.allot.solver.simplex;

import java.util.Arrays;

/**
 * Leaves the variables that are far from the margin out of the pivots. A variable with one entry sleeps while its row's
 * dual stays in a band where it would not move. A step that leaves the band is not taken, so no pivot differs by this.
 */
final class Screening {
    /** A shorter row is not worth screening. */
    private static final int SHORTEST = 48;

    private static final int SAMPLES = 32;
    private static final double GROWTH = 3;

    private final SparseProgram program;
    private final Iterate point;

    // Each row's entries of variables that are awake, from its start in the program up to its end here.
    int[] variables = {};
    double[] coefficients = {};
    int[] ends = {};

    private boolean[] asleep = {};
    private double[] centres = {};
    private double[] widths = {};
    private int rows;

    Screening(SparseProgram program, Iterate point) {
        this.program = program;
        this.point = point;
    }

    /** Decides anew who sleeps. All prices must be up to date. */
    void screen() {
        makeRoom();
        rows = program.rows;
        Arrays.fill(asleep, false);
        for (int row = 0; row < rows; row++) {
            int length = program.rowStart[row + 1] - program.rowStart[row];
            centres[row] = point.duals[row];
            widths[row] = length < SHORTEST ? Double.POSITIVE_INFINITY : firstWidth(row, length);
            ends[row] = program.rowStart[row];
            for (int k = program.rowStart[row]; k < program.rowStart[row + 1]; k++) {
                int variable = program.entryVariable[k];
                asleep[variable] = program.lastInColumn[variable] == k
                        && program.earlierInColumn[k] < 0
                        && !point.isBasic(variable)
                        && distance(k) > widths[row];
                if (!asleep[variable]) {
                    list(k);
                }
            }
        }
    }

    /** A band that keeps about a tenth of a row awake. */
    private double firstWidth(int row, int length) {
        double[] sample = new double[SAMPLES];
        Arrays.setAll(sample, k -> distance(program.rowStart[row] + (int) ((long) k * length / SAMPLES)));
        Arrays.sort(sample);
        return Math.max(sample[SAMPLES / 10], 1e-3 * Math.abs(point.duals[row]));
    }

    /** How far its row's dual may move before an entry's variable does. */
    private double distance(int entry) {
        int variable = program.entryVariable[entry];
        double price = program.entryValue[entry] * point.duals[program.entryRow[entry]];
        double up = point.slopeAbove[variable] - price;
        double down = price - point.slopeBelow[variable];
        return (up < down ? up : down) / Math.abs(program.entryValue[entry]);
    }

    /** Takes in the rows that were added, and wakes their variables. */
    void takeNewRows() {
        makeRoom();
        for (; rows < program.rows; rows++) {
            widths[rows] = Double.POSITIVE_INFINITY;
            ends[rows] = program.rowStart[rows];
            for (int k = program.rowStart[rows]; k < program.rowStart[rows + 1]; k++) {
                if (asleep[program.entryVariable[k]]) {
                    int first = k;
                    while (program.earlierInColumn[first] >= 0) {
                        first = program.earlierInColumn[first];
                    }
                    wake(first);
                }
                list(k);
            }
        }
    }

    /** Widens the bands that a step along a ray would leave. False if there is none, so that the step is sound. */
    boolean widenFor(SparseVector ray, double step) {
        boolean widened = false;
        for (int at = 0; at < ray.count; at++) {
            int row = ray.indices[at];
            if (ray.values[row] != 0
                    && Math.abs(point.duals[row] + step * ray.values[row] - centres[row]) > widths[row]) {
                widen(row);
                widened = true;
            }
        }
        return widened;
    }

    private void widen(int row) {
        double nearest = Double.POSITIVE_INFINITY;
        double width = GROWTH * widths[row];
        boolean woke = false;
        for (int k = program.rowStart[row]; k < program.rowStart[row + 1]; k++) {
            if (asleep[program.entryVariable[k]]) {
                double distance = distance(k);
                if (distance <= width) {
                    wake(k);
                    woke = true;
                } else if (distance < nearest) {
                    nearest = distance;
                }
            }
        }
        centres[row] = point.duals[row];
        widths[row] = woke && nearest < Double.POSITIVE_INFINITY ? width : nearest;
    }

    private void wake(int entry) {
        int variable = program.entryVariable[entry];
        asleep[variable] = false;
        point.prices[variable] = program.entryValue[entry] * point.duals[program.entryRow[entry]];
        list(entry);
    }

    private void list(int entry) {
        int at = ends[program.entryRow[entry]]++;
        variables[at] = program.entryVariable[entry];
        coefficients[at] = program.entryValue[entry];
    }

    private void makeRoom() {
        if (program.entries > variables.length) {
            variables = Arrays.copyOf(variables, program.entryRow.length);
            coefficients = Arrays.copyOf(coefficients, program.entryRow.length);
        }
        if (program.rows > ends.length) {
            ends = Arrays.copyOf(ends, program.slacks.length);
            centres = Arrays.copyOf(centres, program.slacks.length);
            widths = Arrays.copyOf(widths, program.slacks.length);
        }
        if (program.variables > asleep.length) {
            asleep = Arrays.copyOf(asleep, program.min.length);
        }
    }
}
