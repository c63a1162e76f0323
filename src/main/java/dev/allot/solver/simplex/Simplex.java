package dev.allot.solver.simplex;

import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Solves a {@link SparseProgram} from any duals and any guess at a basis, taking in rows as they turn out to be needed. */
public final class Simplex {
    /** Values within this fraction of the scale count as equal. It leaves most of what a snapshot may miss to rounding. */
    public static final double TOLERANCE = 1e-12;

    /** Rounds of correcting a finished solve, beyond which rounding is going in circles. */
    private static final int MOST_REFRESHES = 60;

    /** How a solve stands. */
    public enum Status {
        GOING,
        OPTIMAL,
        INFEASIBLE,
        UNBOUNDED,
        STUCK
    }

    final SparseProgram program;
    final CostSegments costs;
    final Iterate point;
    final Pivoting pivoting;

    private int knownRows;
    private long pivotsAtRefresh = -1;
    private int refreshes;
    private boolean isGuessed;

    /**
     * @param scale the size of the largest target
     * @param interruption throws if the solve must stop
     */
    public Simplex(SparseProgram program, double scale, Runnable interruption) {
        this.program = program;
        costs = new CostSegments(program, scale);
        point = new Iterate(costs, TOLERANCE * scale);
        pivoting = new Pivoting(program, point, interruption);
        point.makeRoom(program);
    }

    /** Lets rows be missed by this much, for a program on the very edge of its limits. */
    public void tolerate(double amount) {
        point.primalTolerance = amount;
    }

    /** A guess, to be made before {@link #start}. */
    public void guessDual(int row, double dual) {
        point.makeRoom(program);
        point.duals[row] = dual;
    }

    /** Where a variable stays if its price leaves it the choice; 0 by default. */
    public void guessValue(int variable, double value) {
        point.values[variable] = value;
    }

    /** Holds the variables with smooth costs at their guesses, which another method has found to be optimal. */
    public void pinSmooth() {
        costs.pinSmooth(point.values.clone());
    }

    /** Cuts the smooth costs finely from the start, since the guesses are all but optimal. */
    public void beginFinely() {
        costs.beginFinely();
    }

    /** Begins with a basis of the variables whose guesses are more than {@code margin} within a segment. */
    public void startFromValues(double margin) {
        for (int row = 0; row < program.rows; row++) {
            // A row with a dual is at its limit, whatever rounding says.
            int slack = program.slacks[row];
            point.values[slack] = point.duals[row] == 0 ? program.residual(row, program.targets[row], point.values) : 0;
        }
        isGuessed = true;
        start(IntStream.range(0, program.variables)
                .filter(variable -> isInside(variable, margin) && !isHeldSlack(variable))
                .toArray());
    }

    private boolean isHeldSlack(int variable) {
        int row = program.entryRow[Math.max(0, program.lastInColumn[variable])];
        return program.slacks[row] == variable && point.duals[row] != 0;
    }

    private boolean isInside(int variable, double margin) {
        double x = point.values[variable];
        return x - margin > program.min[variable]
                && x + margin < program.max[variable]
                && (program.isSmooth(variable)
                        || costs.exactSlope(variable, x - margin, -1) == costs.exactSlope(variable, x + margin, 1));
    }

    /** Begins with a basis of these variables, as far as they are independent, and slacks. */
    public void start(int... candidates) {
        knownRows = program.rows;
        point.makeRoom(program);
        point.updatePrices(program);
        double[] guesses = Arrays.stream(candidates).mapToDouble(this::value).toArray();
        respondAll();
        for (int k = 0; k < candidates.length; k++) {
            if (isGuessed) {
                point.rest(candidates[k], guesses[k]);
            }
            point.seat(candidates[k]);
        }
        pivoting.factor(candidates);
        if (isGuessed) {
            refresh();
        }
        pivoting.screening.screen();
        pivoting.meet(program.targets);
    }

    /** Goes on from the present duals and basis, after bounds have changed. */
    public void restart() {
        costs.coarsen();
        refreshes = 0;
        reseat();
    }

    private void reseat() {
        program.price(point.duals, point.prices);
        respondAll();
        for (int variable : pivoting.basis) {
            point.seat(variable);
        }
        pivoting.meet(program.targets);
        pivoting.screening.screen();
        pivotsAtRefresh = -1;
    }

    private void respondAll() {
        for (int variable = 0; variable < program.variables; variable++) {
            point.respond(
                    variable,
                    Doubles.clip(point.values[variable], costs.bound(variable, -1), costs.bound(variable, 1)));
        }
    }

