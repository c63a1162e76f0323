package dev.allot.network;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Draws the links of generated graphs in time proportional to their number. */
final class Generators {
    static final int EXPANDER_CYCLES = 3;

    private Generators() {}

    /** The graph's links as rising {@link Pairs}. */
    static long[] links(Generated graph, int agents, Draws draws) {
        if (agents < 2) {
            return new long[0];
        }
        return switch (graph.type()) {
            case EXPANDER -> cycles(agents, EXPANDER_CYCLES, () -> draws.permutation(agents));
            case RING -> cycles(agents, 1, () -> IntStream.range(0, agents).toArray());
            case ERDOS_RENYI, COMPLETE -> independentLinks(agents, graph.linkProbability(), draws);
        };
    }

    private static long[] cycles(int agents, int count, Supplier<int[]> orders) {
        long[] pairs = new long[count * agents];
        for (int cycle = 0; cycle < count; cycle++) {
            int[] order = orders.get();
            for (int i = 0; i < agents; i++) {
                pairs[cycle * agents + i] = Pairs.of(order[i], order[i == 0 ? agents - 1 : i - 1]);
            }
        }
        return Pairs.sortedDistinct(pairs, agents);
    }

    /** Jumps from link to link by geometric gaps instead of trying every pair. */
    private static long[] independentLinks(int agents, double probability, Draws draws) {
        LongStream.Builder pairs = LongStream.builder();
        double logMiss = StrictMath.log1p(-probability);
        int low = 0;
        long high = 0;
        while (true) {
            double gap = probability == 1 ? 0 : StrictMath.log1p(-draws.nextFraction()) / logMiss;
            high += 1 + (long) Math.min(gap, 0x1p62);
            while (high >= agents) {
                if (++low >= agents - 1) {
                    return pairs.build().toArray();
                }
                high -= agents - low - 1;
            }
            pairs.add(Pairs.of(low, (int) high));
        }
    }
}
