package dev.allot.solver.fair;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Sum;
import dev.allot.sharing.Groups;
import dev.allot.sharing.SharingRules;
import dev.allot.sharing.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Weighted dominant resource fairness down a tree: first the floors, then the rest by priority and level. */
public final class DominantShares {
    private static final double[] NONE = {};

    private final FairShares job;
    private final Groups groups;
    private final Runnable interruption;
    private final double[] sizes;
    private final double[] zeros;
    private final double[] shares;

    /** The shares. It throws {@link InvalidInputException} if the floors do not fit, and are not to be scaled */
    public static double[] of(FairShares job, Runnable interruption) {
        return new DominantShares(job, interruption).divide();
    }

    private DominantShares(FairShares job, Runnable interruption) {
        this.job = job;
        this.interruption = interruption;
        groups = job.groups();
        // Nobody ends up using a resource of size 0.
        sizes = Arrays.stream(job.limits(Groups.TOP))
                .map(size -> size > 0 ? size : 1)
                .toArray();
        zeros = new double[sizes.length];
        shares = IntStream.range(0, job.agents().size()).mapToDouble(job::low).toArray();
    }

    private double[] divide() {
        for (int k = groups.order().length - 1; k > 0; k--) {
            int group = groups.order()[k];
            if (job.guaranteed(group).length > 0) {
                Tenant top = tree(group, null);
                top.limits = IntStream.range(0, sizes.length)
                        .mapToDouble(r -> Math.min(
                                job.guaranteed(group)[r],
                                job.limits(group).length > 0 ? job.limits(group)[r] : Double.POSITIVE_INFINITY))
                        .toArray();
                fill(top);
            }
        }
        String shortage = shortage();
        if (shortage != null && job.rules().shortfall() == SharingRules.Shortfall.REFUSE) {
            throw InvalidInputException.wrong(
                    "/resources",
                    "the minima and guarantees need more " + shortage
                            + "; lower them, or set shortfall to scale-minima");
        }
        if (shortage != null) {
            scaleFloors();
        }
        fill(tree(Groups.TOP, null));
        trim();
        for (int k = groups.order().length - 1; k > 0; k--) {
            shares[groups.order()[k]] = job.sum(shares, groups.order()[k]);
        }
        return shares;
    }

    private @Nullable String shortage() {
        double[][] uses = job.groupUses(shares);
        for (int group : groups.order()) {
            for (int r = 0; r < job.limits(group).length; r++) {
                if (uses[group == Groups.TOP ? shares.length : group][r]
                        > job.limits(group)[r] * (1 + FairShares.ROUNDING / 2)) {
                    return quote(job.resources().get(r)) + " than the " + show(job.limits(group)[r])
                            + (group == Groups.TOP
                                    ? " that there is"
                                    : " that " + quote(job.agents().id(group)) + " may use");
                }
            }
        }
        return null;
    }

    private Tenant tree(int agent, @Nullable Tenant parent) {
        boolean isLeaf = agent != Groups.TOP && !groups.isGroup(agent);
        double[] perUnit = new double[sizes.length];
        double weight = agent == Groups.TOP ? 1 : job.weight(agent);
        double guarantee = isLeaf ? job.share(agent).guarantee() : 0;
        double[] given = agent == Groups.TOP
                ? NONE
                : isLeaf ? (guarantee == 0 ? NONE : job.needs(agent)) : job.guaranteed(agent);
        double[] guaranteed = given.length == 0 ? zeros : new double[sizes.length];
        for (int r = 0; r < sizes.length; r++) {
            perUnit[r] = 1 / (sizes[r] * weight);
        }
        for (int r = 0; r < given.length; r++) {
            guaranteed[r] = isLeaf ? guarantee * given[r] : Double.isFinite(given[r]) ? given[r] : 0;
        }
        Tenant tenant = new Tenant(agent, perUnit, guaranteed, agent == Groups.TOP ? NONE : job.needs(agent));
        tenant.parent = parent;
        tenant.limits = job.limits(agent);
        if (isLeaf) {
            tenant.tasks = shares[agent];
            tenant.cap = job.high(agent);
            tenant.guarantee = guarantee;
            return tenant;
        }
        for (int[] tier : job.tiers(agent)) {
            List<Tenant> children = new ArrayList<>(tier.length);
            Sum[] sums = Stream.generate(Sum::new).limit(sizes.length).toArray(Sum[]::new);
            for (int member : tier) {
                Tenant child = tree(member, tenant);
                for (int r = 0; r < sums.length; r++) {
                    sums[r].add(child.use(r));
                }
                if (!job.isFrozen(member)) {
                    children.add(child);
                }
            }
            Arrays.setAll(tenant.use, r -> tenant.use[r] + sums[r].value());
            tenant.tiers.add(children);
        }
        return tenant;
    }

