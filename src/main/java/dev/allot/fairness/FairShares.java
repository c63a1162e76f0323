package dev.allot.fairness;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.problem.Share;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.sharing.Division;
import dev.allot.sharing.Groups;
import dev.allot.sharing.SharingRules;
import dev.allot.sharing.Steps;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A division among agents with {@code share} costs that has priorities, least movement or several resources. */
public final class FairShares implements Model {
    /** A sum within this fraction of a limit meets it. */
    public static final double ROUNDING = 1e-12;

    /** The methods for several resources follow the tree by recursion. */
    private static final int DEEPEST = 200;

    private static final double[] NONE = {};

    private final double total;
    private final AgentTable agents;
    private final SharingRules rules;
    private final Groups groups;
    private final @Nullable Steps steps;
    private final List<Constraint> constraints;
    private final List<String> resources;
    private final double[] low;
    private final double[] high;
    private final double[] previous;
    private final long[] priorities;
    private final boolean[] isFrozen;
    private final boolean[] isWeightless;
    private final double placed;

    // By agent and resource. The last row of the limits is the job's own.
    private final double[][] needs;
    private final double[][] guaranteed;
    private final double[][] limits;

    /**
     * @param total 0 with several resources
     * @param parents the id of its group for each agent that is in one
     * @param more some of the {@link FairnessConstraint}s
     */
    public FairShares(
            double total, AgentTable agents, Map<String, String> parents, SharingRules rules, List<Constraint> more) {
        this.total = total;
        this.agents = agents;
        this.rules = rules;
        int size = agents.size();
        if (size == 0) {
            throw InvalidInputException.wrong("/agents", "there are no agents; give at least one");
        }
        groups = new Groups(agents, parents);
        Double step = rules.step();
        steps = step == null ? null : new Steps(step);
        constraints = Division.constraintsOf(
                rules,
                groups.isFlat() ? null : i -> groups.parentOf(i) == Groups.TOP ? null : agents.id(groups.parentOf(i)),
                more);
        Optional<FairnessConstraint.Cluster> cluster = constraint(FairnessConstraint.Cluster.class);
        resources =
                cluster.map(given -> List.copyOf(given.resources().keySet())).orElse(List.of());
        low = new double[size];
        high = new double[size];
        previous = new double[size];
        priorities = new long[size];
        isFrozen = new boolean[size];
        isWeightless = new boolean[size];
        needs = new double[size][];
        guaranteed = new double[size][];
        limits = new double[size + 1][];
        Faults faults = new Faults().check("total", total, total >= 0, "0 or more");
        readAgents(faults);
        cluster.ifPresent(given -> readCluster(given, faults));
        constraint(FairnessConstraint.LeastMovement.class).ifPresent(movement -> readPrevious(movement, faults));
        faults.throwIfAny();
        placed = cluster.isPresent() ? 0 : place();
    }

    private void readAgents(Faults faults) {
        Map<String, Long> tiers = constraint(FairnessConstraint.Priorities.class)
                .map(FairnessConstraint.Priorities::tiers)
                .orElse(Map.of());
        for (int i = 0; i < low.length; i++) {
            if (!(agents.cost(i) instanceof Share share)) {
                faults.add(
                        "/agents/" + i + "/cost/type",
                        quote(agents.id(i))
                                + " needs a cost of type share, as all agents do with resources, priorities or keepWithin");
                continue;
            }
            if (!(agents.statedMin(i) >= 0 && agents.statedMax(i) >= 0)) {
                faults.add("/agents/" + i + "/min", "the bounds of " + quote(agents.id(i)) + " must be 0 or more");
            }
            Long tier = tiers.get(agents.id(i));
            priorities[i] = tier == null ? 0 : tier;
            isWeightless[i] = share.weight() == 0;
            isFrozen[i] = isWeightless[i] && tier == null;
            high[i] = Math.min(agents.statedMax(i), share.demand());
            high[i] = steps == null ? high[i] : steps.value(steps.countBelow(high[i]));
            low[i] = Math.min(
                    high[i], steps == null ? agents.statedMin(i) : steps.value(steps.countAbove(agents.statedMin(i))));
            high[i] = isFrozen[i] && !groups.isGroup(i) ? low[i] : high[i];
        }
    }

