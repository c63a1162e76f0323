package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.Constraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.problem.Quadratic;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some agents store energy, and their levels stay within their capacities. */
public record Stores(List<UnitRules> rules) implements Constraint {
    /** The array of an answer whose one row has, by agent, the level that a cyclic store starts from. */
    public static final String START_LEVELS = "startLevels";

    /** The array of an answer that has, by period and agent, what a store spills of its inflow in an hour. */
    public static final String SPILLS = "spills";

    static double startLevel(Storage store, Answer answer, int agent) {
        return store.cyclic() && answer.arrays().containsKey(START_LEVELS)
                ? answer.array(START_LEVELS)[0][agent]
                : store.level();
    }

    static double spill(Answer answer, int period, int agent) {
        return answer.arrays().containsKey(SPILLS) ? answer.array(SPILLS)[period][agent] : 0;
    }

    /** Whether every store has a given level to start from, and neither leaks nor has an inflow. */
    public boolean arePlain() {
        return rules.stream().allMatch(Stores::isPlain);
    }

    public static boolean isPlain(UnitRules unit) {
        Storage store = unit.storage();
        return store == null
                || !(store.cyclic() || store.loss() > 0 || unit.series().inflow().length > 0);
    }

    @Override
    public String name() {
        return "storage";
    }

    @Override
    public void validate(Model job, Faults faults) {
        for (int i = 0; i < rules.size(); i++) {
            double[] prices = rules.get(i).series().b();
            if (rules.get(i).storage() != null
                    && job.agents().cost(i) instanceof Quadratic cost
                    && Arrays.stream(prices).min().orElse(cost.b()) < 0) {
                faults.add(
                        "/agents/" + i + (prices.length > 0 ? "/series/b" : "/cost/b"),
                        quote(job.agents().id(i))
                                + " is a store, whose b is paid on what it discharges; it must be 0 or more, or the cost is not convex");
            }
        }
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !IntStream.range(0, rules.size()).allMatch(i -> {
            Storage store = rules.get(i).storage();
            double[] levels = ((Dispatch) job).levels(i, answer);
            return store == null
                    || ((store.cyclic()
                                    ? Math.abs(levels[levels.length - 1] - startLevel(store, answer, i)) <= allowance
                                    : levels[levels.length - 1] >= store.finalLevel() - allowance)
                            && IntStream.range(0, levels.length)
                                    .allMatch(t -> spill(answer, t, i) >= 0
                                            && spill(answer, t, i)
                                                    <= rules.get(i).series().inflow(t))
                            && Arrays.stream(levels)
                                    .allMatch(level -> level >= -allowance && level <= store.capacity() + allowance));
        });
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        if (answer.arrays().containsKey(SPILLS)) {
            out.column(
                    SPILLS,
                    i -> rules.get(i).series().inflow().length == 0
                            ? null
                            : Stream.of(answer.array(SPILLS))
                                    .mapToDouble(period -> period[i])
                                    .toArray());
        }
        out.column("levels", i -> {
            Storage store = rules.get(i).storage();
            // A level must be fit to be sent back as the next job's, so rounding may not take it out of its range.
            return store == null
                    ? null
                    : Arrays.stream(((Dispatch) job).levels(i, answer))
                            .map(level -> Doubles.clip(
                                    answer.arrays().containsKey(Plan.ON_VERTEX)
                                            ? Doubles.tidy(level, store.capacity())
                                            : level,
                                    0,
                                    store.capacity()))
                            .toArray();
        });
    }
}
