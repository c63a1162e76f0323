package dev.allot.solver.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.GridState;
import dev.allot.problem.Notice;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Stop;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.DispatchPromise;
import dev.allot.testing.Jobs;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;

class InteriorPointTest {
    private static Task task(String job) {
        return Jobs.read(Jobs.json(job)).task();
    }

    private static Outcome solve(String job) {
        return DispatchPromise.solveChecked(task(job));
    }

    @Test
    void aRampMakesADearUnitStartEarlyAndSharesLandOnTheirBounds() {
        Outcome outcome = solve("""
            {'totals': [50, 150], 'periodMinutes': 30, 'agents': [{'id': 'cheap', 'min': 0, 'max': 100, 'cost': {'b': 10}},
              {'id': 'slow', 'min': 0, 'max': 100, 'rampUp': 30, 'cost': {'b': 40}}, {'id': 'shed', 'min': 0, 'cost': {'b': 1000}}]}""");
        assertThat(outcome.schedule("slow")).containsExactly(new double[] {20, 50}, within(1e-11));
        assertThat(outcome.schedule("shed")).containsExactly(0, 0);
        assertThat(outcome.schedule("cheap")[1]).isEqualTo(100);
        assertThat(outcome.last().plan().prices()).containsExactly(new double[] {10, 70}, within(1e-9));
        assertThat(outcome.last().cost()).isCloseTo(2050, within(1e-9));
    }

    @Test
    void aStoreNeverBurnsEnergyAndEndsWithAProvedOptimum() {
        String job = """
            {'totals': [10, 10], 'agents': [{'id': 'wind', 'min': 0, 'max': 50, 'cost': {'b': %s}},
              {'id': 'store', 'min': -20, 'max': 20, 'cost': {}, 'storage': {'capacity': 5, 'level': 5, 'chargeEfficiency': 0.5}}]}""";
        assertThat(solve(job.formatted(0)).reason()).isEqualTo(StopReason.CONVERGED);

        Outcome paid = solve(job.formatted(-10));
        assertThat(paid.reason()).isEqualTo(StopReason.CONVERGED);
        // The true optimum empties the store and fills it again, which takes 5 more.
        assertThat(paid.last().cost()).isEqualTo(-250);
    }

    @Test
    void anInfeasibleScheduleNamesThePeriodAndTheAmount() {
        Outcome outcome = solve("""
            {'totals': [20, 20, 90], 'agents': [{'id': 'slow', 'min': 0, 'max': 100, 'rampUp': 10, 'cost': {'b': 1}},
              {'id': 'quick', 'min': 0, 'max': 50, 'series': {'max': [50, 0, 50]}, 'cost': {'b': 2}}]}""");
        assertThat(outcome.reason()).isEqualTo(StopReason.INFEASIBLE);
        assertThat(outcome.warnings()).singleElement().asString().contains("by 10 in all", "in period 3");
        assertThatThrownBy(outcome::last)
                .isInstanceOf(NoSuchElementException.class)
                .hasMessageContaining("period 3");
    }

    @Test
    void agentsWithoutBoundsTradeAsFarAsALineAllowsHoweverFar() {
        String job = """
            {'grid': {'buses': [{'id': 'a'}, {'id': 'b', 'load': 1}], 'lines': [{'id': 'l', 'from': 'a', 'to': 'b', 'susceptance': 1 %s}]},
             'agents': [{'id': 'seller', 'bus': 'a', 'cost': {'b': 1}}, {'id': 'buyer', 'bus': 'b', 'cost': {'b': 2}}]}""";
        assertThat(solve(job.formatted(", 'limit': 5000")).share("seller")).isCloseTo(5000, within(1e-8));
        assertThat(solve(job.formatted("")).notices()).extracting(Notice::code).containsExactly(Notice.Code.UNBOUNDED);
    }

    @Test
    void eachIslandBalancesByItself() {
        Task task = task("""
            {'grid': {'buses': [{'id': 1, 'load': 5}, {'id': 2, 'load': 15}, {'id': 3}]}, 'total': 40,
             'agents': [{'id': 'a', 'bus': 1, 'cost': {'a': 1}}, {'id': 'b', 'bus': 2, 'min': 0, 'max': 50, 'cost': {'b': 4}}]}""");
        Snapshot answer = Solver.solve(task).last();
        assertThat(answer.allocation()).containsExactly(new double[] {10, 30}, within(1e-11));
        assertThat(GridState.of((Dispatch) task.model(), answer.plan(), 0).busPrices())
                .containsExactly(new double[] {20, 4, 0}, within(1e-9));
        assertThat(answer.price()).isCloseTo(8, within(1e-9));
    }

    @Test
    void aScheduleWithNothingToDecideIsItsOwnAnswer() {
        assertThat(solve(
                                "{'totals': [3, 4], 'agents': [{'id': 'a', 'series': {'min': [3, 4], 'max': [3, 4]}, 'cost': {'b': 2}}]}")
                        .last()
                        .cost())
                .isEqualTo(14);
        assertThat(solve("{'totals': [0, 9], 'agents': [{'id': 'a', 'min': 0, 'max': 9, 'cost': {'b': 2}}]}")
                        .schedule("a"))
                .containsExactly(0, 9);
    }

    @Test
    void aRunThatGoesOnFromAnySnapshotReachesTheOptimumAndNeverGetsDearer() {
        Task task =
                task("{'totals': [9, 5, 7], 'agents': [{'id': 'a', 'min': 0, 'max': 9, 'rampDown': 1, 'cost': {'a': 1}}, {'id': 'b', 'min': 0, 'max': 9, 'cost': {'b': 12}}]}")
                        .withSnapshotEvery(1);
        List<Snapshot> first = new ArrayList<>();
        double optimum = Solver.solve(task, first::add).last().cost();
        assertThat(first).hasSizeGreaterThan(1).allSatisfy(stored -> {
            List<Snapshot> later = new ArrayList<>();
            Outcome outcome =
                    Run.resume(task, Resources.DEFAULT, stored, 1, 0, null).finish(later::add);
            assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
            assertThat(outcome.last().cost()).isCloseTo(optimum, within(1e-9 * optimum));
            assertThat(later)
                    .allMatch(
                            snapshot -> snapshot.cost() <= stored.cost() && snapshot.iteration() > stored.iteration());
        });
    }

    @Test
    void aRunThatIsStoppedEarlyHasNoSnapshotAndSaysSo() {
        Outcome outcome = Solver.solve(
                Jobs.read(Jobs.example("line-limits.json")).task().with(Stop.DEFAULT.withMaxIterations(0)));
        assertThat(outcome.hasSnapshot()).isFalse();
        assertThat(outcome.notices()).extracting(Notice::code).containsExactly(Notice.Code.NO_SAFE_POINT);
    }
}
