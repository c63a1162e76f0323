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

    NetworkAssembly(NetworkSpec spec, AgentTable agents, boolean weighted) {
        this.spec = spec;
        this.agents = agents;
        this.weighted = weighted;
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
        int count = generated.count();
        if (count == 1) {
            Graph only = new Graph(links, identity(links.length), missingWeights(links.length));
            return finish(only, List.of(only));
        }
        int[] deck = draws.permutation(links.length);
        List<Graph> graphs = new ArrayList<>();
        for (long g = 0; g < count; g++) {
            int[] hand =
                    Arrays.copyOfRange(deck, (int) (g * deck.length / count), (int) ((g + 1) * deck.length / count));
            Arrays.sort(hand);
            graphs.add(new Graph(links, hand, missingWeights(hand.length)));
        }
        return finish(new Graph(links, identity(links.length), NO_WEIGHTS), graphs);
    }

    private Network resolve(Listed listed) {
        long[] pairs = pairsOf(listed);
        long[] links = Pairs.sortedDistinct(
                Arrays.stream(pairs).filter(pair -> pair != NO_LINK).toArray(), agents.size());
        Faults faults = new Faults();
        int[] lastSeenIn = new int[links.length];
        Arrays.fill(lastSeenIn, -1);
        List<Graph> graphs = new ArrayList<>();
        for (int g = 0; g < listed.graphCount(); g++) {
            int[] edges = IntStream.range(listed.firstEdge(g), listed.firstEdge(g + 1))
                    .filter(e -> pairs[e] != NO_LINK)
                    .toArray();
            int[] link = new int[edges.length];
            for (int k = 0; k < edges.length; k++) {
                link[k] = Arrays.binarySearch(links, pairs[edges[k]]);
                if (lastSeenIn[link[k]] == g) {
                    faults.add(
                            pointer(listed, g, edges[k]),
                            "the link between " + quote(listed.from(edges[k])) + " and " + quote(listed.to(edges[k]))
                                    + " is in this graph twice; links work both ways, so list it once");
                }
                lastSeenIn[link[k]] = g;
            }
            graphs.add(new Graph(
                    links,
                    link,
                    weighted ? Arrays.stream(edges).mapToDouble(listed::weight).toArray() : NO_WEIGHTS));
        }
        faults.throwIfAny();
        Connectivity.require(links, agents, "/network/graphs", "add a link with a weight above 0 between the parts");
        return finish(new Graph(links, identity(links.length), NO_WEIGHTS), graphs);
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
