package dev.allot.solver.fair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Raises the lowest levels together until every leaf is blocked, going from event to event: a cap, a used-up resource,
 * two levels that meet, or a new dominant resource. A group brings a child up to date only at that child's own events.
 */
final class RealFill {
    /** Levels within this fraction of each other have met. */
    private static final double MET = 1e-13;

    private static final double NEVER = Double.POSITIVE_INFINITY;

    // What all leaves share, and none uses.
    private static final Events NO_EVENTS = new Events();
    private static final double[] NO_SUMS = {};
    private static final int[] NO_RISERS = {};

    private final Tenant tenant;
    private final int resources;

    // What its parent sees: its level, what it uses more for a unit of that, and for how many units this holds.
    private double level;
    private final double[] rates;
    private double span;
    private boolean isLive;

    // Its place in its parent.
    private boolean isRising;
    private double updatedAt;

    // A group's own state. Its water is the level of its rising children.
    private final List<List<RealFill>> tiers;
    private final Events events;
    private final double[] sums;
    private final int[] risers;
    private int tier;
    private double water;
    private double slope = 1;
    private double nextWater;

    /** A leaf's tasks at its next event. */
    private double target;

    private RealFill(Tenant tenant, int resources) {
        this.tenant = tenant;
        this.resources = resources;
        rates = new double[resources];
        tiers = tenant.isLeaf()
                ? List.of()
                : tenant.tiers.stream()
                        .map(children -> children.stream()
                                .map(child -> new RealFill(child, resources))
                                .toList())
                        .toList();
        events = tenant.isLeaf() ? NO_EVENTS : new Events();
        sums = tenant.isLeaf() ? NO_SUMS : new double[resources];
        risers = tenant.isLeaf() ? NO_RISERS : new int[resources];
    }

    static void fill(Tenant top, Runnable interruption) {
        RealFill root = new RealFill(top, top.perUnit.length);
        root.rebuild(0);
        while (root.isLive) {
            interruption.run();
            root.reachEvent();
        }
    }

    /** Works its state out anew, with the leaves blocked that need one of some resources, given as bits. */
    private void rebuild(long usedUp) {
        if (tenant.isLeaf()) {
            for (int r = 0; r < resources; r++) {
                tenant.isBlocked |= tenant.needs[r] > 0 && (usedUp >> r & 1) != 0;
            }
            describeLeaf();
            return;
        }
        long all = usedUp | usedUp();
        tiers.forEach(children -> children.forEach(child -> child.rebuild(all)));
        tier = -1;
        events.clear();
        describeGroup();
    }

    private long usedUp() {
        long bits = 0;
        for (int r = 0; r < tenant.limits.length; r++) {
            bits |= tenant.use[r] >= tenant.limits[r] * (1 - MET) ? 1L << r : 0;
        }
        return bits;
    }

    private void describeLeaf() {
        isLive = tenant.canGrow();
        // Below its guarantee all its levels are negative, so the highest is that of the resource it needs least of.
        boolean isBelow = tenant.tasks < tenant.guarantee;
        slope = isBelow ? NEVER : 0;
        for (int r = 0; r < resources; r++) {
            double its = tenant.needs[r] * tenant.perUnit[r];
            slope = tenant.needs[r] > 0 && (isBelow ? its < slope : its > slope) ? its : slope;
        }
        for (int r = 0; r < resources; r++) {
            rates[r] = tenant.needs[r] / slope;
        }
        level = (tenant.tasks - tenant.guarantee) * slope;
        target = isBelow ? Math.min(tenant.cap, tenant.guarantee) : tenant.cap;
        span = (target - tenant.tasks) * slope;
    }

