package dev.allot.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Sum;
import dev.allot.solver.Outcome;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.R064Store;

/** The promise for a dispatch, checked without the code that keeps it. */
public final class DispatchPromise {
    /** Up to this many buses, flows come from a dense solve of their own. */
    private static final int SMALL_GRID = 600;

    private DispatchPromise() {}

    /** Solves the task and checks every snapshot on the way. */
    public static Outcome solveChecked(Task task) {
        List<Snapshot> snapshots = new ArrayList<>();
        Outcome outcome = Solver.solve(task, snapshots::add);
        double before = Double.POSITIVE_INFINITY;
        for (Snapshot snapshot : snapshots) {
            assertThat(snapshot.allocation()).isEqualTo(snapshot.plan().schedule()[0]);
            assertSafe((Dispatch) task.model(), snapshot.plan().schedule(), snapshot.cost());
            assertThat(snapshot.cost()).isLessThanOrEqualTo(before);
            assertThat(snapshot.lowerBound())
                    .isFinite()
                    .isLessThanOrEqualTo(outcome.last().cost()
                            + 1e-9 * Math.abs(outcome.last().cost()));
            before = snapshot.cost();
        }
        return outcome;
    }

    public static void assertSafe(Dispatch dispatch, double[][] schedule, double statedCost) {
        double allowed = 1e-9
                        * Arrays.stream(dispatch.horizon().totals())
                                .map(Math::abs)
                                .max()
                                .orElseThrow()
                + 1e-12 * Stream.of(schedule).mapToDouble(Sum::ofSizes).max().orElseThrow();
        for (int t = 0; t < schedule.length; t++) {
            assertThat(Promise.miss(schedule[t], dispatch.horizon().totals()[t]))
                    .as("miss of the total")
                    .isLessThanOrEqualTo(allowed);
            double[] flows = dispatch.grid() == null ? new double[0] : flows(dispatch, t, schedule[t]);
            for (int k = 0; k < flows.length; k++) {
                Line line = dispatch.grid().lines().get(k);
                require(flows[k] >= line.min() - allowed && flows[k] <= line.max() + allowed, "flow on ", line.id());
            }
        }
        double[] costs = IntStream.range(0, schedule[0].length)
                .mapToDouble(i -> checkedCost(dispatch, i, schedule, allowed))
                .toArray();
        assertThat(statedCost).isCloseTo(Sum.of(costs), within(1e-8 * Sum.ofSizes(costs) + 1e-12));
    }

    private static double checkedCost(Dispatch dispatch, int i, double[][] schedule, double allowed) {
        Agent agent = dispatch.agents().get(i);
        UnitRules unit = dispatch.rules(i);
        Series series = unit.series();
        Storage store = unit.storage();
        double hours = dispatch.horizon().periodMinutes() / 60;
        double before = unit.previous() == null ? schedule[0][i] : unit.previous();
        double level = store == null ? 0 : store.level();
        double cost = 0;
        for (int t = 0; t < schedule.length; t++) {
            double x = schedule[t][i];
            require(
                    x >= (series.min().length > 0 ? series.min()[t] : agent.min())
                            && x <= (series.max().length > 0 ? series.max()[t] : agent.max()),
                    "bounds of ",
                    agent.id());
            require(
                    x - before <= unit.rampUp() + allowed && before - x <= unit.rampDown() + allowed,
                    "ramp of ",
                    agent.id());
            before = x;
            if (store != null) {
                level -= hours * (x > 0 ? x / store.dischargeEfficiency() : x * store.chargeEfficiency());
                require(
                        level >= (t == schedule.length - 1 ? store.finalLevel() : 0) - allowed
                                && level <= store.capacity() + allowed,
                        "level of ",
                        agent.id());
            }
            cost += agent.cost() instanceof Quadratic own
                    ? own.a() * x * x
                            + (series.b().length > 0 ? series.b()[t] : own.b()) * (store == null ? x : Math.max(0, x))
                            + own.c()
                    : agent.cost().value(x);
        }
        return hours * cost;
    }

    private static void require(boolean holds, String limit, String id) {
        if (!holds) {
            throw new AssertionError("The schedule breaks the " + limit + id);
        }
    }

    /** For a grid of one island. */
    public static double[] flows(Dispatch dispatch, int period, double[] shares) {
        Grid grid = dispatch.grid();
        int size = grid.buses().size();
        if (size > SMALL_GRID || grid.islandCount() > 1) {
            return grid.powerFlow().refinedFlows(dispatch.injections(period, shares));
        }
        R064Store matrix = R064Store.FACTORY.make(size, size);
        R064Store injections = R064Store.FACTORY.make(size, 1);
        for (int bus = 0; bus < size; bus++) {
            injections.add(
                    bus, 0, -grid.buses().get(bus).load() * dispatch.horizon().totals()[period] / grid.load());
        }
        for (int i = 0; i < shares.length; i++) {
            injections.add(grid.position(dispatch.rules(i).bus()), 0, shares[i]);
        }
        for (Line line : grid.lines()) {
            int[] ends = {grid.position(line.from()), grid.position(line.to())};
            for (int end = 0; end < 2; end++) {
                matrix.add(ends[end], ends[end], line.susceptance());
                matrix.add(ends[end], ends[1 - end], -line.susceptance());
                injections.add(ends[end], 0, (1 - 2 * end) * line.susceptance() * Math.toRadians(line.shift()));
            }
        }
        // Grounds the first bus.
        matrix.add(0, 0, matrix.doubleValue(0, 0));
        LU<Double> factors = LU.R064.make(matrix);
        factors.decompose(matrix);
        double[] angles = factors.getSolution(injections).toRawCopy1D();
        return grid.lines().stream()
                .mapToDouble(line -> line.susceptance()
                        * (angles[grid.position(line.from())]
                                - angles[grid.position(line.to())]
                                - Math.toRadians(line.shift())))
                .toArray();
    }
}
