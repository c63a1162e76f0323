package dev.allot.solver.fair;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An agent while several resources are filled. A leaf has tasks, and a group has tiers of children. */
final class Tenant {
    /** Its place among the job's agents. */
    final int agent;

    /** By resource: the part of it that one unit is, over this tenant's weight. */
    final double[] perUnit;

    final double[] guaranteed;

    /** Empty for a group. */
    final double[] needs;

    /** Empty if it has none. */
    double[] limits = {};

    /** Its children that are not held at their minima, tier by tier. */
    final List<List<Tenant>> tiers = new ArrayList<>(0);

    @Nullable
    Tenant parent;

    /** What a leaf has, and the most that it may have. */
    double tasks;

    double cap;

    /** What a group uses. */
    final double[] use;

    boolean isBlocked;

    Tenant(int agent, double[] perUnit, double[] guaranteed, double[] needs) {
        this.agent = agent;
        this.perUnit = perUnit;
        this.guaranteed = guaranteed;
        this.needs = needs;
        use = needs.length > 0 ? needs : new double[perUnit.length];
    }

    boolean isLeaf() {
        return needs.length > 0;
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
