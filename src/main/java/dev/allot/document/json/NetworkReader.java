package dev.allot.document.json;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.JsonCursor;
import dev.allot.network.Generated;
import dev.allot.network.Listed;
import dev.allot.network.NetworkSpec;
import dev.allot.network.Topology;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@code network}. */
final class NetworkReader {
    private static final List<String> FIELDS = Catalogue.fields(Catalogue.NETWORK, "graphs", "generate");
    private static final List<String> GRAPH_FIELDS = List.of("edges");
    private static final List<String> EDGE_FIELDS = List.of("from", "to", "weight");
    private static final List<String> GENERATE_FIELDS = Catalogue.fields(Catalogue.GENERATE);

    private final JsonCursor json;
    private final InputLimits limits;
    private final Listed.Builder listed = new Listed.Builder();
    private long graphs;
    private long edges;
    private String from = "";
    private String to = "";
    private double weight;

    private @Nullable Generated generated;
    private Generated.Type type = Generated.Type.EXPANDER;
    private @Nullable Double probability;
    private long count = 1;

    private NetworkSpec.Weights weights = NetworkSpec.DEFAULT.weights();
    private long switchEvery = NetworkSpec.DEFAULT.switchEvery();
    private double dropProbability;
    private long seed = NetworkSpec.DEFAULT.seed();

    NetworkReader(JsonCursor json, InputLimits limits) {
        this.json = json;
        this.limits = limits;
    }

    @Nullable
    NetworkSpec read() {
        int mark = json.mark();
        json.object(FIELDS, List.of(), name -> {
            switch (name) {
                case "graphs" -> json.array(this::readGraph);
                case "generate" -> readGenerator();
                case "weights" -> weights = json.choice(NetworkSpec.Weights.values());
                case "switchEvery" -> switchEvery = json.count();
                case "dropProbability" -> dropProbability = json.number();
                default -> seed = json.count();
            }
        });
        return json.build(mark, () -> new NetworkSpec(topology(), weights, switchEvery, dropProbability, seed));
    }

    private Topology topology() {
        if (graphs > 0 && generated != null) {
            throw InvalidInputException.wrong("/generate", "the network has both graphs and generate; keep one");
        }
        return graphs > 0 ? listed.build() : Objects.requireNonNullElse(generated, Generated.EXPANDER);
    }

    private void readGraph() {
        // An empty graph has no links to count, but takes memory all the same.
        limits.memory().accept(2 * Footprint.EDGE_BYTES);
        json.object(GRAPH_FIELDS, GRAPH_FIELDS, name -> json.array(this::readEdge));
        listed.endGraph();
        graphs++;
    }

    private void readEdge() {
        limits.checkLinks((double) ++edges);
        weight = Double.NaN;
        int mark = json.mark();
        json.object(EDGE_FIELDS, EDGE_FIELDS.subList(0, 2), name -> {
            switch (name) {
                case "from" -> from = json.text();
                case "to" -> to = json.text();
                default -> weight = json.number();
            }
        });
        int names = listed.nameCount();
        json.build(mark, () -> Double.isNaN(weight) ? listed.edge(from, to) : listed.edge(from, to, weight));
        limits.memory()
                .accept(Footprint.EDGE_BYTES
                        + (listed.nameCount() - names) * Math.max(Footprint.ofName(from), Footprint.ofName(to)));
    }

    private void readGenerator() {
        int mark = json.mark();
        json.object(GENERATE_FIELDS, List.of(), name -> {
            switch (name) {
                case "type" -> type = json.choice(Generated.Type.values());
                case "probability" -> probability = json.number();
                default -> count = json.count();
            }
        });
        generated = json.build(mark, () -> {
            new Faults()
                    .check("count", (double) count, count == (int) count, "1 to " + Generated.MOST_GRAPHS)
                    .throwIfAny();
            return new Generated(type, probability, (int) count);
        });
    }
}
