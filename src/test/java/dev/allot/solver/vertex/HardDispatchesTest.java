package dev.allot.solver.vertex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.GridState;
import dev.allot.dispatch.Plan;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import dev.allot.solver.Outcome;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.Client;
import dev.allot.testing.DispatchPromise;
import dev.allot.testing.Jobs;
import dev.allot.testing.LongSchedules;
import dev.allot.testing.SharedCases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class HardDispatchesTest {
    static Stream<Arguments> cases() {
        return Client.JSON
                .readTree(SharedCases.bytes("hard-dispatches.json"))
                .valueStream()
                .filter(one -> !one.has("redispatch"))
                .map(one -> Arguments.of(one.get("name").asString(), one));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void aHardCaseGetsItsCostAndPrices(String name, JsonNode expected) {
        Task task = Jobs.read(expected.get("job").toString()).task();
        Outcome outcome = Solver.solve(task);
        if (expected.path("cost").isString()) {
            assertThat(outcome.reason()).isEqualTo(StopReason.INFEASIBLE);
            assertThat(String.join(" ", outcome.warnings())).contains("finalLevel", "'bat'");
            return;
        }
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        Dispatch job = (Dispatch) task.model();
        Plan plan = outcome.last().plan();
        if (expected.has("cost")) {
            assertThat(outcome.last().cost()).isCloseTo(expected.get("cost").asDouble(), withinPercentage(1e-5));
        }
        if (expected.has("prices")) {
            assertThat(plan.prices())
                    .isEqualTo(expected.get("prices")
                            .valueStream()
                            .mapToDouble(JsonNode::asDouble)
                            .toArray());
        }
        if (job.grid() != null) {
            double[] prices = GridState.of(job, plan, 0).busPrices();
            expected.path("busPrices")
                    .properties()
                    .forEach(bus -> assertThat(prices[job.grid().position(bus.getKey())])
                            .isEqualTo(bus.getValue().asDouble()));
            assertThat(Arrays.stream(prices).max().orElseThrow())
                    .isLessThanOrEqualTo(name.equals("shed-advice") ? 2000 : 80);
        }
    }

    @Test
    void theLargestGridWithTightAnglesConverges() {
        Outcome outcome =
                Solver.solve(new SharedCases.Limited("hard-grids/pglib_opf_case8387_pegase__sad.m", "series", 0)
                        .request()
                        .task());
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        assertThat(outcome.last().cost()).isCloseTo(2597697.65, within(0.01));
    }

    /** Susceptances and limits span six decades. Each bus can shed its load, so there is always a plan. */
    private static Dispatch thin(long seed) {
        Random random = new Random(seed);
        int size = 3 + random.nextInt(25);
        List<Bus> buses = IntStream.range(0, size)
                .mapToObj(k -> new Bus("b" + k, 10 + 10 * random.nextInt(30)))
                .toList();
        List<Line> lines = new ArrayList<>();
        for (int k = 1; k < 2 * size - 1; k++) {
            int to = k < size ? k : 1 + random.nextInt(size - 1);
            lines.add(new Line(
                    "l" + k,
                    "b" + random.nextInt(to),
                    "b" + to,
                    Math.pow(10, 6 * random.nextDouble()),
                    Math.pow(10, 6 * random.nextDouble() - 3)));
        }
        Dispatch.Builder job = Dispatch.on(new Grid(buses, lines));
        for (Bus bus : buses) {
            UnitRules place = UnitRules.NONE.withBus(bus.id());
            job.unit(new Agent("shed " + bus.id(), 0, bus.load(), Quadratic.linear(1000)), place);
            job.unit(
                    new Agent(
                            bus.id(),
                            0,
                            500 * random.nextInt(2),
                            new Quadratic(seed % 2 * 0.01 * random.nextInt(2), 10 * random.nextInt(9), 0)),
                    place);
        }
        return job.build();
    }

    @Test
    void thinGridsConverge() {
        for (long seed = 0; seed < Long.getLong("seeds", 400); seed++) {
            Outcome outcome = Solver.solve(thin(seed));
            assertThat(outcome.reason())
                    .as("seed %d: %s", seed, outcome.warnings())
                    .isEqualTo(StopReason.CONVERGED);
            assertThat(outcome.last().gap()).as("seed %d", seed).isLessThan(1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLongScheduleHasASafePlanFromTheStartAndConverges(boolean curved) {
        List<Snapshot> snapshots = new ArrayList<>();
        Dispatch job = LongSchedules.hours(curved ? 400 : 8784, 30, curved);
        Outcome outcome = Solver.solve(Task.of(job), snapshots::add);
        assertThat(snapshots.get(0).iteration()).isZero();
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        assertThat(outcome.last().gap()).isLessThan(1e-9);
        DispatchPromise.assertSafe(
                job, snapshots.get(0).plan().schedule(), snapshots.get(0).cost());
        DispatchPromise.assertSafe(
                job, outcome.last().plan().schedule(), outcome.last().cost());
    }
}
