package dev.allot.solver.decisions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Quadratic;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Stop;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.DispatchPromise;
import dev.allot.testing.Fleets;
import dev.allot.testing.Jobs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionsTest {
    private static Outcome solve(String job) {
        return Solver.solve(Jobs.read(Jobs.json(job)).task());
    }

    private static final String BACKUP = "{'id':'dear','min':0,'max':200,'cost':{'b':100}}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        'minUp':9                            | [50,50,0]  | 10000
        'minUp':9                            | [0,0,50]   | 500
        'minDown':9                          | [50,0,50]  | 5500
        'startLimit':30                      | [50,50,50] | 3300
        'stopLimit':30,'on':true             | [50,50,0]  | 2800
        'on':false,'since':1,'minDown':3     | [50,50,50] | 10500
        'startCost':100,'stopCost':7         | [50,0,50]  | 1207
        'startCosts':[{'after':1,'cost':5},{'after':2,'cost':900}] | [50,0,50] | 1905
        """)
    void theEdgesOfTheHorizonAndOfARun(String rules, String totals, double cost) {
        Outcome outcome =
                solve("{'totals':" + totals + ",'agents':[{'id':'u','min':20,'max':60,'cost':{'b':10},'commitment':{"
                        + rules + "}}," + BACKUP + "]}");
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        assertThat(outcome.last().cost()).isEqualTo(cost);
    }

    /** Tries every pattern of decisions, each as a schedule with series that an independent simplex method solves. */
    private static double byEnumeration(Dispatch job, List<Commitment> units) {
        int periods = job.periods();
        double best = Double.NaN;
        for (int pattern = 0; pattern < 1 << (units.size() * periods); pattern++) {
            Dispatch.Builder fixed = Dispatch.over(job.horizon());
            double extra = 0;
            for (int i = 0; i < job.agents().size(); i++) {
                Agent agent = job.agents().get(i);
                double[] min = new double[periods];
                double[] max = new double[periods];
                boolean was = i < units.size() && units.get(i).on();
                long since = i < units.size() ? units.get(i).since() : 0;
                for (int t = 0; t < periods && i < units.size(); t++) {
                    Commitment unit = units.get(i);
                    boolean on = (pattern >> (i * periods + t) & 1) == 1;
                    boolean stops = t + 1 < periods && (pattern >> (i * periods + t + 1) & 1) == 0;
                    min[t] = on ? agent.min() : 0;
                    max[t] = on
                            ? Math.min(
                                    agent.max(),
                                    Math.min(was ? 1e9 : unit.startLimit(), stops ? unit.stopLimit() : 1e9))
                            : 0;
                    extra += on == was
                            ? 0
                            : since < (was ? unit.minUp() : unit.minDown())
                                    ? Double.NaN
                                    : on ? unit.startCost(since) : unit.stopCost();
                    extra += on ? agent.cost().value(0) : 0;
                    since = on == was ? since + 1 : 1;
                    was = on;
                }
                fixed.unit(
                        new Agent(
                                agent.id(),
                                agent.min(),
                                agent.max(),
                                Quadratic.linear(agent.cost().slope(0))),
                        i < units.size()
                                ? UnitRules.NONE.withSeries(
                                        Series.NONE.withMin(min).withMax(max))
                                : job.rules(i));
            }
            try {
                double cost = Double.isNaN(extra) ? extra : extra + dev.allot.testing.Simplex.optimum(fixed.build());
                best = cost < best || Double.isNaN(best) ? cost : best;
            } catch (InvalidInputException plainlyInfeasible) {
                // This pattern cannot meet some total.
            }
        }
        return best;
    }

    @Test
    void smallJobsEndAtTheOptimumOfAllPatternsOrAreProvedInfeasible() {
        int infeasible = 0;
        for (long seed = 0; seed < 120; seed++) {
            Random random = new Random(seed * 7919);
            Dispatch.Builder built = Dispatch.over(
                    Horizon.hourly(random.ints(4, 1, 9).mapToDouble(k -> 10 * k).toArray()));
            Map<String, Commitment> units = new LinkedHashMap<>();
            for (int i = 0; i < 2; i++) {
                built.unit(new Agent(
                        "u" + i,
                        10 + 10 * random.nextInt(3),
                        60,
                        new Quadratic(0, 10 + random.nextInt(30), 50 * random.nextInt(5))));
                units.put(
                        "u" + i,
                        Commitment.FREE
                                .withMinimumTimes(1 + random.nextInt(3), 1 + random.nextInt(3))
                                .withState(random.nextBoolean(), 1 + random.nextInt(3))
                                .withCosts(
                                        List.of(
                                                new Commitment.StartCost(1, 100),
                                                new Commitment.StartCost(3, 100 * random.nextInt(6))),
                                        20 * random.nextInt(2))
                                .withLimits(30 + 10 * random.nextInt(4), 30 + 10 * random.nextInt(4)));
            }
            built.unit(
                    new Agent("peak", 0, 10 + 20 * random.nextInt(3), Quadratic.linear(60)),
                    UnitRules.NONE.withRamps(20, 20));
            built.unit(
                    new Agent("store", -10, 10, Quadratic.linear(1)),
                    UnitRules.NONE.withStorage(new Storage(10 * random.nextInt(3), 0)));
            Dispatch job = built.constraint(new Commitments(units)).build();
            double optimum = byEnumeration(job, List.copyOf(units.values()));
            Outcome outcome = Solver.solve(Task.of(job).with(Stop.DEFAULT));
            assertThat(outcome.reason())
                    .as("seed %d", seed)
                    .isEqualTo(Double.isNaN(optimum) ? StopReason.INFEASIBLE : StopReason.CONVERGED);
            if (outcome.hasSnapshot()) {
                assertThat(outcome.last().cost()).as("seed %d", seed).isCloseTo(optimum, withinPercentage(2e-4));
            } else {
                infeasible++;
            }
        }
        assertThat(infeasible).isGreaterThan(3);
    }

    @Test
    void aBatteryAgainstNegativePricesEndsWithAProvedOptimum() {
        for (long seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            double[] prices = IntStream.range(0, 96)
                    .mapToDouble(t -> Math.rint(
                            t >= 32 && t < 64 ? -5 - 60 * random.nextDouble() : 40 + 80 * random.nextDouble()))
                    .toArray();
            Outcome outcome = DispatchPromise.solveChecked(Task.of(
                            Dispatch.over(Horizon.hourly(new double[96]).withPeriodMinutes(15))
                                    .unit(
                                            new Agent("market", -50, 50, Quadratic.linear(0)),
                                            UnitRules.NONE.withSeries(Series.NONE.withB(prices)))
                                    .unit(
                                            new Agent("battery", -10, 10, Quadratic.linear(0)),
                                            UnitRules.NONE.withStorage(new Storage(20, 10).withEfficiencies(0.9, 0.93)))
                                    .build())
                    .with(Stop.DEFAULT.withMaxIterations(40)));
            assertThat(outcome.reason()).as("seed %d", seed).isEqualTo(StopReason.CONVERGED);
        }
    }

    @Test
    void aReserveWithoutDecisionsHasAPrice() {
        Outcome outcome = solve(
                "{'total':90,'reserves':[30],'agents':[{'id':'a','min':0,'max':100,'cost':{'b':10},'holdsReserve':true},"
                        + BACKUP + "]}");
        assertThat(outcome.last().allocation()).containsExactly(70, 20);
        assertThat(outcome.last().answer().array(Reserves.PRICES)[0]).containsExactly(90);
    }

    @Test
    void anInfeasibleJobNamesItsPeriods() {
        String unit = "'agents':[{'id':'u','min':20,'max':60,'cost':{'b':10},'holdsReserve':true,'commitment':{}}]}";
        Outcome reserve = solve("{'totals':[30,50],'reserves':[0,30]," + unit);
        assertThat(reserve.reason()).isEqualTo(StopReason.INFEASIBLE);
        assertThat(reserve.warnings().get(0)).contains("in period 2").doesNotContain("period 1");
        assertThat(solve("{'totals':[30,5]," + unit).warnings().get(0)).contains("of 5 in period 2");
    }

    @Test
    void threadsChangeNoResult() {
        Task task = Task.of(Fleets.day(240, 24)).with(Stop.DEFAULT.withTolerance(0.01));
        Snapshot alone = Solver.solve(task).last();
        Snapshot shared =
                new Run(task, Resources.DEFAULT.withThreads(() -> 3)).finish().last();
        assertThat(shared.plan().schedule()).isDeepEqualTo(alone.plan().schedule());
        assertThat(shared.lowerBound()).isEqualTo(alone.lowerBound());
    }
}
