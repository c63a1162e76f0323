package dev.allot.solver.fair;

import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Doubles;
import dev.allot.problem.Share;
import dev.allot.problem.Sum;
import dev.allot.sharing.Division;
import dev.allot.sharing.Groups;
import dev.allot.sharing.SharingRules;
import dev.allot.sharing.Steps;
import dev.allot.solver.units.Divider;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Divides one total down a tree, tier by tier, and keeps each tier's shares as near to the previous ones as it may. */
public final class TierDivider {
    private final FairShares job;
    private final @Nullable Steps steps;
    private final double[] shares;
    private final double[] low;
    private double price;

    public TierDivider(FairShares job) {
        this.job = job;
        steps = job.steps();
        shares = new double[job.agents().size()];
        low = IntStream.range(0, shares.length).mapToDouble(job::low).toArray();
        for (int group : job.groups().order()) {
            divide(group, group == Groups.TOP ? job.placed() : shares[group]);
        }
    }

    public double[] shares() {
        return shares;
    }

    /** The level of the last tier at the top that got anything beyond its minima. */
    public double price() {
        return price;
    }

    private double sum(double[] values) {
        return steps == null
                ? Sum.of(values)
                : steps.value(Arrays.stream(values).map(steps::count).sum());
    }

    private double whole(double amount) {
        return steps == null ? amount : steps.value(steps.count(amount));
    }

    private void divide(int group, double amount) {
        Groups groups = job.groups();
        if (job.isShort(group, amount)) {
            int[] members = Arrays.copyOfRange(groups.members(), groups.first(group), groups.end(group));
            settle(
                    members,
                    i -> new Share(low[i] > 0 ? low[i] : 1),
                    new double[members.length],
                    Arrays.stream(members).mapToDouble(job::low).toArray(),
                    amount);
            return;
        }
        double spare = Math.max(0, whole(amount - job.sum(low, group)));
        for (int[] tier : job.tiers(group)) {
            double[] least = Arrays.stream(tier).mapToDouble(job::low).toArray();
            double[] most = Arrays.stream(tier).mapToDouble(job::high).toArray();
            double extra = Math.min(
                    spare, Arrays.stream(most).anyMatch(Double::isInfinite) ? spare : whole(sum(most) - sum(least)));
            spare = whole(spare - extra);
            settle(
                    tier,
                    i -> new Share(
                            job.weight(i),
                            Double.POSITIVE_INFINITY,
                            job.share(i).guarantee()),
                    least,
                    most,
                    whole(extra + sum(least)));
            if (group == Groups.TOP && extra > 0) {
                price = Arrays.stream(tier)
                        .filter(i -> shares[i] > low[i])
                        .mapToDouble(i -> (shares[i] - job.share(i).guarantee()) / job.weight(i))
                        .max()
                        .orElse(price);
            }
        }
    }

    private void settle(int[] members, IntFunction<Share> claims, double[] least, double[] most, double amount) {
        Share[] costs = Arrays.stream(members).mapToObj(claims).toArray(Share[]::new);
        double[] fair = fair(members, costs, least, most, amount);
        FairnessConstraint.LeastMovement movement =
                job.constraint(FairnessConstraint.LeastMovement.class).orElse(null);
        double[] chosen = movement == null || steps == null
                ? fair
                : nearest(members, costs, least, most, fair, steps, movement.keepWithin());
        for (int k = 0; k < members.length; k++) {
            shares[members[k]] = chosen[k];
        }
    }

    private double[] fair(int[] members, Share[] costs, double[] least, double[] most, double amount) {
        if (amount <= sum(least) || (Arrays.stream(most).allMatch(Double::isFinite) && amount >= sum(most))) {
            return amount <= sum(least) ? least : most;
        }
        AgentTable.Builder table = new AgentTable.Builder(members.length);
        for (int k = 0; k < members.length; k++) {
            table.add(new Agent(job.agents().id(members[k]), least[k], most[k], costs[k]));
        }
        return new Divider(new Division(
                        amount,
                        table.build(),
                        Map.of(),
                        new SharingRules(
                                SharingRules.TotalMode.EXACTLY,
                                SharingRules.Shortfall.REFUSE,
                                job.rules().step())))
                .shares();
    }

    /** Clips the previous shares to their bands. From there shares only rise or only fall, so nothing moves twice. */
    private double[] nearest(
            int[] members, Share[] costs, double[] least, double[] most, double[] fair, Steps by, long keepWithin) {
        double half = by.size() / 2;
        double[] last = IntStream.range(0, fair.length)
                .mapToDouble(k -> fair[k] > least[k] ? costs[k].slope(fair[k] - half) : Double.NEGATIVE_INFINITY)
                .toArray();
        double[] next = IntStream.range(0, fair.length)
                .mapToDouble(k -> fair[k] < most[k] ? costs[k].slope(fair[k] + half) : Double.POSITIVE_INFINITY)
                .toArray();
        double dearestLast = Arrays.stream(last).max().orElseThrow();
        double cheapestNext = Arrays.stream(next).min().orElseThrow();
        double[] from = new double[fair.length];
        double[] to = new double[fair.length];
        double[] near = new double[fair.length];
        double keep = (double) keepWithin;
        for (int k = 0; k < fair.length; k++) {
            from[k] = Math.max(least[k], by.value(by.count(fair[k]) - keep - (isTie(last[k], cheapestNext) ? 1 : 0)));
            to[k] = Math.min(most[k], by.value(by.count(fair[k]) + keep + (isTie(next[k], dearestLast) ? 1 : 0)));
            near[k] = Doubles.clip(whole(job.previous(members[k])), from[k], to[k]);
        }
        return sum(near) <= sum(fair)
                ? fair(members, costs, near, to, sum(fair))
                : fair(members, costs, from, near, sum(fair));
    }

    private static boolean isTie(double one, double other) {
        return Double.isFinite(one - other) && Math.abs(one - other) <= 1e-15 * Math.abs(one);
    }
}
