package dev.allot.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.problem.Problem;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Outcome;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The promise, checked in exact arithmetic and without the code that keeps it. */
public final class Promise {
    private Promise() {}

    public static void assertFeasible(Problem problem, double[] x) {
        assertThat(x).hasSize(problem.size());
        for (int i = 0; i < x.length; i++) {
            if (!(x[i] >= problem.agents().min()[i] && x[i] <= problem.agents().max()[i])) {
                throw new AssertionError(
                        x[i] + " is outside the bounds of " + problem.agents().get(i));
            }
        }
        assertThat(miss(x, problem.total()))
                .as("miss of the total")
                .isLessThanOrEqualTo(1e-12 * Arrays.stream(x).map(Math::abs).sum());
    }

    public static double miss(double[] x, double total) {
        return Arrays.stream(x)
                .mapToObj(BigDecimal::new)
                .reduce(new BigDecimal(-total), BigDecimal::add)
                .abs()
                .doubleValue();
    }

    /** Feasible, truly costed, in order, and never dearer than the one before. */
    public static void assertKept(Problem problem, List<Snapshot> snapshots) {
        assertThat(snapshots.get(0).iteration()).isZero();
        for (int k = 0; k < snapshots.size(); k++) {
            Snapshot snapshot = snapshots.get(k);
            assertFeasible(problem, snapshot.allocation());
            double cost = IntStream.range(0, problem.size())
                    .mapToDouble(i -> problem.agents().cost(i).value(snapshot.allocation()[i]))
                    .sum();
            assertThat(snapshot.cost()).isCloseTo(cost, within(1e-9 * (1 + Math.abs(cost))));
            assertThat(snapshot.lowerBound()).isFinite().isLessThanOrEqualTo(snapshot.cost());
            assertThat(snapshot.gap()).isBetween(0.0, 2.0);
            if (k > 0) {
                assertThat(snapshot.cost())
                        .isLessThanOrEqualTo(snapshots.get(k - 1).cost());
                assertThat(snapshot.iteration())
                        .isGreaterThan(snapshots.get(k - 1).iteration());
            }
        }
    }

    /** Solves the task and checks every snapshot on the way. */
    public static Outcome solveChecked(Task task) {
        List<Snapshot> snapshots = new ArrayList<>();
        Outcome outcome = Solver.solve(task, snapshots::add);
        assertKept(task.problem(), snapshots);
        assertThat(outcome.last()).isSameAs(snapshots.get(snapshots.size() - 1));
        return outcome;
    }

    public static Snapshot exact(Problem problem) {
        return solveChecked(Task.of(problem).with(Algorithm.of(Method.EXACT))).last();
    }
}
