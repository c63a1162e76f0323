package dev.allot.solver.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.GridState;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Problem;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Outcome;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.DispatchPromise;
import dev.allot.testing.Problems;
import dev.allot.testing.Promise;
import dev.allot.testing.RandomDispatches;
import dev.allot.testing.SharedCases;
import dev.allot.testing.Simplex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DispatchPropertiesTest {
    private static final double NUDGE = 1e-4;

    @Test
    void smallJobsAgreeWithAnIndependentSolver() {
        int infeasible = 0;
        for (long seed = 0; seed < 300; seed++) {
            Dispatch dispatch = seed % 2 == 0
                    ? RandomDispatches.feasible(seed, RandomDispatches.Costs.LINEAR)
                    : RandomDispatches.tight(seed);
            Outcome outcome = DispatchPromise.solveChecked(Task.of(dispatch));
            double optimum = Simplex.optimum(dispatch);
            assertThat(outcome.reason())
                    .as("seed %d", seed)
                    .isEqualTo(Double.isNaN(optimum) ? StopReason.INFEASIBLE : StopReason.CONVERGED);
            if (outcome.hasSnapshot()) {
                assertThat(outcome.last().cost()).as("seed %d", seed).isCloseTo(optimum, within(1e-7 * (1 + optimum)));
            } else {
                infeasible++;
            }
        }
        assertThat(infeasible).isGreaterThan(20);
    }

    @Test
    void everyCostTypeAndMissingBoundsEndSafeAndExact() {
        for (long seed = 0; seed < 600; seed++) {
            Outcome outcome =
                    DispatchPromise.solveChecked(Task.of(RandomDispatches.feasible(seed, RandomDispatches.Costs.ALL)));
            assertThat(outcome.last().polished()).as("seed %d", seed).isTrue();
            assertThat(outcome.reason()).as("seed %d", seed).isEqualTo(StopReason.CONVERGED);
        }
    }

    @Test
    void onAPlainProblemItsBoundIsTrueAndConvergedMeansOptimal() {
        for (long seed = 0; seed < 300; seed++) {
            Problem problem = seed % 2 == 0 ? Problems.random(seed) : Problems.hard(seed);
            double optimum = Promise.exact(problem).cost();
            Outcome outcome = Solver.solve(Task.of(problem).with(Algorithm.of(Method.INTERIOR_POINT)));
            double rounding = 1e-8 * Math.abs(optimum) + 1e-12;
            assertThat(outcome.last().lowerBound()).as("seed %d", seed).isLessThanOrEqualTo(optimum + rounding);
            if (outcome.reason() == StopReason.CONVERGED) {
                assertThat(outcome.last().cost()).as("seed %d", seed).isCloseTo(optimum, within(100 * rounding));
            }
        }
    }

    @Test
    void pricesAreTheChangeInCostWhenALoadOrALimitMoves() {
        Dispatch dispatch = (Dispatch) new SharedCases.Limited("matpower/pglib_opf_case300_ieee.m", "matpower", 0)
                .request()
                .task()
                .model();
        Snapshot answer = Solver.solve(dispatch).last();
        GridState state = GridState.of(dispatch, answer.plan(), 0);
        Grid grid = dispatch.grid();
        for (int k = 0; k < grid.buses().size(); k += 7) {
            List<Bus> buses = new ArrayList<>(grid.buses());
            buses.set(k, new Bus(buses.get(k).id(), buses.get(k).load() + NUDGE));
            assertThat((cost(dispatch, new Grid(buses, grid.lines())) - answer.cost()) / NUDGE)
                    .isCloseTo(state.busPrices()[k], within(1e-3));
        }
        int[] binding = IntStream.range(0, grid.lines().size())
                .filter(k -> state.linePrices()[k] > 0)
                .toArray();
        assertThat(binding).hasSizeGreaterThan(5);
        for (int k : binding) {
            List<Line> lines = new ArrayList<>(grid.lines());
            Line line = lines.get(k);
            lines.set(
                    k,
                    new Line(
                            line.id(),
                            line.from(),
                            line.to(),
                            line.susceptance(),
                            line.shift(),
                            line.min() - NUDGE,
                            line.max() + NUDGE));
            assertThat((answer.cost() - cost(dispatch, new Grid(grid.buses(), lines))) / NUDGE)
                    .isCloseTo(state.linePrices()[k], within(1e-3));
        }
    }

    private static double cost(Dispatch units, Grid grid) {
        Dispatch.Builder changed = Dispatch.on(grid);
        IntStream.range(0, units.agents().size())
                .forEach(i -> changed.unit(units.agents().get(i), units.rules(i)));
        return Solver.solve(changed.build()).last().cost();
    }
}
