package dev.allot.commitment;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.PeriodValues;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.problem.Sum;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * In each period, some agents together must be able to add a spinning reserve. The array is shared: do not change it.
 *
 * @param amounts one for each period; empty if none is asked for
 * @param holders the ids of the agents that count
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Reserves(double[] amounts, Set<String> holders) implements Constraint {
    /** The array of an answer whose one row has each period's reserve price. */
    public static final String PRICES = "reservePrices";

    public Reserves {
        holders = Set.copyOf(holders);
    }

    @Override
    public String name() {
        return "reserves";
    }

    @Override
    public String pointer() {
        return "/reserves";
    }

    public double amount(int period) {
        return amounts.length == 0 ? 0 : amounts[period];
    }

    public boolean isHeldBy(Model job, int agent) {
        return holders.contains(job.agents().id(agent));
    }

    @Override
    public void validate(Model job, Faults faults) {
        Dispatch dispatch = (Dispatch) job;
        if (amounts.length > 0 && amounts.length != dispatch.periods()) {
            faults.add(
                    "/reserves",
                    "there are " + amounts.length + " reserves for " + dispatch.periods()
                            + " periods; give one for each");
        }
        for (int t = 0; t < amounts.length; t++) {
            faults.check("reserves/" + t, amounts[t], amounts[t] >= 0, "0 or more");
        }
        if (holders.isEmpty() && Sum.of(amounts) > 0) {
            faults.add("/reserves", "no agent holds a reserve; set holdsReserve on those that can");
        }
        if (!holders.isEmpty() && !job.agents().positions().keySet().containsAll(holders)) {
            faults.add("/reserves", "some holders of the reserve are not agents; correct their ids");
        }
        for (int i = 0; i < job.agents().size(); i++) {
            if (isHeldBy(job, i)
                    && !dispatch.switches(i)
                    && dispatch.rules(i).series().max().length == 0
                    && Double.isInfinite(job.agents().max()[i])) {
                faults.add(
                        "/agents/" + i + "/max",
                        quote(job.agents().id(i)) + " holds a reserve, so it needs a finite max");
            }
        }
    }

    /** What an agent could add in each period: the way from its share up to its ceiling, or to the end of its ramp. */
    public double[] heldBy(Dispatch job, Answer answer, int agent) {
        double[] held = new double[job.periods()];
        if (!isHeldBy(job, agent)) {
            return held;
        }
        Commitment unit = Commitments.of(job, agent);
        UnitRules rules = job.rules(agent);
        double before = Objects.requireNonNullElse(rules.previous(), Double.POSITIVE_INFINITY);
        for (int t = 0; t < held.length; t++) {
            double top = Commitments.ceiling(job, unit, answer, t, agent);
            top = Commitments.wasOn(job, unit, answer, t, agent) ? Math.min(top, before + rules.rampUp()) : top;
            before = answer.shares()[t][agent];
            held[t] = job.isOn(answer, t, agent) ? Math.max(0, top - before) : 0;
        }
        return held;
    }

    /** What each period's reserve is missed by; below 0 where there is more. */
    public double[] missing(Dispatch job, Answer answer) {
        double[] missing =
                IntStream.range(0, job.periods()).mapToDouble(this::amount).toArray();
        for (int i = 0; i < job.agents().size(); i++) {
            double[] held = heldBy(job, answer, i);
            for (int t = 0; t < held.length; t++) {
                missing[t] -= held[t];
            }
        }
        return missing;
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !Arrays.stream(missing((Dispatch) job, answer)).allMatch(missing -> missing <= allowance);
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        out.column("reserve", i -> heldBy((Dispatch) job, answer, i));
        out.put(PRICES, answer.arrays().getOrDefault(PRICES, new double[1][((Dispatch) job).periods()])[0]);
    }

    @Override
    public long bytes(Model job) {
        return 100L * holders.size() + PeriodValues.VALUE_BYTES * amounts.length;
    }
}