    private void readPrevious(FairnessConstraint.LeastMovement movement, Faults faults) {
        if (steps == null || !resources.isEmpty()) {
            faults.add(
                    "/keepWithin",
                    steps == null
                            ? "keepWithin counts steps; add a step"
                            : "keepWithin does not go with resources; remove one");
            return;
        }
        for (int i = 0; i < low.length; i++) {
            Double given = movement.previous().get(agents.id(i));
            previous[i] = given == null ? 0 : given;
            if (given != null
                    && (groups.isGroup(i)
                            || given < 0
                            || Math.abs(steps.value(steps.count(given)) - given) > 2 * Math.ulp(given))) {
                faults.add(
                        "/agents/" + i + "/previous",
                        groups.isGroup(i)
                                ? quote(agents.id(i)) + " is a group, whose previous is that of its children; remove it"
                                : "previous of " + quote(agents.id(i)) + " is " + show(given)
                                        + "; it must be a multiple of the step, and 0 or more");
            }
        }
    }

    private void readCluster(FairnessConstraint.Cluster cluster, Faults faults) {
        if (resources.isEmpty() || resources.size() > FairnessConstraint.Cluster.MOST_RESOURCES) {
            throw InvalidInputException.wrong(
                    "/resources",
                    "there are " + resources.size() + " resources; give 1 to "
                            + FairnessConstraint.Cluster.MOST_RESOURCES);
        }
        limits[low.length] = amounts(cluster.resources(), 0, () -> "/resources", faults);
        int[] depths = new int[low.length];
        for (int k = 1; k < groups.order().length; k++) {
            int group = groups.order()[k];
            depths[group] = groups.parentOf(group) == Groups.TOP ? 1 : depths[groups.parentOf(group)] + 1;
            if (depths[group] == DEEPEST + 1) {
                faults.add(
                        "/agents/" + group + "/parent",
                        "with resources, groups may be nested " + DEEPEST + " deep; flatten the tree");
            }
        }
        for (int i = 0; i < low.length; i++) {
            readTasks(i, cluster, faults);
        }
        faults.throwIfAny();
        for (int i = 0; i < low.length; i++) {
            for (int group = groups.parentOf(i);
                    group != Groups.TOP && needs[i].length > 0;
                    group = groups.parentOf(group)) {
                for (int r = 0; r < guaranteed[group].length; r++) {
                    if (needs[i][r] > 0 && Double.isInfinite(guaranteed[group][r])) {
                        throw InvalidInputException.wrong(
                                "/agents/" + group + "/guaranteed",
                                "guaranteed of " + quote(agents.id(group)) + " omits " + quote(resources.get(r))
                                        + ", which " + quote(agents.id(i)) + " needs; add it");
                    }
                }
            }
        }
    }

    private void readTasks(int i, FairnessConstraint.Cluster cluster, Faults faults) {
        String id = agents.id(i);
        needs[i] = amounts(cluster.needs().get(id), 0, () -> "/agents/" + i + "/needs", faults);
        guaranteed[i] = amounts(
                cluster.guaranteed().get(id), Double.POSITIVE_INFINITY, () -> "/agents/" + i + "/guaranteed", faults);
        limits[i] =
                amounts(cluster.limits().get(id), Double.POSITIVE_INFINITY, () -> "/agents/" + i + "/limits", faults);
        if (groups.isGroup(i)
                && (needs[i].length > 0
                        || agents.statedMin(i) != 0
                        || Double.isFinite(high[i])
                        || (agents.cost(i) instanceof Share share && share.guarantee() != 0))) {
            faults.add(
                    "/agents/" + i + (needs[i].length > 0 ? "/needs" : ""),
                    quote(id)
                            + " is a group, which has no tasks of its own; use guaranteed and limits in place of needs, min, max, demand and guarantee");
        } else if (!groups.isGroup(i) && guaranteed[i].length + limits[i].length > 0) {
            faults.add(
                    "/agents/" + i + (limits[i].length > 0 ? "/limits" : "/guaranteed"),
                    quote(id) + " is no group, so its bounds count tasks; use max, demand or guarantee");
        } else if (!groups.isGroup(i) && !(Sum.ofSizes(needs[i]) > 0)) {
            faults.add("/agents/" + i + "/needs", quote(id) + " needs nothing; say what one of its tasks uses");
        }
    }

