package dev.allot.solver.fair;

import dev.allot.fairness.FairShares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An agent while several resources are filled. A leaf has tasks, and a group has tiers of children. */
final class Tenant {
    private static final double[] NONE = {};

    /** Its place among the job's agents. */
    final int agent;

    /** By resource: the part of it that one unit is, over this tenant's weight. */
    final double[] perUnit;

    final double[] guaranteed;

    /** Empty for a group. */
    final double[] needs;

    /** Empty if it has none. */
    double[] limits = NONE;

    /** Its children that are not held at their minima, tier by tier. */
    final List<List<Tenant>> tiers;

    @Nullable
    Tenant parent;

    /** What a leaf has, and the most that it may have. */
    double tasks;

    double cap;

    /** A leaf's, in tasks. Its level is 0 there. */
    double guarantee;

    /** What a group uses. */
    final double[] use;

    boolean isBlocked;

    Tenant(int agent, double[] perUnit, double[] guaranteed, double[] needs) {
        this.agent = agent;
        this.perUnit = perUnit;
        this.guaranteed = guaranteed;
        this.needs = needs;
        tiers = needs.length > 0 ? List.of() : new ArrayList<>();
        use = needs.length > 0 ? needs : new double[perUnit.length];
    }

    boolean isLeaf() {
        return needs.length > 0;
    }

    /** For a leaf. */
    boolean canGrow() {
        return !isBlocked && tasks < cap;
    }

    /** What a group's limit leaves, with a margin for rounding. */
    double left(int resource) {
        return resource < limits.length
                ? limits[resource] * (1 + FairShares.ROUNDING / 2) - use[resource]
                : Double.POSITIVE_INFINITY;
    }

    /** Blocks the leaves below a group whose next step is more than it, or a group above, has left. */
    void blockUnfit(double step, double[] leftAbove) {
        double[] left = new double[use.length];
        Arrays.setAll(left, r -> Math.min(left(r), leftAbove.length == 0 ? Double.POSITIVE_INFINITY : leftAbove[r]));
        for (List<Tenant> tier : tiers) {
            for (Tenant child : tier) {
                if (!child.isLeaf()) {
                    child.blockUnfit(step, left);
                }
                for (int r = 0; r < child.needs.length && !child.isBlocked; r++) {
                    child.isBlocked = child.needs[r] > 0 && step * child.needs[r] > left[r];
                }
            }
        }
    }

    double use(int resource) {
        return isLeaf() ? tasks * needs[resource] : use[resource];
    }

    /** Its level in one resource, if it used so much more. */
    double level(int resource, double more) {
        return (use(resource) + more - guaranteed[resource]) * perUnit[resource];
    }

    void forEachLeaf(Consumer<Tenant> action) {
        if (isLeaf()) {
            action.accept(this);
        }
        tiers.forEach(tier -> tier.forEach(child -> child.forEachLeaf(action)));
    }
}
