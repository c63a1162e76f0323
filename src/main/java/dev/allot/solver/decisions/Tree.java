package dev.allot.solver.decisions;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The open parts of a search by branching, with what branching on each decision has gained so far. */
final class Tree {
    /** One unit's state in one period. */
    record Choice(int decider, int period, byte state) {}

    /** The choices on the way to a node, latest first. */
    record Path(Choice choice, @Nullable Path earlier) {}

    /** {@code distance} is how far its choice moves the parent's mix. */
    record Node(@Nullable Path path, double bound, Duals duals, double distance, long order) {}

    private final Fleet fleet;
    private final PriorityQueue<Node> open =
            new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingLong(node -> -node.order()));

    /** Pseudo-costs: for each choice, the bound gained for a unit of distance, summed, and how often it was made. */
    private final Map<Choice, double[]> gains = new HashMap<>();

    private @Nullable Node next;
    private double closedBound = Double.POSITIVE_INFINITY;
    private long nodes;

    Tree(Fleet fleet, double bound, Duals duals) {
        this.fleet = fleet;
        next = new Node(null, bound, duals, 1, 0);
    }

    /** No plan costs less. */
    double bound() {
        return Stream.of(next, open.peek())
                .filter(Objects::nonNull)
                .mapToDouble(Node::bound)
                .reduce(closedBound, Math::min);
    }

    int size() {
        return open.size() + (next == null ? 0 : 1);
    }

    /** Takes a child of the last node if there is one, and else the node with the least bound. Forces its choices on the fleet. */
    Node take() {
        Node node = next != null ? next : open.remove();
        next = null;
        Map<Integer, byte[]> forced = new HashMap<>();
        for (Path path = node.path(); path != null; path = path.earlier()) {
            forced.computeIfAbsent(
                                    path.choice().decider(),
                                    g -> fleet.deciders.get(g).given.clone())[
                            path.choice().period()] =
                    path.choice().state();
        }
        for (int g = 0; g < fleet.deciders.size(); g++) {
            fleet.deciders.get(g).force(forced.getOrDefault(g, fleet.deciders.get(g).given));
        }
        return node;
    }

    /** Notes the bound of a node that is not divided further. */
    void close(double bound) {
        closedBound = Math.min(closedBound, bound);
    }

    void learn(Node node, double bound) {
        Path path = node.path();
        if (path != null && Double.isFinite(bound - node.bound())) {
            double[] gain = gains.computeIfAbsent(path.choice(), first -> new double[2]);
            gain[0] += (bound - node.bound()) / node.distance();
            gain[1]++;
        }
    }

    /** Divides a node on the mixed decision that promises most on both sides. False if none is mixed. */
    boolean branch(Node node, double bound, Duals duals, double worth) {
        Choice best = null;
        double most = -1;
        for (int g = 0; g < fleet.deciders.size(); g++) {
            Decider unit = fleet.deciders.get(g);
            for (int t = 0; t < unit.fractions.length; t++) {
                if (unit.isMixedIn(t) && unit.forced[t] == UnitPlan.EITHER) {
                    Choice on = new Choice(g, t, UnitPlan.ON);
                    double score = promise(on, 1 - unit.fractions[t], worth)
                            * promise(new Choice(g, t, UnitPlan.OFF), unit.fractions[t], worth);
                    best = score > most ? on : best;
                    most = Math.max(most, score);
                }
            }
        }
        if (best == null) {
            return false;
        }
        double fraction = fleet.deciders.get(best.decider()).fractions[best.period()];
        Node on = new Node(new Path(best, node.path()), bound, duals, 1 - fraction, ++nodes);
        Node off = new Node(
                new Path(new Choice(best.decider(), best.period(), UnitPlan.OFF), node.path()),
                bound,
                duals,
                fraction,
                ++nodes);
        next = fraction > 0.3 ? on : off;
        open.add(fraction > 0.3 ? off : on);
        return true;
    }

    /** A choice that has never been made is taken to gain much, so that each is tried. */
    private double promise(Choice choice, double distance, double worth) {
        double[] gain = gains.get(choice);
        return 1e-6 * worth + distance * (gain == null ? 1e-2 * worth : gain[0] / gain[1]);
    }
}
