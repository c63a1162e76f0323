package dev.allot.commitment;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Switching;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some agents are switched on and off, each by its own rules. The keys are their ids. */
public record Commitments(Map<String, Commitment> units) implements Switching {
    /** Proving the last digits can take hours, and is worth less than the errors in the data. */
    private static final double TOLERANCE = 1e-3;

    public Commitments {
        units = Map.copyOf(units);
    }

    /** An agent's rules in a job; null if it is always on. */
    public static @Nullable Commitment of(Dispatch job, int agent) {
        return job.switches(agent)
                ? job.constraint(Commitments.class)
                        .orElseThrow()
                        .units
                        .get(job.agents().id(agent))
                : null;
    }

    /** The most that an agent may give in a period in which it is on, by its max and its start and stop limits. */
    public static double ceiling(Dispatch job, @Nullable Commitment unit, Answer answer, int t, int agent) {
        double ceiling = job.reach().max(t, agent);
        if (unit != null && !wasOn(job, unit, answer, t, agent)) {
            ceiling = Math.min(ceiling, unit.startLimit());
        }
        return unit != null && t + 1 < job.periods() && !job.isOn(answer, t + 1, agent)
                ? Math.min(ceiling, unit.stopLimit())
                : ceiling;
    }

    /** Whether an agent is on in the period before this one. */
    public static boolean wasOn(Dispatch job, @Nullable Commitment unit, Answer answer, int t, int agent) {
        return unit == null || (t == 0 ? unit.startsOn(job.rules(agent)) : job.isOn(answer, t - 1, agent));
    }

    @Override
    public String name() {
        return "on/off decisions";
    }

    @Override
    public double defaultTolerance() {
        return TOLERANCE;
    }

    @Override
    public boolean switches(String agent) {
        return units.containsKey(agent);
    }

    @Override
    public boolean startsOn(String agent, UnitRules rules) {
        return Objects.requireNonNull(units.get(agent)).startsOn(rules);
    }

    @Override
    public void validate(Model job, Faults faults) {
        Map<String, Integer> positions = job.agents().positions();
        new TreeSet<>(units.keySet())
                .stream()
                        .filter(id -> !positions.containsKey(id))
                        .forEach(id -> faults.add(
                                "/agents", quote(id) + " has a commitment, but is not an agent; correct the id"));
        for (int i = 0; i < job.agents().size(); i++) {
            Commitment unit = units.get(job.agents().id(i));
            if (unit != null) {
                validate((Dispatch) job, i, unit, faults);
            }
        }
    }

    private static void validate(Dispatch job, int i, Commitment unit, Faults faults) {
        String place = "/agents/" + i;
        String id = quote(job.agents().id(i));
        UnitRules rules = job.rules(i);
        double[] mins = rules.series().min().length > 0
                ? rules.series().min()
                : new double[] {job.agents().min()[i]};
        double[] maxes = rules.series().max().length > 0
                ? rules.series().max()
                : new double[] {job.agents().max()[i]};
        if (!Double.isFinite(maxes[0])) {
            faults.add(place + "/max", id + " can be switched, so it needs a finite max");
        }
        if (!Double.isFinite(mins[0])) {
            faults.add(place + "/min", id + " can be switched, so it needs a min; give 0 if it can run that low");
        }
        if (rules.storage() != null) {
            faults.add(place + "/commitment", id + " is a store, which is never off; remove its commitment");
        }
        Double previous = rules.previous();
        if (previous != null
                && (unit.startsOn(rules)
                        ? previous == 0
                                && Math.min(
                                                mins[0],
                                                job.agents().min()[i] > Double.NEGATIVE_INFINITY
                                                        ? job.agents().min()[i]
                                                        : mins[0])
                                        > 0
                        : previous != 0)) {
            faults.add(
                    place + "/previous",
                    "previous of " + id + " is " + show(previous) + ", but its commitment says that it is "
                            + (previous == 0 ? "on" : "off") + "; correct one of the two");
        }
        if (unit.mustRun() && !unit.startsOn(rules) && unit.since() < unit.minDown()) {
            faults.add(
                    place + "/commitment/mustRun",
                    id + " must run, but has been off for only " + unit.since() + " of its minDown of " + unit.minDown()
                            + " periods; correct one of them");
        }
    }

    /** The agents whose start limit is below their min in every period. */
    public static List<String> unableToStart(Dispatch job) {
        return IntStream.range(0, job.agents().size())
                .filter(i -> {
                    Commitment unit = of(job, i);
                    return unit != null
                            && IntStream.range(0, job.periods())
                                    .allMatch(
                                            t -> unit.startLimit() < job.reach().min(t, i));
                })
                .mapToObj(job.agents()::id)
                .toList();
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return IntStream.range(0, job.agents().size()).anyMatch(i -> {
            Commitment unit = units.get(job.agents().id(i));
            return unit != null && isBrokenBy((Dispatch) job, i, unit, answer, allowance);
        });
    }

    private static boolean isBrokenBy(Dispatch job, int i, Commitment unit, Answer answer, double allowance) {
        boolean wasOn = unit.startsOn(job.rules(i));
        long since = unit.since();
        double before = Objects.requireNonNullElse(job.rules(i).previous(), Double.NEGATIVE_INFINITY);
        for (int t = 0; t < job.periods(); t++) {
            boolean isOn = job.isOn(answer, t, i);
            double share = answer.shares()[t][i];
            if ((unit.mustRun() && !isOn)
                    || (isOn != wasOn
                            && (since < (wasOn ? unit.minUp() : unit.minDown())
                                    || (isOn
                                            ? share > unit.startLimit() + allowance
                                            : before > unit.stopLimit() + allowance)))) {
                return true;
            }
            since = isOn == wasOn ? since + 1 : 1;
            wasOn = isOn;
            before = share;
        }
        return false;
    }

    @Override
    public double addedCost(Model job, Answer answer, int agent) {
        return eventCost((Dispatch) job, answer, agent, true) + eventCost((Dispatch) job, answer, agent, false);
    }

    /** What an agent's starts cost together, or its stops. */
    private double eventCost(Dispatch job, Answer answer, int i, boolean ofStarts) {
        Commitment unit = units.get(job.agents().id(i));
        if (unit == null) {
            return 0;
        }
        double cost = 0;
        boolean wasOn = unit.startsOn(job.rules(i));
        long since = unit.since();
        for (int t = 0; t < job.periods(); t++) {
            boolean isOn = job.isOn(answer, t, i);
            if (isOn != wasOn && isOn == ofStarts) {
                cost += isOn ? unit.startCost(since) : unit.stopCost();
            }
            since = isOn == wasOn ? since + 1 : 1;
            wasOn = isOn;
        }
        return cost;
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        Dispatch dispatch = (Dispatch) job;
        out.column("on", i -> {
            boolean[] on = new boolean[dispatch.periods()];
            IntStream.range(0, on.length).forEach(t -> on[t] = dispatch.isOn(answer, t, i));
            return on;
        });
        out.column("startCost", i -> eventCost(dispatch, answer, i, true));
        out.column("stopCost", i -> eventCost(dispatch, answer, i, false));
    }

    @Override
    public long bytes(Model job) {
        return units.values().stream()
                        .mapToLong(unit -> 400 + 100L * unit.startCosts().size())
                        .sum()
                + 24L * ((Dispatch) job).periods() * job.agents().size();
    }
}
