package dev.allot.solver.simplex;

import dev.allot.problem.Doubles;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The basis, and the pivots that change it. */
final class Pivoting {
    /** The basic variables that one choice compares. The latest to go astray come first, which keeps the work local. */
    private static final int MOST_COMPARED = 150;

    /** A pivot that its row and its column disagree on by this fraction shows that the factors have decayed. */
    private static final double DECAY = 1e-8;

    private static final int FEWEST_UPDATES = 40;

    /** After this many pivots that move no dual, ties are broken at random. */
    private static final int STALL = 100;

    /** In dual tolerances. The next refresh takes it back. */
    private static final double PERTURBATION = 1e4;

    /** What one call has come to. */
    enum Result {
        PIVOTED,
        FEASIBLE,
        RAY
    }

    private final SparseProgram program;
    private final Iterate point;
    private final Runnable interruption;
    private final RatioTest ratios;
    private final EtaFile etas = new EtaFile();
    private final SparseVector column = new SparseVector();
    private final SparseVector moves = new SparseVector();
    private final SplittableRandom random = new SplittableRandom(1);

    /** The leaving variable's row of the basis inverse, and that times A. */
    final SparseVector inverseRow = new SparseVector();

    final SparseVector pivotRow = new SparseVector();

    final Screening screening;
    int[] basis = {};
    int leaving;

    /** 1 if the leaving variable is above its segment, and −1 if below. */
    int direction;

    long pivots;

    /** Devex weights: estimates of the squared lengths of the basis inverse's rows. */
    private float[] weights = {};

    private boolean[] listed = {};
    private int[] astray = new int[64];
    private int astrayCount;
    private int updates;
    private long workAtFactoring;
    private long workOfFactoring;
    private long rowWork;
    private int stalled;

    Pivoting(SparseProgram program, Iterate point, Runnable interruption) {
        this.program = program;
        this.point = point;
        this.interruption = interruption;
        ratios = new RatioTest(point);
        screening = new Screening(program, point);
    }

    /** The entries visited so far: a measure of time that does not depend on the machine. */
    long work() {
        return etas.work + rowWork;
    }

    /** Makes a basis of these variables. Those that depend on others leave it, and slacks take their place. */
    void factor(int[] candidates) {
        if (weights.length < point.values.length) {
            weights = Arrays.copyOf(weights, point.values.length);
            listed = Arrays.copyOf(listed, point.values.length);
        }
        long before = etas.work;
        basis = Factorization.of(program, candidates, etas, column, interruption);
        int unplaced = -2;
        for (int variable : candidates) {
            point.positions[variable] = unplaced;
        }
        for (int row = 0; row < basis.length; row++) {
            if (!point.isBasic(basis[row])) {
                point.seat(basis[row]);
            }
            point.positions[basis[row]] = row;
            weights[basis[row]] = Math.max(1, Math.min(weights[basis[row]], 1e6f));
        }
        for (int variable : candidates) {
            if (point.positions[variable] == unplaced) {
                point.positions[variable] = Iterate.NONBASIC;
                double x = Doubles.clip(point.values[variable], point.low[variable], point.high[variable]);
                double end = x - point.low[variable] <= point.high[variable] - x
                        ? point.low[variable]
                        : point.high[variable];
                point.rest(variable, Double.isFinite(end) ? end : x);
            }
        }
        updates = 0;
        workOfFactoring = etas.work - before + 12L * (etas.entries() + basis.length);
        workAtFactoring = etas.work;
    }

    /** Factors the basis anew, if pivots have changed it. */
    void refactor() {
        if (updates > 0) {
            factor(basis);
        }
    }

    /** Corrects the basic values so that the rows meet these targets. */
    void meet(double[] targets) {
        moves.reset(program.rows);
        for (int row = 0; row < program.rows; row++) {
            double residual = program.residual(row, targets[row], point.values);
            if (residual != 0) {
                moves.add(row, residual);
            }
        }
        applyMoves();
        for (int row = basis.length - 1; row >= 0; row--) {
            watch(basis[row]);
        }
    }