    /**
     * Pivots until the program is solved or some work is done.
     *
     * @param addBrokenRows adds the rows that the present values break
     */
    public Status solve(Runnable addBrokenRows, long work) {
        long end = pivoting.work() + work;
        while (pivoting.work() < end) {
            Pivoting.Result result = pivoting.pivot();
            if (result == Pivoting.Result.PIVOTED) {
                continue;
            }
            if (result == Pivoting.Result.FEASIBLE) {
                addBrokenRows.run();
                if (takeNewRows()) {
                    continue;
                }
            }
            Status status = result == Pivoting.Result.RAY ? afterRay() : afterFeasible();
            if (status != Status.GOING) {
                return status;
            }
        }
        return Status.GOING;
    }

    /** Makes the slacks of the rows that were added basic. False if there are none. */
    public boolean takeNewRows() {
        if (knownRows == program.rows) {
            return false;
        }
        point.makeRoom(program);
        pivoting.screening.takeNewRows();
        int[] candidates = Arrays.copyOf(pivoting.basis, program.rows);
        for (int row = knownRows; row < program.rows; row++) {
            int slack = program.slacks[row];
            double value = program.residual(row, program.targets[row], point.values);
            point.respond(slack, Doubles.clip(value, costs.bound(slack, -1), costs.bound(slack, 1)));
            point.seat(slack);
            point.values[slack] = value;
            candidates[row] = slack;
        }
        pivoting.factor(candidates);
        for (int row = program.rows - 1; row >= knownRows; row--) {
            pivoting.watch(program.slacks[row]);
        }
        knownRows = program.rows;
        return true;
    }

    private Status afterRay() {
        for (int k = 0; k < pivoting.pivotRow.count; k++) {
            int variable = pivoting.pivotRow.indices[k];
            double rate = pivoting.direction * pivoting.pivotRow.values[variable];
            int way = rate > 0 ? 1 : -1;
            if (Math.abs(rate) > Math.sqrt(EtaFile.NOISE)
                    && costs.isAtArtificialBound(variable, costs.bound(variable, way), way)) {
                return widen(Status.INFEASIBLE);
            }
        }
        // The pivot that found the ray counts too.
        return pivotsAtRefresh == pivoting.pivots - 1 ? Status.INFEASIBLE : refresh();
    }

    private Status afterFeasible() {
        if (costs.refine()) {
            reseat();
            return Status.GOING;
        }
        if (pivotsAtRefresh != pivoting.pivots) {
            if (refresh() == Status.STUCK) {
                return Status.STUCK;
            }
            if (pivoting.chooseLeaving() >= 0) {
                return Status.GOING;
            }
        }
        return leaveArtificialBounds();
    }

    /** A variable at an artificial bound comes back if it gains nothing there. Otherwise the bounds were too tight. */
    private Status leaveArtificialBounds() {
        boolean moved = false;
        for (int variable = 0; variable < program.variables; variable++) {
            double x = point.values[variable];
            int way = x > 0 ? 1 : -1;
            if (!point.isBasic(variable) && costs.isAtArtificialBound(variable, x, way)) {
                point.respond(variable, costs.anchor(variable));
                if (point.values[variable] == x) {
                    return widen(Status.UNBOUNDED);
                }
                moved = true;
            }
        }
        if (moved) {
            pivoting.screening.screen();
        }
        return moved ? refresh() : Status.OPTIMAL;
    }

    private Status widen(Status otherwise) {
        if (!costs.widen()) {
            return otherwise;
        }
        reseat();
        return Status.GOING;
    }

    /** Works the duals and values out anew from the basis, so that no rounding of the pivots remains. */
    private Status refresh() {
        pivoting.refactor();
        pivoting.correctDuals();
        point.updatePrices(program);
        for (int variable = 0; variable < program.variables; variable++) {
            if (!point.fitsItsPrice(variable)) {
                point.respond(variable, point.values[variable]);
            }
        }
        pivoting.meet(program.targets);
        pivotsAtRefresh = pivoting.pivots;
        return ++refreshes > MOST_REFRESHES ? Status.STUCK : Status.GOING;
    }

    public double value(int variable) {
        return point.values[variable];
    }

    /** A copy of the values, by variable. */
    public double[] values() {
        return Arrays.copyOf(point.values, program.variables);
    }

    public boolean isPinned() {
        return costs.isPinned();
    }

    public boolean isBasic(int variable) {
        return point.isBasic(variable);
    }

    /** A copy of the duals, by row. */
    public double[] duals() {
        return Arrays.copyOf(point.duals, program.rows);
    }

    public long work() {
        return pivoting.work();
    }

    public double cost() {
        Sum sum = new Sum();
        for (int variable = 0; variable < program.variables; variable++) {
            sum.add(program.cost(variable, point.values[variable]));
        }
        return sum.value() + program.constant();
    }
}
