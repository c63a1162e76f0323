package dev.allot.network;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Graphs given link by link, with the ends named by agent id. */
public final class Listed implements Topology {
    private final String[] names;
    private final int[] ends;
    private final double[] weights;
    private final int[] graphEnds;

    private Listed(Builder built) {
        names = built.names.keySet().toArray(String[]::new);
        ends = built.ends.build().toArray();
        weights = built.weights.build().toArray();
        graphEnds = built.graphEnds.build().toArray();
        if (graphEnds.length == 0) {
            throw InvalidInputException.wrong("/graphs", "there are no graphs; give at least one, or use generate");
        }
    }

    public int graphCount() {
        return graphEnds.length;
    }

    /** Edges are numbered through all graphs; {@code firstEdge(graphCount())} is their count. */
    public int firstEdge(int graph) {
        return graph == 0 ? 0 : graphEnds[graph - 1];
    }

    public String from(int edge) {
        return names[ends[2 * edge]];
    }

    public String to(int edge) {
        return names[ends[2 * edge + 1]];
    }

    /** NaN if the edge has no weight of its own. */
    public double weight(int edge) {
        return weights[edge];
    }

    @Override
    public double expectedLinks(int agents) {
        return weights.length;
    }

    /** Takes the edges of one graph after another. It builds one sequence. */
    public static final class Builder {
        private final Map<String, Integer> names = new LinkedHashMap<>();
        private final IntStream.Builder ends = IntStream.builder();
        private final DoubleStream.Builder weights = DoubleStream.builder();
        private final IntStream.Builder graphEnds = IntStream.builder();
        private int edges;

        public Builder edge(String from, String to) {
            return add(from, to, Double.NaN);
        }

        public Builder edge(String from, String to, double weight) {
            new Faults().check("weight", weight, weight >= 0, "0 or more").throwIfAny();
            return add(from, to, weight);
        }

        private Builder add(String from, String to, double weight) {
            if (from.equals(to)) {
                throw InvalidInputException.wrong("/to", "the link joins " + quote(from) + " to itself; remove it");
            }
            ends.add(number(from)).add(number(to));
            weights.add(weight);
            edges++;
            return this;
        }

        private int number(String name) {
            Integer known = names.putIfAbsent(name, names.size());
            return known == null ? names.size() - 1 : known;
        }

        /** How many different agents the edges have named so far. */
        public int nameCount() {
            return names.size();
        }

        public Builder endGraph() {
            graphEnds.add(edges);
            return this;
        }

        public Listed build() {
            return new Listed(this);
        }
    }
}
