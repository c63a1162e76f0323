package dev.allot.solver.fair;

import dev.allot.fairness.FairShares;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
import dev.allot.sharing.Steps;
import dev.allot.solver.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Serves one step at a time to the tenant whose level is lowest after it, until every leaf is blocked. */
final class WholeFill {
    /** Levels within this fraction of each other tie. */
    private static final double TIE = 1e-13;

    /** A jump is tried after this many single steps for each leaf. */
    private static final int STEPS_BETWEEN_JUMPS = 2;

    private static final class Node {
        final Tenant tenant;
        final @Nullable Node parent;
        final int tier;

        /** A heap of the children that are not blocked. */
        final List<Node> children = new ArrayList<>(0);

        /** By resource that it limits, the leaves below it that need it, the neediest last. */
        final List<List<Node>> users = new ArrayList<>(0);

        /** What rounding has left out of a group's use. */
        final double[] lost;

        int place = -1;
        Node next = this;
        double after;
        double before;

        Node(Tenant tenant, @Nullable Node parent, int tier) {
            this.tenant = tenant;
            this.parent = parent;
            this.tier = tier;
            lost = new double[tenant.isLeaf() ? 0 : tenant.use.length];
        }
    }

    private final Steps steps;
    private final int resources;
    private final Node root;
    private int leaves;

    private WholeFill(Tenant top, Steps steps) {
        this.steps = steps;
        resources = top.perUnit.length;
        root = new Node(top, null, 0);
    }

    static void fill(Tenant top, Steps steps, Runnable interruption) {
        WholeFill fill = new WholeFill(top, steps);
        do {
            fill.jump(interruption);
            fill.leaves = 0;
            fill.build(fill.root);
            fill.blockAll(fill.root);
        } while (fill.serve(interruption));
    }

    private void build(Node node) {
        node.children.clear();
        node.users.clear();
        for (int r = 0; r < node.tenant.limits.length; r++) {
            node.users.add(new ArrayList<>());
        }
        for (int tier = 0; tier < node.tenant.tiers.size(); tier++) {
            for (Tenant tenant : node.tenant.tiers.get(tier)) {
                Node child = new Node(tenant, node, tier);
                if (!tenant.isLeaf()) {
                    build(child);
                } else if (!tenant.isBlocked && tenant.tasks < tenant.cap) {
                    register(child);
                }
                if (tenant.isLeaf() ? !tenant.isBlocked && tenant.tasks < tenant.cap : !child.children.isEmpty()) {
                    child.place = node.children.size();
                    node.children.add(child);
                    rank(child);
                    sift(node, child);
                }
            }
        }
        for (int r = 0; r < node.users.size(); r++) {
            int resource = r;
            node.users.get(r).sort(Comparator.comparingDouble(leaf -> leaf.tenant.needs[resource]));
        }
    }

    private void register(Node leaf) {
        leaves++;
        for (Node group = leaf.parent; group != null; group = group.parent) {
            for (int r = 0; r < group.users.size(); r++) {
                if (leaf.tenant.needs[r] > 0 && Double.isFinite(group.tenant.limits[r])) {
                    group.users.get(r).add(leaf);
                }
            }
        }
    }

    private void blockAll(Node group) {
        List.copyOf(group.children).stream()
                .filter(child -> !child.tenant.isLeaf())
                .forEach(this::blockAll);
        block(group);
    }

    /** Blocks the leaves whose next step no longer fits within a group's limits. */
    private void block(Node group) {
        for (int r = 0; r < group.users.size(); r++) {
            List<Node> users = group.users.get(r);
            double left = group.tenant.limits[r] * (1 + FairShares.ROUNDING / 2) - group.tenant.use[r];
            while (!users.isEmpty() && steps.size() * users.get(users.size() - 1).tenant.needs[r] > left) {
                Node leaf = users.remove(users.size() - 1);
                leaf.tenant.isBlocked = true;
                reorder(leaf);
            }
        }
    }

    /** False once all are blocked; true if it is time for another jump. */
    private boolean serve(Runnable interruption) {
        for (long served = 0; !root.children.isEmpty(); served++) {
            interruption.run();
            if (served == STEPS_BETWEEN_JUMPS * (leaves + 100L) && frontLeaves(root.tenant) != null) {
                return true;
            }
            served %= 16 * (leaves + 100L);
            Node leaf = root.children.get(0).next;
            leaf.tenant.tasks = steps.value(steps.count(leaf.tenant.tasks) + 1);
            for (Node group = leaf.parent; group != null; group = group.parent) {
                for (int r = 0; r < resources; r++) {
                    double more = steps.size() * leaf.tenant.needs[r] + group.lost[r];
                    group.lost[r] = Sum.error(group.tenant.use[r], more);
                    group.tenant.use[r] += more;
                }
            }
            reorder(leaf);
            for (Node group = leaf.parent; group != null; group = group.parent) {
                block(group);
            }
        }
        return false;
    }

    /** Puts a leaf, and the groups above it, in their places; those that are blocked leave. */
    private void reorder(Node leaf) {
        for (Node node = leaf; node.parent != null && node.place >= 0; node = node.parent) {
            List<Node> heap = node.parent.children;
            if (node.tenant.isLeaf()
                    ? node.tenant.isBlocked || node.tenant.tasks >= node.tenant.cap
                    : node.children.isEmpty()) {
                Node last = heap.remove(heap.size() - 1);
                if (!last.equals(node)) {
                    last.place = node.place;
                    sift(node.parent, last);
                }
                node.place = -1;
            } else {
                rank(node);
                sift(node.parent, node);
            }
        }
    }