    private double[] amounts(
            @Nullable Map<String, Double> given, double otherwise, Supplier<String> place, Faults faults) {
        if (given == null || given.isEmpty()) {
            return NONE;
        }
        double[] amounts = new double[resources.size()];
        Arrays.fill(amounts, otherwise);
        given.forEach((name, amount) -> {
            int r = resources.indexOf(name);
            if (r < 0 || !(amount >= 0 && Faults.isUsable(amount))) {
                faults.add(
                        place.get() + "/" + name.replace("~", "~0").replace("/", "~1"),
                        r < 0
                                ? quote(name) + " is not among the resources, which are " + Text.someQuoted(resources)
                                : "the amount is " + show(amount) + "; it must be 0 or more");
            } else {
                amounts[r] = amount;
            }
        });
        return amounts;
    }

    /** Brings each group's bounds within its children's, and gives what is placed of the total. */
    private double place() {
        for (int k = groups.order().length - 1; k > 0; k--) {
            int group = groups.order()[k];
            high[group] = Math.min(high[group], sum(high, group));
            low[group] = Math.min(Math.max(low[group], sum(low, group)), high[group]);
            high[group] = isFrozen[group] ? low[group] : high[group];
            previous[group] = sum(previous, group);
            refuseShortfall("/agents/" + group, group, high[group]);
        }
        double most = Math.min(total, sum(high, Groups.TOP));
        double amount = steps == null ? most : steps.value(steps.countBelow(most + 2 * Math.ulp(most)));
        if (steps != null && steps.count(amount) > Steps.MOST) {
            throw InvalidInputException.wrong(
                    "/step", "the total is more than " + show(Steps.MOST) + " steps; use a larger step");
        }
        if (rules.totalMode() == SharingRules.TotalMode.EXACTLY && total - amount > ROUNDING / 4 * total) {
            throw InvalidInputException.wrong(
                    "/total",
                    "total is " + show(total) + ", and only " + show(amount)
                            + " can be placed; lower it, raise a max or demand, or set totalMode to up-to");
        }
        refuseShortfall("/total", Groups.TOP, amount);
        return amount;
    }

    private void refuseShortfall(String pointer, int group, double amount) {
        if (rules.shortfall() == SharingRules.Shortfall.REFUSE && isShort(group, amount)) {
            throw InvalidInputException.wrong(
                    pointer,
                    "the minima add up to " + show(sum(low, group)) + ", and there is only " + show(amount)
                            + "; lower a min, or set shortfall to scale-minima");
        }
    }

    /** With one total, whether the minima of a group's children exceed an amount. */
    public boolean isShort(int group, double amount) {
        return sum(low, group) - amount > (steps == null ? ROUNDING / 4 * amount : 0);
    }

    /** Over a group's children; with steps by their counts, which is exact. */
    public double sum(double[] values, int group) {
        Sum sum = new Sum();
        for (int at = groups.first(group); at < groups.end(group); at++) {
            double value = values[groups.members()[at]];
            if (Double.isInfinite(value)) {
                return value;
            }
            sum.add(steps == null ? value : steps.count(value));
        }
        return steps == null ? sum.value() : steps.value(sum.value());
    }

    /** What some shares use, by agent and resource. The last row is the whole job's. */
    public double[][] uses(double[] shares) {
        double[][] uses = groupUses(shares);
        for (int i = 0; i < shares.length; i++) {
            double share = shares[i];
            uses[i] = groups.isGroup(i)
                    ? uses[i]
                    : Arrays.stream(needs[i]).map(need -> share * need).toArray();
        }
        return uses;
    }

    /** The same with empty rows for the leaves, which are most of the work. */
    public double[][] groupUses(double[] shares) {
        double[][] uses = new double[shares.length + 1][];
        Arrays.fill(uses, NONE);
        for (int k = groups.order().length - 1; k >= 0; k--) {
            int group = groups.order()[k];
            double[] own = new double[resources.size()];
            for (int r = 0; r < own.length; r++) {
                Sum sum = new Sum();
                for (int at = groups.first(group); at < groups.end(group); at++) {
                    int i = groups.members()[at];
                    sum.add(groups.isGroup(i) ? uses[i][r] : shares[i] * needs[i][r]);
                }
                own[r] = sum.value();
            }
            uses[group == Groups.TOP ? shares.length : group] = own;
        }
        return uses;
    }

