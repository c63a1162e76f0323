package dev.allot.transmission;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.dispatch.Dispatch;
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
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OutagesTest {
    static Stream<String> cases() {
        return new String(SharedCases.bytes("outages.csv"), UTF_8).lines().skip(1);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aPublicCaseGetsItsCostOrItsLeastFactor(String line) {
        String[] known = line.split(",", -1);
        Outcome outcome = Solver.solve(Jobs.imported(
                        SharedCases.bytes(known[0]),
                        "outages",
                        "true",
                        "outageFactor",
                        known[1],
                        "exceptOutages",
                        known[4].replace(' ', ','))
                .task());
        if (known[2].equals("infeasible")) {
            assertThat(outcome.reason()).isEqualTo(StopReason.INFEASIBLE);
            assertThat(outcome.warnings().get(0)).contains("the loss of 'line");
            assertThat(Double.parseDouble(
                            outcome.warnings().get(0).replaceAll(".*can be met is ([\\d.]+)\\. .*", "$1")))
                    .isCloseTo(Double.parseDouble(known[3]), within(2e-6));
        } else {
            assertThat(outcome.last().cost()).isCloseTo(Double.parseDouble(known[2]), withinPercentage(1e-6));
        }
    }

    @Test
    void everyLineHoldsWhenEachIsReallyRemoved() {
        int binding = 0;
        for (long seed = 0; seed < 150; seed++) {
            Random random = new Random(seed * 7919);
            int size = 3 + random.nextInt(8);
            List<Bus> buses = IntStream.range(0, size)
                    .mapToObj(k -> new Bus("b" + k, 0).withLoads(random.nextInt(60), 1 + random.nextInt(60)))
                    .toList();
            List<Line> lines = new ArrayList<>();
            for (int k = 1; k < 2 * size - 2; k++) {
                int to = k < size ? k : 1 + random.nextInt(size - 1);
                lines.add(new Line(
                        "l" + k,
                        "b" + random.nextInt(to),
                        "b" + to,
                        100 + random.nextInt(900),
                        20 + random.nextInt(40)));
            }
            Grid grid = new Grid(buses, lines);
            Dispatch.Builder built = Dispatch.on(grid).constraint(new Outages(1.1, List.of()));
            buses.forEach(bus -> built.unit(
                    new Agent(bus.id(), 0, 200, Quadratic.linear(10 + random.nextInt(80))),
                    UnitRules.NONE.withBus(bus.id())));
            Map<String, Commitment> switching =
                    seed % 5 == 0 ? Map.of("b0", Commitment.FREE.withCosts(300, 0)) : Map.of();
            Dispatch job = (switching.isEmpty() ? built : built.constraint(new Commitments(switching))).build();
            Snapshot answer = Solver.solve(job).last();
            binding += answer.arrays().containsKey(Outages.PRICES) ? 1 : 0;
            for (Line lost : lines) {
                Grid rest = new Grid(
                        buses, lines.stream().filter(line -> !line.equals(lost)).toList());
                for (int t = 0; t < 2 && rest.islandCount() == 1; t++) {
                    double[] flows = rest.powerFlow().refinedFlows(job.injections(t, answer.answer()));
                    for (int k = 0; k < flows.length; k++) {
                        assertThat(Math.abs(flows[k]))
                                .as("seed %d", seed)
                                .isLessThanOrEqualTo(1.1 * rest.lines().get(k).max() + 1e-7);
                    }
                }
            }
        }
        assertThat(binding).isGreaterThan(50);
    }
}