    private void rank(Node node) {
        node.next = node.tenant.isLeaf() ? node : node.children.get(0).next;
        node.after = Double.NEGATIVE_INFINITY;
        node.before = Double.NEGATIVE_INFINITY;
        double[] needs = node.next.tenant.needs;
        for (int r = 0; r < resources; r++) {
            if (needs[r] > 0) {
                node.after = Math.max(node.after, node.tenant.level(r, steps.size() * needs[r]));
                node.before = Math.max(node.before, node.tenant.level(r, 0));
            }
        }
    }

    private static boolean goesBefore(Node one, Node other) {
        if (one.tier != other.tier) {
            return one.tier < other.tier;
        }
        double tie = TIE * (Math.abs(one.after) + Math.abs(one.before));
        if (Math.abs(one.after - other.after) > tie) {
            return one.after < other.after;
        }
        return Math.abs(one.before - other.before) > tie
                ? one.before < other.before
                : one.tenant.agent < other.tenant.agent;
    }

    private static void sift(Node group, Node node) {
        List<Node> heap = group.children;
        int at = node.place;
        for (; at > 0 && goesBefore(node, heap.get((at - 1) / 2)); at = (at - 1) / 2) {
            put(heap, at, heap.get((at - 1) / 2));
        }
        for (int child = 2 * at + 1; child < heap.size(); child = 2 * at + 1) {
            child += child + 1 < heap.size() && goesBefore(heap.get(child + 1), heap.get(child)) ? 1 : 0;
            if (!goesBefore(heap.get(child), node)) {
                break;
            }
            put(heap, at, heap.get(child));
            at = child;
        }
        put(heap, at, node);
    }

    private static void put(List<Node> heap, int at, Node node) {
        heap.set(at, node);
        node.place = at;
    }

    private static boolean isOpen(Tenant tenant) {
        return tenant.isLeaf()
                ? !tenant.isBlocked && tenant.tasks < tenant.cap
                : tenant.tiers.stream().flatMap(List::stream).anyMatch(WholeFill::isOpen);
    }

    /** The leaves that are being served, if they are all siblings; null if groups compete. */
    private static @Nullable List<Tenant> frontLeaves(Tenant group) {
        List<Tenant> open = group.tiers.stream()
                .map(tier -> tier.stream().filter(WholeFill::isOpen).toList())
                .filter(tier -> !tier.isEmpty())
                .findFirst()
                .orElse(List.of());
        return open.stream().allMatch(Tenant::isLeaf) ? open : open.size() == 1 ? frontLeaves(open.get(0)) : null;
    }

    /** Among siblings, takes all steps up to a level at once. If that fits, none of those steps would have been blocked. */
    private void jump(Runnable interruption) {
        List<Tenant> front = frontLeaves(root.tenant);
        if (front == null || front.isEmpty()) {
            return;
        }
        int size = front.size();
        double[] room = new double[resources];
        Arrays.fill(room, Double.POSITIVE_INFINITY);
        for (Tenant group = front.get(0).parent; group != null; group = group.parent) {
            for (int r = 0; r < group.limits.length; r++) {
                room[r] = Math.min(room[r], group.limits[r] - group.use[r]);
            }
        }
        // A leaf's level is linear in its steps, from its guarantee on.
        double[] counts =
                front.stream().mapToDouble(leaf -> steps.count(leaf.tasks)).toArray();
        double[] caps = front.stream()
                .mapToDouble(leaf -> Math.min(steps.count(leaf.cap), Steps.MOST))
                .toArray();
        double[] slopes = new double[size];
        double[] starts = new double[size];
        double[][] needs = new double[resources][size];
        for (int k = 0; k < size; k++) {
            Tenant leaf = front.get(k);
            for (int r = 0; r < resources; r++) {
                needs[r][k] = steps.size() * leaf.needs[r];
                starts[k] = needs[r][k] * leaf.perUnit[r] > slopes[k] ? leaf.guaranteed[r] / needs[r][k] : starts[k];
                slopes[k] = Math.max(slopes[k], needs[r][k] * leaf.perUnit[r]);
            }
        }
        double[] more = new double[size];
        DoublePredicate fits = level -> {
            interruption.run();
            for (int k = 0; k < size; k++) {
                more[k] = Doubles.clip(Math.floor(starts[k] + level / slopes[k]), counts[k], caps[k]) - counts[k];
            }
            return IntStream.range(0, resources).allMatch(r -> Kernels.CHOSEN.dot(needs[r], more, 0, size) <= room[r]);
        };
        double low = 0;
        double high = IntStream.range(0, size)
                .mapToDouble(k -> slopes[k] * (caps[k] - starts[k] + 1))
                .max()
                .orElseThrow();
        double least = Arrays.stream(slopes).min().orElseThrow();
        for (int round = 0; round < 200 && high - low > least / 8; round++) {
            double middle = high > 4 * Math.max(low, least) ? Math.sqrt(high * Math.max(low, least)) : (low + high) / 2;
            if (fits.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        // Steps that tie with the level are left to be taken in their order.
        if (low > 0 && fits.test(low * (1 - 1e3 * TIE) - 1e-3 * Math.PI * least)) {
            for (int k = 0; k < size; k++) {
                front.get(k).tasks = steps.value(counts[k] + more[k]);
            }
            for (int r = 0; r < resources; r++) {
                Sum used = new Sum();
                for (int k = 0; k < size; k++) {
                    used.add(needs[r][k] * more[k]);
                }
                for (Tenant group = front.get(0).parent; group != null; group = group.parent) {
                    group.use[r] += used.value();
                }
            }
        }
    }
}
