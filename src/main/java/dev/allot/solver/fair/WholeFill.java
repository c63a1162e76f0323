package dev.allot.solver.fair;

import dev.allot.problem.Sum;
import dev.allot.sharing.Steps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Serves one step at a time to the tenant whose level is lowest after it, until every leaf is blocked. */
final class WholeFill {
    /** Levels within this fraction of each other tie. */
    private static final double TIE = 1e-13;

    /** A jump and the heaps after it cost about as much as one step for every so many leaves. */
    private static final int LEAVES_FOR_A_STEP = 8;

    /** A jump may look at this many leaves for each single step that it is put off by. */
    private static final int LOOKS_FOR_A_STEP = 400;

    /** A limit watches its neediest leaves, at most one in so many. When all of them are blocked, the rest are sifted at once. */
    private static final int WATCHED_PART = 256;

    private static final double[] NONE = {};

    private static final class Node {
        final Tenant tenant;
        final @Nullable Node parent;
        final int tier;

        final List<Node> members;

        /** A heap of the members that are not blocked. */
        final List<Node> children;

        /** By resource that it limits, the neediest of the leaves below it, by rising need. */
        final List<List<Node>> watched;

        int leaves;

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
            lost = tenant.isLeaf() ? NONE : new double[tenant.use.length];
            members = tenant.isLeaf() ? List.of() : new ArrayList<>();
            children = tenant.isLeaf() ? List.of() : new ArrayList<>();
            watched = tenant.isLeaf() ? List.of() : new ArrayList<>();
            leaves = tenant.isLeaf() ? 1 : 0;
            for (int own = 0; own < tenant.tiers.size(); own++) {
                for (Tenant member : tenant.tiers.get(own)) {
                    members.add(new Node(member, this, own));
                    leaves += members.get(members.size() - 1).leaves;
                }
            }
        }
    }

    private final Steps steps;
    private final int resources;
    private final Node root;

    private WholeFill(Tenant top, Steps steps) {
        this.steps = steps;
        resources = top.perUnit.length;
        root = new Node(top, null, 0);
    }

    static void fill(Tenant top, Steps steps, Runnable interruption) {
        WholeFill fill = new WholeFill(top, steps);
        long shortest = fill.root.leaves / LEAVES_FOR_A_STEP + 20L;
        long patience = shortest;
        do {
            top.blockUnfit(steps.size(), NONE);
            double taken;
            boolean hasPaid = false;
            do {
                taken = Jump.take(top, steps, LOOKS_FOR_A_STEP * patience, interruption);
                hasPaid |= taken > patience;
            } while (taken > LOOKS_FOR_A_STEP * patience / 10.0
                    && fill.root.members.stream().anyMatch(member -> !member.tenant.isLeaf()));
            patience = hasPaid ? Math.max(shortest, patience / 2) : 2 * patience;
            fill.rebuild(fill.root);
        } while (fill.serve(patience, interruption));
    }

    /** Makes the heaps of a group and of those below it anew, without the leaves that no longer fit. */
    private void rebuild(Node group) {
        group.tenant.blockUnfit(steps.size(), NONE);
        build(group);
    }

    private void build(Node group) {
        group.children.clear();
        for (Node member : group.members) {
            member.place = -1;
            if (!member.tenant.isLeaf()) {
                build(member);
            }
            if (member.tenant.isLeaf() ? member.tenant.canGrow() : !member.children.isEmpty()) {
                member.place = group.children.size();
                group.children.add(member);
                rank(member);
                sift(group, member);
            }
        }
        group.watched.clear();
        for (int r = 0; r < group.tenant.limits.length; r++) {
            int resource = r;
            Comparator<Node> byNeed = Comparator.comparingDouble(leaf -> leaf.tenant.needs[resource]);
            PriorityQueue<Node> neediest = new PriorityQueue<>(byNeed);
            if (Double.isFinite(group.tenant.limits[r])) {
                findNeediest(group, r, group.leaves / WATCHED_PART + 8, neediest);
            }
            group.watched.add(neediest.stream().sorted(byNeed).collect(Collectors.toCollection(ArrayList::new)));
        }
    }

    private static void findNeediest(Node group, int resource, int most, PriorityQueue<Node> found) {
        for (Node child : group.children) {
            if (!child.tenant.isLeaf()) {
                findNeediest(child, resource, most, found);
            } else if (child.tenant.needs[resource]
                    > (found.size() < most ? 0 : found.element().tenant.needs[resource])) {
                found.add(child);
                if (found.size() > most) {
                    found.remove();
                }
            }
        }
    }

    /** Blocks the leaves whose next step no longer fits within a group's limits.  */
    private void block(Node group) {
        for (int r = 0; r < group.watched.size(); r++) {
            List<Node> watched = group.watched.get(r);
            while (!watched.isEmpty()
                    && steps.size() * watched.get(watched.size() - 1).tenant.needs[r] > group.tenant.left(r)) {
                Node leaf = watched.remove(watched.size() - 1);
                leaf.tenant.isBlocked = true;
                reorder(leaf);
                if (watched.isEmpty()) {
                    rebuild(group);
                    reorder(group);
                    return;
                }
            }
        }
    }

    /** False once all are blocked; true after so many steps, when it is time for another jump. */
    private boolean serve(long most, Runnable interruption) {
        for (long served = 0; !root.children.isEmpty(); served++) {
            interruption.run();
            if (served == most) {
                return true;
            }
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
            if (node.tenant.isLeaf() ? !node.tenant.canGrow() : node.children.isEmpty()) {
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
}
