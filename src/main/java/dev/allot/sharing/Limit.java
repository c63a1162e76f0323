package dev.allot.sharing;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Share;
import dev.allot.problem.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why an agent got no more. */
public enum Limit {
    /** It has what it asked for; a group, what its children did. */
    DEMAND,
    MAX,
    /** A group above it is at its own cap, or nobody else in its group has anything to give. */
    GROUP,
    /** Its weight earns it no more beside the others. */
    WEIGHT,
    /** The same for any other type of cost. */
    COST;

    /** One for each agent. */
    public static List<Limit> of(Model model, double[] x) {
        Division division = model instanceof Division given ? given : null;
        Limit[] limits = new Limit[x.length];
        Arrays.setAll(limits, i -> own(model.agents(), i, x[i], division == null ? null : division.steps()));
        if (division != null) {
            int[] order = division.groups().order();
            BitSet capped = new BitSet();
            for (int k = 1; k < order.length; k++) {
                int parent = division.groups().parentOf(order[k]);
                capped.set(order[k], limits[order[k]].isCap() || (parent != Groups.TOP && capped.get(parent)));
            }
            for (int k = order.length - 1; k > 0; k--) {
                nest(division, order[k], capped.get(order[k]), x, limits);
            }
        }
        return List.of(limits);
    }

    /** Adds each agent's group, and why it got no more, to a result. */
    public static void report(Model model, Constraint.Answer answer, Constraint.Report out) {
        List<Limit> limits = of(model, answer.shares()[0]);
        Optional<SharingConstraint.GroupTree> tree = model.constraint(SharingConstraint.GroupTree.class);
        out.column("parent", i -> tree.map(groups -> groups.parents().apply(i)).orElse(null));
        out.column("limitedBy", i -> Text.label(limits.get(i)));
    }

    private boolean isCap() {
        return this == DEMAND || this == MAX;
    }

    private static Limit own(AgentTable agents, int i, double x, @Nullable Steps steps) {
        double demand = agents.cost(i) instanceof Share share ? share.demand() : Double.POSITIVE_INFINITY;
        double cap = Math.min(demand, agents.statedMax(i));
        if (x >= (steps == null ? cap : steps.value(steps.countBelow(cap)))) {
            return demand <= agents.statedMax(i) ? DEMAND : MAX;
        }
        return agents.cost(i) instanceof Share ? WEIGHT : COST;
    }

    private static void nest(Division division, int group, boolean isCapped, double[] x, Limit[] limits) {
        Groups groups = division.groups();
        int[] children = Arrays.copyOfRange(groups.members(), groups.first(group), groups.end(group));
        long givers =
                Arrays.stream(children).filter(i -> x[i] > division.low()[i]).count();
        if (!limits[group].isCap() && Arrays.stream(children).allMatch(i -> x[i] >= division.high()[i])) {
            limits[group] = Arrays.stream(children).allMatch(i -> limits[i] == MAX) ? MAX : DEMAND;
        }
        for (int i : children) {
            if (x[i] < division.high()[i] && (isCapped || givers == (x[i] > division.low()[i] ? 1 : 0))) {
                limits[i] = GROUP;
            }
        }
    }
}