    /** Follows a change in some rows' targets. */
    void shift(int[] rows, double[] changes) {
        moves.reset(program.rows);
        for (int k = 0; k < rows.length; k++) {
            moves.add(rows[k], changes[k]);
        }
        applyMoves();
    }

    private void applyMoves() {
        etas.forward(moves, 0);
        for (int k = 0; k < moves.count; k++) {
            int row = moves.indices[k];
            point.values[basis[row]] += moves.values[row];
            watch(basis[row]);
        }
    }

    /** Corrects the duals so that each basic variable's price is its slope. */
    void correctDuals() {
        inverseRow.reset(program.rows);
        for (int row = 0; row < basis.length; row++) {
            double error = point.slopes[basis[row]];
            for (int k = program.lastInColumn[basis[row]]; k >= 0; k = program.earlierInColumn[k]) {
                error -= program.entryValue[k] * point.duals[program.entryRow[k]];
            }
            inverseRow.add(row, error);
        }
        etas.backward(inverseRow, 0);
        for (int row = 0; row < basis.length; row++) {
            int slack = program.slacks[row];
            point.duals[row] = point.isBasic(slack) ? point.slopes[slack] : point.duals[row] + inverseRow.values[row];
        }
    }

    void watch(int variable) {
        if (!listed[variable] && point.excess(variable) > point.primalTolerance) {
            if (astrayCount == astray.length) {
                astray = Arrays.copyOf(astray, 2 * astrayCount);
            }
            listed[variable] = true;
            astray[astrayCount++] = variable;
        }
    }

    /** −1 if every basic variable is within its segment. */
    int chooseLeaving() {
        int best = -1;
        double most = 0;
        int compared = 0;
        for (int k = astrayCount - 1; k >= 0 && compared < MOST_COMPARED; k--) {
            int variable = astray[k];
            double excess = point.excess(variable);
            if (!point.isBasic(variable) || !(excess > point.primalTolerance)) {
                listed[variable] = false;
                astray[k] = astray[--astrayCount];
            } else {
                compared++;
                if (excess * excess >= most * weights[variable]) {
                    most = excess * excess / weights[variable];
                    best = variable;
                }
            }
        }
        return best;
    }

    Result pivot() {
        leaving = chooseLeaving();
        if (leaving < 0) {
            return Result.FEASIBLE;
        }
        if (pivots++ % 32 == 0) {
            interruption.run();
        }
        int position = point.positions[leaving];
        double value = point.values[leaving];
        direction = value > point.high[leaving] ? 1 : -1;
        double end = direction > 0 ? point.high[leaving] : point.low[leaving];
        inverseRow.reset(program.rows);
        inverseRow.add(position, 1);
        etas.backward(inverseRow, EtaFile.NOISE);
        // The leaving variable is a candidate too: it may go on into its next segment.
        point.rest(leaving, end);
        boolean found;
        do {
            double rowSize = computeRow();
            found = ratios.run(pivotRow, direction, Math.abs(value - end), rowSize);
        } while (screening.widenFor(inverseRow, found ? direction * ratios.step : Double.POSITIVE_INFINITY));
        if (found) {
            column.reset(program.rows);
            program.addColumn(ratios.entering, 1, column);
            etas.forward(column, EtaFile.NOISE);
        }
        double pivot = found ? column.values[position] : 0;
        if (!found
                || pivot == 0
                || (updates > 0 && Math.abs(pivot - pivotRow.values[ratios.entering]) > DECAY * Math.abs(pivot))) {
            point.values[leaving] = value;
            point.setSegment(leaving, point.low[leaving], point.high[leaving], point.slopes[leaving]);
            if (!found || updates == 0) {
                return Result.RAY;
            }
            refactor();
            return Result.PIVOTED;
        }
        moveDuals(direction * ratios.step);
        moveValues(position, end - value);
        exchange(position);
        return Result.PIVOTED;
    }