    private void fill(Tenant top) {
        Steps steps = job.steps();
        if (steps == null) {
            RealFill.fill(top, interruption);
        } else {
            WholeFill.fill(top, steps, interruption);
        }
        top.forEachLeaf(leaf -> shares[leaf.agent] = leaf.tasks);
    }

    /**
     * Lets the leaves grow from 0 in proportion to their floors, each until it is there or blocked. They are filled as
     * siblings, so each group's limit on a resource counts as a resource of its own.
     */
    private void scaleFloors() {
        List<int[]> fences = Arrays.stream(groups.order())
                .boxed()
                .flatMap(group -> IntStream.range(0, job.limits(group).length)
                        .filter(r -> Double.isFinite(job.limits(group)[r]))
                        .mapToObj(r -> new int[] {group, r}))
                .toList();
        int[] leaves = IntStream.range(0, shares.length)
                .filter(i -> !groups.isGroup(i) && shares[i] > 0)
                .toArray();
        double[][] uses = job.uses(shares);
        // A limit that the floors keep cannot stop them on the way.
        List<int[]> broken = fences.stream()
                .filter(fence -> uses[fence[0] == Groups.TOP ? shares.length : fence[0]][fence[1]]
                        > job.limits(fence[0])[fence[1]])
                .toList();
        if (broken.size() >= FairnessConstraint.Cluster.MOST_RESOURCES) {
            throw InvalidInputException.wrong(
                    "/shortfall",
                    "the minima and guarantees exceed " + broken.size() + " limits, and fewer than "
                            + FairnessConstraint.Cluster.MOST_RESOURCES + " can be scaled; lower them");
        }
        int count = broken.size() + 1;
        Tenant top = new Tenant(
                Groups.TOP, DoubleStream.generate(() -> 1).limit(count).toArray(), new double[count], new double[0]);
        top.limits = DoubleStream.concat(
                        broken.stream().mapToDouble(fence -> job.limits(fence[0])[fence[1]]),
                        DoubleStream.of(Double.POSITIVE_INFINITY))
                .toArray();
        top.tiers.add(Arrays.stream(leaves)
                .mapToObj(i -> {
                    // The last resource counts tasks, and alone makes the level: the part of its floor that a leaf has.
                    double[] perUnit = new double[count];
                    perUnit[count - 1] = 1 / shares[i];
                    Tenant leaf = new Tenant(
                            i,
                            perUnit,
                            new double[count],
                            DoubleStream.concat(
                                            broken.stream()
                                                    .mapToDouble(fence ->
                                                            isWithin(i, fence[0]) ? job.needs(i)[fence[1]] : 0),
                                            DoubleStream.of(1))
                                    .toArray());
                    leaf.parent = top;
                    leaf.cap = shares[i];
                    return leaf;
                })
                .toList());
        fill(top);
    }

    private boolean isWithin(int agent, int group) {
        int above = agent;
        while (above != group && above != Groups.TOP) {
            above = groups.parentOf(above);
        }
        return above == group;
    }

    /** Takes back what rounding has put beyond a limit, and shows round numbers as such. */
    private void trim() {
        if (job.steps() != null) {
            return;
        }
        Arrays.setAll(shares, i -> Math.min(job.high(i), Doubles.tidy(shares[i], 10 * shares[i])));
        if (shortage() != null) {
            double[][] uses = job.uses(shares);
            for (int i = 0; i < shares.length; i++) {
                double factor = 1;
                for (int group = i; group != Groups.TOP && !groups.isGroup(i); ) {
                    group = groups.parentOf(group);
                    for (int r = 0; r < job.limits(group).length; r++) {
                        factor = job.needs(i)[r] > 0 && shares[i] > 0
                                ? Math.min(
                                        factor,
                                        job.limits(group)[r] / uses[group == Groups.TOP ? shares.length : group][r])
                                : factor;
                    }
                }
                shares[i] = Math.max(Math.min(shares[i], job.low(i)), factor * shares[i]);
            }
        }
    }
}
