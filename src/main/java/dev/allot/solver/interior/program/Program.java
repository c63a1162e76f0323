package dev.allot.solver.interior.program;

import dev.allot.dispatch.Dispatch;
import dev.allot.solver.run.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The cells and rows of a dispatch, and the Newton system over them. Lines join it as they are needed. */
final class Program {
    /** Pieces in a pass that are worth waking helpers for. */
    private static final int SHARED_PIECES = 8000;

    /** Dual regularization of a row without slack, so that no pivot is 0. */
    private static final double RIGID = 1e-15;

    private static final int MOST_REFINEMENTS = 4;

    final Cells[] periods;
    final List<List<Row>> rows = new ArrayList<>();
    final List<Cells> cells = new ArrayList<>();
    final List<OwnRows> own = new ArrayList<>();
    private final Columns columns;
    private final Formulation formulation;
    private final Machine machine;
    private final RampRows ramps;
    private final List<StorageRows> stores;
    private final double[][] changes;
    private final double[][] idleFlows;
    private final int ownCells;
    private final double inverseHessian;
    private SharedSystem system;
    private int pieces;
    private boolean maySparse;
    private int largeCells;

    /** {@code inverseHessian} is a typical entry of Θ for this job. */
    Program(Columns columns, Formulation formulation, Cells[] periods, double inverseHessian, Machine machine) {
        this.columns = columns;
        this.formulation = formulation;
        this.periods = periods;
        this.machine = machine;
        this.inverseHessian = inverseHessian;
        ramps = formulation.ramps(periods, RIGID * inverseHessian);
        stores = formulation.stores(periods, RIGID * inverseHessian);
        own.add(ramps);
        own.addAll(stores);
        cells.addAll(List.of(periods));
        own.forEach(some -> cells.addAll(some.cells()));
        ownCells = cells.size();
        double[][] loads = columns.dispatch().islandLoads();
        for (int t = 0; t < periods.length; t++) {
            rows.add(formulation.balances(t, loads[t]));
        }
        changes = new double[periods.length][columns.size()];
        idleFlows = new double[periods.length][];
        system = arrange();
    }

    /** The row counts once {@link #rearrange} is called. */
    Row addLine(int t, int line) {
        if (idleFlows[t] == null) {
            Dispatch dispatch = columns.dispatch();
            double[] shares = new double[dispatch.agents().size()];
            for (int i : columns.fixed()) {
                shares[i] = dispatch.reach().low(t)[i];
            }
            idleFlows[t] =
                    Objects.requireNonNull(dispatch.grid()).powerFlow().refinedFlows(dispatch.injections(t, shares));
        }
        Row row = formulation.line(t, line, idleFlows[t][line]);
        rows.get(t).add(row);
        return row;
    }

    void rearrange(boolean allowsSparse) {
        maySparse = allowsSparse;
        system = arrange();
    }

    private SharedSystem arrange() {
        cells.subList(ownCells, cells.size()).clear();
        forRows(row -> {
            if (row.slack != null) {
                cells.add(row.slack);
            }
        });
        pieces = cells.stream().mapToInt(some -> some.pieces.size).sum();
        largeCells = periods.length > 1 && pieces > SHARED_PIECES
                ? periods.length + ramps.cells().size()
                : 0;
        int most = rows.stream().mapToInt(List::size).max().orElseThrow();
        return maySparse && SparseSystem.isFaster(columns, most)
                ? new SparseSystem(periods, rows, columns, SparseSystem.DUAL_REGULARIZATION * inverseHessian, machine)
                : new DenseSystem(periods, rows, ramps, stores, columns, machine);
    }

    boolean isSparse() {
        return system instanceof SparseSystem;
    }

    int pieces() {
        return pieces;
    }

    void forRows(Consumer<Row> action) {
        rows.forEach(some -> some.forEach(action));
    }

    void forCells(Consumer<Cells> action) {
        machine.over(largeCells, largeCells > 0, (seat, from, to) -> {
            for (int k = from; k < to; k++) {
                action.accept(cells.get(k));
            }
        });
        for (int k = largeCells; k < cells.size(); k++) {
            action.accept(cells.get(k));
        }
    }

    /** Works every price out from the duals anew, so that the bound that they prove carries no drift. */
    void updatePrices() {
        cells.forEach(some -> Arrays.fill(some.price, 0));
        forRows(row -> {
            row.work = row.dual;
            if (row.slack != null) {
                row.slack.price[0] = -row.dual;
            }
        });
        for (int t = 0; t < periods.length; t++) {
            system.spread(t, periods[t].price);
        }
        own.forEach(OwnRows::addPrices);
    }

    void factor() {
        for (OwnRows some : own) {
            machine.interruption().run();
            some.factor();
        }
        system.factor();
    }

    /** Finds the moves of the duals, refining them until the shared rows are met to {@code accuracy}. */
    void solve(double accuracy) {
        forCells(Cells::beginSolve);
        forRows(row -> row.move = 0);
        own.forEach(some -> some.moves().forEach(moves -> Arrays.fill(moves, 0)));
        own.forEach(OwnRows::meet);
        double missed = findMisses(true);
        for (int pass = 0; pass <= MOST_REFINEMENTS; pass++) {
            system.solve();
            applyMoves();
            double before = missed;
            missed = Double.isInfinite(accuracy) ? 0 : findMisses(true);
            if (missed <= accuracy || (pass > 0 && missed > before / 2)) {
                return;
            }
        }
    }

    private void applyMoves() {
        forRows(row -> {
            row.move += row.work;
            if (row.slack != null) {
                row.slack.shift(0, -row.work);
            }
        });
        for (int t = 0; t < periods.length; t++) {
            Arrays.fill(changes[t], 0);
            system.spreadMoves(t, changes[t]);
            periods[t].shift(changes[t]);
        }
        own.forEach(OwnRows::meet);
    }

    /** Puts what each shared row misses into its work, and gives the most. */
    private double findMisses(boolean inTrial) {
        double most = 0;
        for (int t = 0; t < periods.length; t++) {
            system.gather(t, inTrial ? periods[t].trial : periods[t].value);
            for (Row row : rows.get(t)) {
                row.work = row.target
                        - row.work
                        + (row.slack == null ? 0 : (inTrial ? row.slack.trial : row.slack.value)[0]);
                most = Math.max(most, Math.abs(row.work));
            }
        }
        return most;
    }

    /** The most by which the values miss any row. */
    double residual() {
        return own.stream().mapToDouble(OwnRows::residual).reduce(findMisses(false), Math::max);
    }

    void moveDuals(double step) {
        forRows(row -> row.dual += step * row.move);
        for (OwnRows some : own) {
            List<double[]> duals = some.duals();
            List<double[]> moves = some.moves();
            for (int k = 0; k < moves.size(); k++) {
                double[] to = duals.get(k);
                double[] by = moves.get(k);
                for (int i = 0; i < to.length; i++) {
                    to[i] += step * by[i];
                }
            }
        }
        updatePrices();
    }

    /** Gives what puts the duals and their moves back as they are now. The prices must then be updated. */
    Runnable saveDuals() {
        List<Runnable> steps = new ArrayList<>();
        forRows(row -> {
            double dual = row.dual;
            double move = row.move;
            steps.add(() -> {
                row.dual = dual;
                row.move = move;
            });
        });
        own.stream()
                .flatMap(some -> Stream.concat(some.duals().stream(), some.moves().stream()))
                .forEach(values -> {
                    double[] saved = values.clone();
                    steps.add(() -> System.arraycopy(saved, 0, values, 0, saved.length));
                });
        return () -> steps.forEach(Runnable::run);
    }
}
