package dev.allot.network;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Faults;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns a {@link NetworkSpec} into arrays over the agents' positions. */
final class NetworkAssembly {
    private static final double[] NO_WEIGHTS = {};
    private static final long NO_LINK = -1;

    private final NetworkSpec spec;
    private final AgentTable agents;
    private final boolean weighted;
    private final Tiling tiling;

    NetworkAssembly(NetworkSpec spec, AgentTable agents, boolean weighted) {
        this.spec = spec;
        this.agents = agents;
        this.weighted = weighted;
        tiling = new Tiling(agents.size());
    }

    Network assemble() {
        return spec.topology() instanceof Listed listed ? resolve(listed) : generate((Generated) spec.topology());
    }

    private Network generate(Generated generated) {
        Draws draws = new Draws(spec.seed());
        long[] links = Generators.links(generated, agents.size(), draws);
        if (generated.linkProbability() < 1) {
            double enough = Math.min(1, 2 * Math.log(agents.size()) / agents.size());
            Connectivity.require(
                    links,
                    agents,
                    "/network/generate/probability",
                    "raise the probability (" + Text.roughly(enough)
                            + " nearly always connects this many agents) or try another seed");
        }
        links = Tiling.moved(links, tiling.places(links));
        int count = generated.count();
        if (count == 1) {
            Graph only = new Graph(links, identity(links.length), missingWeights(links.length), tiling);
            return finish(only, List.of(only));
        }
        int[] deck = draws.permutation(links.length);
        List<Graph> graphs = new ArrayList<>();
        for (long g = 0; g < count; g++) {
            int[] hand =
                    Arrays.copyOfRange(deck, (int) (g * deck.length / count), (int) ((g + 1) * deck.length / count));
            Arrays.sort(hand);
            graphs.add(new Graph(links, hand, missingWeights(hand.length), tiling));
        }
        return finish(new Graph(links, identity(links.length), NO_WEIGHTS, tiling), graphs);
    }

    private Network resolve(Listed listed) {
        long[] pairs = pairsOf(listed);
        long[] links = Pairs.sortedDistinct(
                Arrays.stream(pairs).filter(pair -> pair != NO_LINK).toArray(), agents.size());
        int[] places = tiling.places(links);
        long[] union = Tiling.moved(links, places);
        Faults faults = new Faults();
        List<Graph> graphs = new ArrayList<>();
        for (int g = 0; g < listed.graphCount(); g++) {
            // Each entry has the link's number in its high half and the listed edge's in its low half.
            long[] entries = IntStream.range(listed.firstEdge(g), listed.firstEdge(g + 1))
                    .filter(e -> pairs[e] != NO_LINK)
                    .mapToLong(e -> (long) places[Arrays.binarySearch(links, pairs[e])] << 32 | e)
                    .sorted()
                    .toArray();
            int[] link = Arrays.stream(entries)
                    .mapToInt(entry -> (int) (entry >>> 32))
                    .toArray();
            for (int k = 1; k < link.length; k++) {
                if (link[k] == link[k - 1]) {
                    int edge = (int) entries[k];
                    faults.add(
                            pointer(listed, g, edge),
                            "the link between " + quote(listed.from(edge)) + " and " + quote(listed.to(edge))
                                    + " is in this graph twice; links work both ways, so list it once");
                }
            }
            graphs.add(new Graph(
                    union,
                    link,
                    weighted
                            ? Arrays.stream(entries)
                                    .mapToDouble(entry -> listed.weight((int) entry))
                                    .toArray()
                            : NO_WEIGHTS,
                    tiling));
        }
        faults.throwIfAny();
        Connectivity.require(links, agents, "/network/graphs", "add a link with a weight above 0 between the parts");
        return finish(new Graph(union, identity(union.length), NO_WEIGHTS, tiling), graphs);
    }

    /** Each listed edge's pair of positions. One of weight 0 carries nothing, so it is no link. */
    private long[] pairsOf(Listed listed) {
        Map<String, Integer> positions = agents.positions();
        Faults faults = new Faults();
        long[] pairs = new long[listed.firstEdge(listed.graphCount())];
        for (int g = 0; g < listed.graphCount(); g++) {
            for (int e = listed.firstEdge(g); e < listed.firstEdge(g + 1); e++) {
                Integer from = positions.get(listed.from(e));
                Integer to = positions.get(listed.to(e));
                if (from == null) {
                    faults.add(pointer(listed, g, e) + "/from", unknown(listed.from(e)));
                }
                if (to == null) {
                    faults.add(pointer(listed, g, e) + "/to", unknown(listed.to(e)));
                }
                pairs[e] = from == null || to == null || listed.weight(e) == 0 ? NO_LINK : Pairs.of(from, to);
            }
        }
        faults.throwIfAny();
        return pairs;
    }

    private static String unknown(String id) {
        return "the network links " + quote(id)
                + ", which is not an agent of this job; correct the id or remove the link";
    }

    private static String pointer(Listed listed, int graph, int edge) {
        return "/network/graphs/" + graph + "/edges/" + (edge - listed.firstEdge(graph));
    }

    private Network finish(Graph union, List<Graph> graphs) {
        if (weighted) {
            int[] scratch = new int[agents.size()];
            graphs.forEach(graph -> graph.weigh(spec.weights(), scratch));
        }
        return new Network(spec, union, graphs, agents.size());
    }

    private double[] missingWeights(int size) {
        double[] weights = new double[weighted ? size : 0];
        Arrays.fill(weights, Double.NaN);
        return weights;
    }

    private static int[] identity(int size) {
        int[] numbers = new int[size];
        for (int i = 0; i < size; i++) {
            numbers[i] = i;
        }
        return numbers;
    }
}
