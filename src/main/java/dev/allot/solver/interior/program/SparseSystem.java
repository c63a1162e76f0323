package dev.allot.solver.interior.program;

import dev.allot.grid.Elimination;
import dev.allot.grid.Grid;
import dev.allot.grid.PowerFlow;
import dev.allot.solver.run.Machine;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The same system as {@link DenseSystem}, solved for the buses' angles and prices. Its work follows the grid's size, not
 * the number of rows, so it takes over where many lines bind. No agent may tie periods together.
 */
final class SparseSystem implements SharedSystem {
    /** What an entry of the grid's factors, and a step of making them, cost in products of the dense system. */
    private static final double ENTRY_PRODUCTS = 60;

    private static final double STEP_PRODUCTS = 20;

    /**
     * Its factors lose their digits without this much primal and dual regularization, in typical units.
     * Refinement and later iterations make up for both.
     */
    static final double PRIMAL_REGULARIZATION = 1e-6;

    static final double DUAL_REGULARIZATION = 1e-5;

    private final Cells[] periods;
    private final List<List<Row>> rows;
    private final Grid grid;
    private final PowerFlow lines;
    private final int[] buses;
    private final double floor;
    private final Machine machine;
    private final BlockFactors.Layout layout;
    private final BlockFactors[] factors;
    private final double[] susceptances;
    private final int[] references;
    private final double[][] solved;
    private final double[] byBus;
    private final double[] byIsland;

    /** {@code floor} is the least Θ of a line. */
    SparseSystem(Cells[] periods, List<List<Row>> rows, Columns columns, double floor, Machine machine) {
        this.periods = periods;
        this.rows = rows;
        this.floor = floor;
        this.machine = machine;
        grid = Objects.requireNonNull(columns.dispatch().grid());
        lines = grid.powerFlow();
        buses = columns.buses();
        layout = new BlockFactors.Layout(lines.factors());
        factors = Stream.generate(() -> new BlockFactors(layout))
                .limit(periods.length)
                .toArray(BlockFactors[]::new);
        susceptances = new double[4 * lines.factors().size()];
        for (int line = 0; line < lines.from().length; line++) {
            if (lines.susceptances()[line] != 0) {
                int at = 4 * layout.entry(lines.from()[line], lines.to()[line]);
                susceptances[at + 1] += lines.susceptances()[line];
                susceptances[at + 2] += lines.susceptances()[line];
            }
        }
        references = new int[grid.islandCount()];
        for (int bus : lines.factors().order()) {
            references[grid.islandOf(bus)] = bus;
        }
        byBus = new double[grid.buses().size()];
        solved = new double[periods.length][2 * byBus.length];
        byIsland = new double[references.length];
    }

    /** {@code rows} is the most that a period has. */
    static boolean isFaster(Columns columns, int rows) {
        Grid grid = columns.dispatch().grid();
        if (grid == null || columns.tied() > 0) {
            return false;
        }
        Elimination factors = grid.powerFlow().factors();
        return (double) rows * rows * (columns.size() + rows / 3.0) / 2
                > ENTRY_PRODUCTS * (factors.size() + grid.buses().size()) + STEP_PRODUCTS * factors.work();
    }

    @Override
    public void gather(int period, double[] values) {
        Arrays.fill(byBus, 0);
        Arrays.fill(byIsland, 0);
        for (int k = 0; k < buses.length; k++) {
            byBus[buses[k]] += values[k];
            byIsland[grid.islandOf(buses[k])] += values[k];
        }
        lines.factors().solve(byBus);
        for (Row row : rows.get(period)) {
            row.work = row.line == Row.BALANCE
                    ? byIsland[row.island]
                    : lines.susceptances()[row.line] * (byBus[lines.from()[row.line]] - byBus[lines.to()[row.line]]);
        }
    }

    @Override
    public void spread(int period, double[] columns) {
        Arrays.fill(byBus, 0);
        for (Row row : rows.get(period)) {
            if (row.line == Row.BALANCE) {
                byIsland[row.island] = row.work;
            } else {
                lines.weigh(row.line, row.work, byBus);
            }
        }
        lines.factors().solve(byBus);
        for (int k = 0; k < buses.length; k++) {
            columns[k] += byBus[buses[k]] + byIsland[grid.islandOf(buses[k])];
        }
    }

    /** From the solved prices themselves: the lines' moves come from a division that magnifies their rounding. */
    @Override
    public void spreadMoves(int period, double[] columns) {
        for (int k = 0; k < buses.length; k++) {
            columns[k] += solved[period][2 * buses[k] + 1];
        }
    }

    @Override
    public void factor() {
        for (int t = 0; t < periods.length; t++) {
            machine.interruption().run();
            factors[t].reset(susceptances);
            for (int k = 0; k < buses.length; k++) {
                factors[t].addInverseHessian(buses[k], periods[t].inverseHessian[k]);
            }
            for (Row row : rows.get(t)) {
                double susceptance = row.line == Row.BALANCE ? 0 : lines.susceptances()[row.line];
                if (row.line == Row.BALANCE) {
                    factors[t].addInverseHessian(references[row.island], row.slackInverseHessian());
                } else if (susceptance != 0) {
                    factors[t].addHessian(
                            layout.entry(lines.from()[row.line], lines.to()[row.line]),
                            susceptance * susceptance / inverseHessian(row));
                }
            }
            factors[t].factor(machine.interruption());
        }
    }

    private double inverseHessian(Row row) {
        return row.slackInverseHessian() + floor;
    }

    @Override
    public void solve() {
        for (int t = 0; t < periods.length; t++) {
            double[] values = solved[t];
            Arrays.fill(values, 0);
            for (Row row : rows.get(t)) {
                if (row.line == Row.BALANCE) {
                    values[2 * references[row.island] + 1] = -row.work;
                } else {
                    double pull = lines.susceptances()[row.line] * row.work / inverseHessian(row);
                    values[2 * lines.from()[row.line]] += pull;
                    values[2 * lines.to()[row.line]] -= pull;
                }
            }
            factors[t].solve(values);
            for (Row row : rows.get(t)) {
                row.work = row.line == Row.BALANCE
                        ? values[2 * references[row.island] + 1]
                        : (row.work
                                        - lines.susceptances()[row.line]
                                                * (values[2 * lines.from()[row.line]]
                                                        - values[2 * lines.to()[row.line]]))
                                / inverseHessian(row);
            }
        }
    }
}
