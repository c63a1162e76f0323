package dev.allot.fairness;

import dev.allot.problem.Constraint;
import dev.allot.problem.Text;
import dev.allot.sharing.Groups;
import dev.allot.sharing.Limit;
import dev.allot.sharing.Steps;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says why each agent of {@link FairShares} got no more. */
final class FairLimits {
    /** A resource with less than this fraction left is used up. */
    private static final double USED_UP = 1e-9;

    private FairLimits() {}

    static void report(FairShares job, double[] x, Constraint.Report out) {
        Groups groups = job.groups();
        boolean isCluster = !job.resources().isEmpty();
        String[] causes = Limit.of(job, x).stream().map(Text::label).toArray(String[]::new);
        @Nullable String[] resources = new String[x.length];
        double[][] uses = isCluster ? job.uses(x) : new double[0][];
        boolean[] isOutranked = new boolean[x.length];
        for (int group : groups.order()) {
            boolean isServedBefore = false;
            for (int[] tier : job.tiers(group)) {
                for (int i : tier) {
                    isOutranked[i] = (isServedBefore && (!isCluster || x[i] <= job.low(i)))
                            || (group != Groups.TOP && isOutranked[group]);
                    if (causes[i].equals("weight") && !job.isFrozen(i) && !isCluster) {
                        causes[i] = x[i] >= job.high(i)
                                ? "demand"
                                : isOutranked[i]
                                        ? "priority"
                                        : group != Groups.TOP && !causes[group].equals("weight") ? "group" : "weight";
                    } else if (causes[i].equals("weight") && !job.isFrozen(i) && !groups.isGroup(i)) {
                        findBlock(job, i, uses, isOutranked[i], causes, resources);
                    }
                }
                isServedBefore |= Arrays.stream(tier).anyMatch(i -> x[i] > job.low(i));
            }
        }
        for (int k = groups.order().length - 1; k > 0 && isCluster; k--) {
            int group = groups.order()[k];
            int child = Arrays.stream(groups.members(), groups.first(group), groups.end(group))
                    .filter(i -> resources[i] != null)
                    .findFirst()
                    .orElse(-1);
            if (resources[group] == null && !job.isFrozen(group)) {
                causes[group] = child < 0
                        ? "demand"
                        : causes[child].equals("max")
                                ? "demand"
                                : causes[child].equals("priority") && !isOutranked[group] ? "resource" : causes[child];
                resources[group] = child < 0 ? null : resources[child];
            }
        }
        out.column("limitedBy", i -> causes[i]);
        if (isCluster) {
            out.column("limitingResource", i -> resources[i]);
        }
    }

    /** The nearest group above a leaf, or else the job, that has too little left for its next task. */
    private static void findBlock(
            FairShares job,
            int leaf,
            double[][] uses,
            boolean isOutranked,
            String[] causes,
            @Nullable String[] resources) {
        Steps steps = job.steps();
        for (int group = leaf; group != Groups.TOP; ) {
            group = job.groups().parentOf(group);
            double[] limits = job.limits(group);
            // Of several that are used up, the one that it needs the largest part of.
            for (int r : IntStream.range(0, limits.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -job.needs(leaf)[k] / limits[k]))
                    .toList()) {
                double left = limits[r] - uses[group == Groups.TOP ? causes.length : group][r];
                if (job.needs(leaf)[r] > 0
                        && Double.isFinite(left)
                        && (steps == null
                                ? left <= USED_UP * limits[r]
                                : left + FairShares.ROUNDING / 2 * limits[r] < steps.size() * job.needs(leaf)[r])) {
                    causes[leaf] = group != Groups.TOP ? "group" : isOutranked ? "priority" : "resource";
                    resources[leaf] = job.resources().get(r);
                    if (group != Groups.TOP) {
                        causes[group] = "max";
                        resources[group] = resources[leaf];
                    }
                    return;
                }
            }
        }
    }
}
