package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;

import dev.allot.job.store.Report;
import dev.allot.problem.Constraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.problem.Quadratic;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some agents store energy, and their levels stay within their capacities. */
public record Stores(List<UnitRules> rules) implements Constraint {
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
            double[] levels = ((Dispatch) job).levels(i, answer.shares());
            return store == null
                    || (levels[levels.length - 1] >= store.finalLevel() - allowance
                            && Arrays.stream(levels)
                                    .allMatch(level -> level >= -allowance && level <= store.capacity() + allowance));
        });
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        out.column("levels", i -> {
            Storage store = rules.get(i).storage();
            // A level must be fit to be sent back as the next job's, so rounding may not take it out of its range.
            return store == null
                    ? null
                    : Arrays.stream(((Dispatch) job).levels(i, answer.shares()))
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
