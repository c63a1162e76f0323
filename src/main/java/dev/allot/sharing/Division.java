package dev.allot.sharing;

import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Problem;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A total that is divided among the agents without a parent, then each group's share among its children, and so on down.
 * With a step, every share is a multiple of it.
 */
public final class Division implements Model {
    private final double total;
    private final AgentTable agents;
    private final SharingRules rules;
    private final Groups groups;
    private final List<Constraint> constraints;
    private final @Nullable Steps steps;
    private final double[] low;
    private final double[] high;
    private final double placed;
    private final @Nullable Problem plain;

    public Division(double total, List<Agent> agents, SharingRules rules) {
        this(total, AgentTable.of(agents), Map.of(), rules);
    }

    /** {@code parents} has the id of its group for each agent that is in one, by the agent's id. */
    public Division(double total, AgentTable agents, Map<String, String> parents, SharingRules rules) {
        this(total, agents, parents, rules, List.of());
    }

    /** {@code more} are constraints beyond those that the other parts state. */
    public Division(
            double total, AgentTable agents, Map<String, String> parents, SharingRules rules, List<Constraint> more) {
        this.total = total;
        this.agents = agents;
        this.rules = rules;
        new Faults().finite("total", total).throwIfAny();
        if (agents.size() == 0) {
            throw InvalidInputException.wrong("/agents", "there are no agents; give at least one");
        }
        groups = new Groups(agents, parents);
        constraints = constraintsOf(
                rules,
                groups.isFlat() ? null : i -> groups.parentOf(i) == Groups.TOP ? null : agents.id(groups.parentOf(i)),
                more);
        Faults faults = new Faults();
        more.forEach(constraint -> constraint.validate(this, faults));
        faults.throwIfAny();
        Double step = rules.step();
        steps = step == null ? null : new Steps(step);
        Caps caps = new Caps(agents, groups, steps, rules);
        low = caps.low;
        high = caps.high;
        placed = caps.place(total);
        plain = constraints.stream().allMatch(SharingConstraint.Placement.class::isInstance) ? flat() : null;
    }

    /** The constraints that these parts of a division state. {@code parents} is null without groups. */
    public static List<Constraint> constraintsOf(
            SharingRules rules, @Nullable IntFunction<@Nullable String> parents, List<Constraint> more) {
        Double step = rules.step();
        return Stream.concat(
                        Stream.<@Nullable Constraint>of(
                                        parents == null ? null : new SharingConstraint.GroupTree(parents),
                                        step == null ? null : new SharingConstraint.WholeSteps(step),
                                        new SharingConstraint.Placement(rules.totalMode(), rules.shortfall()))
                                .filter(Objects::nonNull),
                        more.stream())
                .toList();
    }

    private Problem flat() {
        if (!isShort(Groups.TOP, placed)) {
            return new Problem(placed, agents);
        }
        double fraction = placed / Sum.of(low);
        AgentTable.Builder scaled = new AgentTable.Builder(agents.size());
        for (int i = 0; i < low.length; i++) {
            scaled.add(new Agent(agents.id(i), fraction * low[i], fraction * low[i], agents.cost(i)));
        }
        return new Problem(placed, scaled.build());
    }

    /** Whether the minima of a group's children exceed an amount, so that they are scaled. */
    public boolean isShort(int group, double amount) {
        return rules.shortfall() == SharingRules.Shortfall.SCALE_MINIMA
                && Caps.exceeds(Caps.sum(low, groups, group, steps), amount, steps);
    }

    @Override
    public AgentTable agents() {
        return agents;
    }

    @Override
    public double total() {
        return total;
    }

    @Override
    public double placed() {
        return placed;
    }

    @Override
    public @Nullable Problem plain() {
        return plain;
    }

    @Override
    public List<Constraint> constraints() {
        return constraints;
    }

    @Override
    public @Nullable String breach(Constraint.Answer answer) {
        return !isFeasible(answer.shares()[0])
                ? "the total, a bound, the step or a group"
                : constraints.stream()
                        .filter(other -> !(other instanceof SharingConstraint) && other.isBrokenBy(this, answer, 0))
                        .map(Constraint::name)
                        .findFirst()
                        .orElse(null);
    }

    @Override
    public AgentTable firstPeriod(double[] shares) {
        return agents.select(IntStream.range(0, shares.length).toArray(), low, high);
    }

    public SharingRules rules() {
        return rules;
    }

    public Groups groups() {
        return groups;
    }

    public @Nullable Steps steps() {
        return steps;
    }

    /** The least that each agent gets unless minima are scaled. This and the next are shared: do not change them. */
    public double[] low() {
        return low;
    }

    public double[] high() {
        return high;
    }

    /** The promise: whole, within the bounds, and adding up at every level. */
    public boolean isFeasible(double[] x) {
        for (int group : groups.order()) {
            double amount = group == Groups.TOP ? placed : x[group];
            boolean isScaled = isShort(group, amount);
            double sizes = 0;
            for (int at = groups.first(group); at < groups.end(group); at++) {
                int i = groups.members()[at];
                if (!(x[i] >= (isScaled ? 0 : low[i]) && x[i] <= (isScaled ? low[i] : high[i]))
                        || (steps != null && steps.value(steps.count(x[i])) != x[i])) {
                    return false;
                }
                sizes += Math.abs(x[i]);
            }
            if (!(Math.abs(Caps.sum(x, groups, group, steps) - amount)
                    <= (steps == null ? Problem.SUM_TOLERANCE * sizes : 0))) {
                return false;
            }
        }
        return true;
    }

    /** Says where an allocation is below the minima, if anywhere. */
    public List<Notice> scalings(double[] x) {
        int[] scaled = IntStream.range(0, x.length).filter(i -> x[i] < low[i]).toArray();
        return scaled.length == 0
                ? List.of()
                : List.of(Notice.Code.MINIMA_SCALED.of(
                        "The minima exceed what there is, so it was divided in proportion to them. Below their min are "
                                + Text.someQuoted(agents.ids(scaled)) + ".",
                        agents.ids(scaled)));
    }
}