    @Override
    public @Nullable String breach(Constraint.Answer answer) {
        double[] x = answer.shares()[0];
        boolean mayScale = rules.shortfall() == SharingRules.Shortfall.SCALE_MINIMA;
        for (int i = 0; i < x.length; i++) {
            if (!(x[i] >= (mayScale ? 0 : low[i] * (1 - (steps == null ? ROUNDING : 0))) && x[i] <= high[i])
                    || (steps != null && steps.value(steps.count(x[i])) != x[i])) {
                return "a bound or the step";
            }
        }
        double[][] uses = resources.isEmpty() ? new double[0][] : groupUses(x);
        for (int group : groups.order()) {
            double sum = sum(x, group);
            if ((group != Groups.TOP || resources.isEmpty())
                    && !(Math.abs(sum - (group == Groups.TOP ? placed : x[group]))
                            <= (steps == null ? ROUNDING * sum : 0))) {
                return "the total or a group";
            }
            for (int r = 0; r < resources.size() && limits(group).length > 0; r++) {
                if (!(uses[group == Groups.TOP ? x.length : group][r] <= limits(group)[r] * (1 + ROUNDING))) {
                    return "a limit on " + resources.get(r);
                }
            }
        }
        return null;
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
        return null;
    }

    @Override
    public List<Constraint> constraints() {
        return constraints;
    }

    @Override
    public AgentTable firstPeriod(double[] shares) {
        return agents.select(IntStream.range(0, shares.length).toArray(), low, high);
    }

    /** With several resources nothing is minimized, so there are no costs. */
    @Override
    public double costOf(int agent, Constraint.Answer answer) {
        return resources.isEmpty() ? agents.cost(agent).value(answer.shares()[0][agent]) : 0;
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

    /** Empty with one total. */
    public List<String> resources() {
        return resources;
    }

    public double low(int agent) {
        return low[agent];
    }

    public double high(int agent) {
        return high[agent];
    }

    public double previous(int agent) {
        return previous[agent];
    }

    public Share share(int agent) {
        return (Share) agents.cost(agent);
    }

    /** Agents of weight 0 share what is left in their tier equally. */
    public double weight(int agent) {
        return share(agent).weight() == 0 ? 1 : share(agent).weight();
    }

    /** Whether it has weight 0 and no priority, and so stays at its min. */
    public boolean isFrozen(int agent) {
        return isFrozen[agent];
    }

    /** Below 0 if the first agent is served before the second, and 0 within a tier. */
    public int compareTiers(int one, int other) {
        return priorities[one] != priorities[other]
                ? Long.compare(priorities[other], priorities[one])
                : Boolean.compare(isWeightless[one], isWeightless[other]);
    }

    /** A group's children, tier by tier, and within a tier as the job lists them. */
    public List<int[]> tiers(int group) {
        Map<Integer, IntStream.Builder> tiers = new TreeMap<>(this::compareTiers);
        IntStream.Builder tier = null;
        for (int at = groups.first(group); at < groups.end(group); at++) {
            int member = groups.members()[at];
            if (tier == null || compareTiers(member, groups.members()[at - 1]) != 0) {
                tier = tiers.computeIfAbsent(member, first -> IntStream.builder());
            }
            tier.add(member);
        }
        return tiers.values().stream().map(members -> members.build().toArray()).toList();
    }

    /** By resource; empty for a group. This and the next two are shared: do not change them. */
    public double[] needs(int agent) {
        return needs[agent];
    }

    /** By resource, and infinite for one that is not named; empty if there is none. */
    public double[] guaranteed(int agent) {
        return guaranteed[agent];
    }

    /** Likewise. Those of {@link Groups#TOP} are the job's resources. */
    public double[] limits(int agent) {
        return limits[agent == Groups.TOP ? low.length : agent];
    }
}
