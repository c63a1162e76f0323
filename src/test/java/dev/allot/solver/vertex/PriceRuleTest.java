package dev.allot.solver.vertex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Agent;
import dev.allot.problem.Cost;
import dev.allot.problem.Notice;
import dev.allot.problem.Quadratic;
import dev.allot.solver.Outcome;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import dev.allot.testing.DispatchPromise;
import dev.allot.testing.Jobs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PriceRuleTest {
    private static final double SHRINK = 1e-5;

    private static Outcome solve(String job) {
        return Solver.solve(Jobs.read(Jobs.json(job)).task());
    }

    private static final String TWO_UNITS =
            "'agents':[{'id':'a','min':0,'max':100,'cost':{'b':10}},{'id':'b','min':0,'max':100,'cost':{'b':50}}]";

    @Test
    void onAStepAndAtTheBoundsThePriceIsAUnitsCost() {
        Outcome outcome = solve("{'totals':[100,150,200,0]," + TWO_UNITS + "}");
        assertThat(outcome.last().plan().prices()).containsExactly(10, 50, 50, 10);
        assertThat(outcome.notices()).extracting(Notice::code).containsExactly(Notice.Code.PRICES_NOT_UNIQUE);
        assertThat(outcome.warnings().get(0)).contains("periods 1, 3", "4");
        assertThat(solve("{'totals':[50,150]," + TWO_UNITS + "}").notices()).isEmpty();
    }

    /** In round numbers, so that units end on their bounds and lines on their limits all the time. */
    static Dispatch round(long seed) {
        Random random = new Random(seed);
        int periods = 1 + random.nextInt(4);
        int buses = random.nextInt(5);
        List<Line> lines = new ArrayList<>();
        for (int k = 1; k < 2 * buses - 1; k++) {
            int to = k < buses ? k : 1 + random.nextInt(buses - 1);
            lines.add(new Line("l" + k, "b" + random.nextInt(to), "b" + to, 1000, 10 + 10 * random.nextInt(4)));
        }
        Dispatch.Builder job = Dispatch.over(Horizon.hourly(
                random.ints(periods, 1, 6).mapToDouble(k -> 20 * k).toArray()));
        if (buses > 0) {
            job.grid(new Grid(
                    IntStream.range(0, buses)
                            .mapToObj(k -> new Bus("b" + k, k == 0 || random.nextBoolean() ? 10 : 0))
                            .toList(),
                    lines));
        }
        for (int i = 0; i < 6; i++) {
            UnitRules rules = UnitRules.NONE.withBus(buses == 0 ? null : "b" + (i == 0 ? 0 : random.nextInt(buses)));
            if (i == 5 && random.nextBoolean()) {
                job.unit(new Agent("a5", -10, 10, Quadratic.linear(0)), rules.withStorage(new Storage(20, 10)));
            } else {
                Cost cost =
                        new Quadratic(seed % 3 == 0 && random.nextBoolean() ? 0.25 : 0, 10 + 10 * random.nextInt(6), 0);
                job.unit(
                        new Agent("a" + i, 0, i == 0 ? 100 : 10 + 10 * random.nextInt(4), cost),
                        random.nextInt(3) == 0 ? rules.withRamps(10, 10) : rules);
            }
        }
        return job.build();
    }

    private static Dispatch scaled(Dispatch job, double factor) {
        return new Dispatch(
                Horizon.hourly(Arrays.stream(job.horizon().totals())
                        .map(total -> total * factor)
                        .toArray()),
                job.agents(),
                IntStream.range(0, job.agents().size()).mapToObj(job::rules).toList(),
                job.grid());
    }

    @Test
    void theLoadPaysWhatItsLastUnitCosts() {
        int open = 0;
        for (long seed = 0; seed < Long.getLong("seeds", 600); seed++) {
            Dispatch job = round(seed);
            Outcome outcome = DispatchPromise.solveChecked(Task.of(job));
            Outcome smaller = outcome.hasSnapshot() ? Solver.solve(scaled(job, 1 - SHRINK)) : outcome;
            if (smaller.hasSnapshot()) {
                double[] prices = outcome.last().plan().prices();
                double paid = IntStream.range(0, prices.length)
                        .mapToDouble(t -> prices[t] * job.horizon().totals()[t])
                        .sum();
                assertThat(paid)
                        .as("seed %d", seed)
                        .isCloseTo((outcome.last().cost() - smaller.last().cost()) / SHRINK, withinPercentage(0.01));
                open += outcome.notices().isEmpty() ? 0 : 1;
            }
        }
        assertThat(open).isGreaterThan(100);
    }

    @Test
    void pooledJobsInRoundNumbersEndOnAVertexWithRoundShares() {
        for (long seed = 1; seed < 900; seed += 3) {
            Dispatch job = round(seed);
            Outcome outcome = Solver.solve(job);
            if (job.grid() == null && outcome.hasSnapshot()) {
                assertThat(Stream.of(outcome.last().plan().schedule()).flatMapToDouble(Arrays::stream))
                        .as("seed %d", seed)
                        .allMatch(x -> x == Math.rint(x));
            }
        }
    }

    @Test
    void parallelLinesAreSaidToBindTogether() {
        Outcome outcome = solve("""
                {'agents':[{'id':'a','min':0,'max':200,'cost':{'b':10},'bus':'1'},{'id':'b','min':0,'max':200,'cost':{'b':50},'bus':'2'}],
                 'grid':{'buses':[{'id':'1'},{'id':'2','load':150}],'lines':[
                  {'id':'x','from':'1','to':'2','susceptance':1000,'limit':60},{'id':'y','from':'1','to':'2','susceptance':1000,'limit':60}]}}""");
        assertThat(outcome.notices()).extracting(Notice::code).containsExactly(Notice.Code.LINES_BIND_TOGETHER);
        assertThat(outcome.warnings().get(0)).contains("'x'", "'y'");
    }
}