    private void describeGroup() {
        while (events.isEmpty() && ++tier < tiers.size()) {
            Arrays.fill(sums, 0);
            Arrays.fill(risers, 0);
            water = NEVER;
            for (RealFill child : tiers.get(tier)) {
                water = child.isLive && child.level < water ? child.level : water;
            }
            tiers.get(tier).forEach(this::enqueue);
        }
        isLive = !events.isEmpty();
        if (!isLive) {
            return;
        }
        if (!raisesAny(-1)) {
            water = events.firstLevel();
            takeDueEvents();
        }
        level = -NEVER;
        for (int r = 0; r < resources; r++) {
            double height = risers[r] > 0 ? tenant.level(r, 0) : -NEVER;
            double its = sums[r] * tenant.perUnit[r];
            boolean isEven = risers[r] > 0
                    && level > -NEVER
                    && Math.abs(height - level)
                            <= MET * (tenant.use[r] + tenant.guaranteed[r]) * tenant.perUnit[r] + MET * Math.abs(level);
            slope = (isEven ? its > slope : height > level) ? its : slope;
            level = Math.max(level, height);
        }
        double distance = events.firstLevel() - water;
        for (int r = 0; r < resources; r++) {
            rates[r] = risers[r] > 0 ? sums[r] / slope : 0;
            double gain = sums[r] * tenant.perUnit[r] - slope;
            distance = risers[r] > 0 && gain > 0 ? Math.min(distance, (level - tenant.level(r, 0)) / gain) : distance;
            distance = risers[r] > 0 && r < tenant.limits.length
                    ? Math.min(distance, (tenant.limits[r] - tenant.use[r]) / sums[r])
                    : distance;
        }
        nextWater = Math.max(0, distance);
        span = nextWater * slope;
    }

    /** Whether a rising child needs one of some resources, given as bits. */
    private boolean raisesAny(long bits) {
        for (int r = 0; r < resources; r++) {
            if (risers[r] > 0 && (bits >> r & 1) != 0) {
                return true;
            }
        }
        return false;
    }

    private boolean hasMet(double other) {
        return other <= water + MET * Math.abs(water);
    }

    private void enqueue(RealFill child) {
        child.isRising = child.isLive && hasMet(child.level);
        if (child.isLive) {
            child.updatedAt = water;

            count(child, 1);
            events.add(child, child.isRising ? water + child.span : child.level);
        }
    }

    private void count(RealFill child, int sign) {
        for (int r = 0; r < resources && child.isRising; r++) {
            risers[r] += child.rates[r] > 0 ? sign : 0;
            sums[r] = risers[r] == 0 ? 0 : sums[r] + sign * child.rates[r];
        }
    }

    private void rise(double distance) {
        water += distance;
        for (int r = 0; r < resources; r++) {
            tenant.use[r] += sums[r] * distance;
        }
    }

    /** Goes on by its whole span, and takes the event that ends it. */
    private void reachEvent() {
        if (tenant.isLeaf()) {
            tenant.tasks = target;
            describeLeaf();
            return;
        }
        rise(nextWater);
        if (raisesAny(usedUp())) {
            update(true);
            rebuild(0);
        } else {
            takeDueEvents();
            describeGroup();
        }
    }

    private void takeDueEvents() {
        List<RealFill> taken = new ArrayList<>();
        while (!events.isEmpty() && hasMet(events.firstLevel())) {
            taken.add(events.removeFirst());
        }
        double lowest = water;
        for (RealFill child : taken) {
            if (child.isRising) {
                count(child, -1);
                child.isRising = false;
                child.reachEvent();
                lowest = child.isLive ? Math.min(lowest, child.level) : lowest;
            }
        }
        if (lowest < water - 1e3 * MET * Math.abs(water)) {
            // A group that no longer needs its dominant resource has dropped, and the others wait for it.
            update(false);
            water = lowest;
            IntStream.range(0, events.size()).mapToObj(events::get).forEach(taken::add);
            events.clear();
            Arrays.fill(sums, 0);
            Arrays.fill(risers, 0);
        }
        taken.forEach(this::enqueue);
    }

    /** Brings its children up to date, and if {@code deeply} all below them. */
    private void update(boolean deeply) {
        for (int k = 0; k < events.size(); k++) {
            RealFill child = events.get(k);
            if (child.isRising) {
                child.advance(water - child.updatedAt);
                child.updatedAt = water;
            }
            if (deeply) {
                child.update(true);
            }
        }
    }

    private void advance(double levels) {
        level += levels;
        span = Math.max(0, span - levels);
        if (tenant.isLeaf()) {
            tenant.tasks = Math.min(target, tenant.tasks + levels / slope);
        } else {
            rise(levels / slope);
            nextWater = span / slope;
        }
    }
}