    /** Gives the largest entry of the inverse's row. */
    private double computeRow() {
        pivotRow.reset(program.variables);
        double largest = 0;
        for (int at = 0; at < inverseRow.count; at++) {
            int row = inverseRow.indices[at];
            double factor = inverseRow.values[row];
            if (factor != 0) {
                largest = Math.max(largest, Math.abs(factor));
                rowWork += screening.ends[row] - program.rowStart[row];
                for (int k = program.rowStart[row]; k < screening.ends[row]; k++) {
                    pivotRow.add(screening.variables[k], factor * screening.coefficients[k]);
                }
            }
        }
        rowWork += 3L * pivotRow.count;
        return largest;
    }

    private void moveDuals(double step) {
        stalled = Math.abs(step) > point.dualTolerance ? 0 : stalled + 1;
        for (int k = 0; k < inverseRow.count; k++) {
            int row = inverseRow.indices[k];
            point.duals[row] += step * inverseRow.values[row];
            point.dualTolerance = Math.max(point.dualTolerance, Iterate.PRICE_ROUNDING * Math.abs(point.duals[row]));
        }
        for (int k = 0; k < pivotRow.count && step != 0; k++) {
            point.prices[pivotRow.indices[k]] += step * pivotRow.values[pivotRow.indices[k]];
        }
        for (int k = 0; k < pivotRow.count && stalled > STALL; k++) {
            int variable = pivotRow.indices[k];
            double size = (1 + random.nextDouble()) * PERTURBATION * Math.max(point.dualTolerance, Double.MIN_NORMAL);
            if (variable != ratios.entering && point.slopeAbove[variable] - point.slopeBelow[variable] > 2 * size) {
                point.prices[variable] = Doubles.clip(
                        point.prices[variable], point.slopeBelow[variable] + size, point.slopeAbove[variable] - size);
            }
        }
    }

    private void moveValues(int position, double leavingMove) {
        moves.reset(program.rows);
        for (int k = 0; k < ratios.passedCount; k++) {
            int variable = ratios.passed[k];
            program.addColumn(variable, point.values[variable] - ratios.passedTo[k], moves);
            point.rest(variable, ratios.passedTo[k]);
        }
        etas.forward(moves, 0);
        moves.add(position, -leavingMove);
        double step = moves.values[position] / column.values[position];
        for (int k = 0; k < column.count; k++) {
            moves.add(column.indices[k], -step * column.values[column.indices[k]]);
        }
        for (int k = 0; k < moves.count; k++) {
            int row = moves.indices[k];
            if (row != position) {
                point.values[basis[row]] += moves.values[row];
                watch(basis[row]);
            }
        }
        int entering = ratios.entering;
        double from = ratios.enteringFrom;
        if (direction * pivotRow.values[entering] > 0) {
            point.setSegment(entering, from, point.segments.end(entering, from, 1), point.slopeAbove[entering]);
        } else {
            point.setSegment(entering, point.segments.end(entering, from, -1), from, point.slopeBelow[entering]);
        }
        point.values[entering] = from + step;
        watch(entering);
    }

    private void exchange(int position) {
        int entering = ratios.entering;
        if (entering == leaving) {
            return;
        }
        double pivot = column.values[position];
        double weight = weights[leaving] / (pivot * pivot);
        for (int k = 0; k < column.count; k++) {
            int row = column.indices[k];
            double value = column.values[row];
            if (row != position && Math.abs(value) > EtaFile.NOISE) {
                etas.addEntry(row, value);
                weights[basis[row]] = (float) Math.min(1e20, Math.max(weights[basis[row]], value * value * weight));
            }
        }
        etas.endEta(position, pivot);
        weights[entering] = (float) Doubles.clip(weight, 1, 1e20);
        point.positions[leaving] = Iterate.NONBASIC;
        point.positions[entering] = position;
        basis[position] = entering;
        if (++updates > FEWEST_UPDATES && etas.work - workAtFactoring > 4 * workOfFactoring) {
            refactor();
        }
    }
}
