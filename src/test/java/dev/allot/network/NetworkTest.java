package dev.allot.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.testing.Problems;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkTest {
    private static Network generate(Generated.Type type, Double probability, int count, int agents, long seed) {
        return Network.build(
                new NetworkSpec(new Generated(type, probability, count), NetworkSpec.Weights.METROPOLIS, 2, 0.3, seed),
                Problems.paperFamily(agents, 1).agents(),
                true);
    }

    private static List<Long> links(Graph graph) {
        return IntStream.range(0, graph.size())
                .mapToObj(e -> Pairs.of(graph.from()[e], graph.to()[e]))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"RING, 1, 0", "RING, 2, 1", "RING, 9, 9", "COMPLETE, 2, 1", "COMPLETE, 9, 36", "EXPANDER, 3, 3"})
    void smallGraphsHaveEachLinkOnce(Generated.Type type, int agents, int links) {
        assertThat(links(generate(type, null, 1, agents, 1).union()))
                .hasSize(links)
                .doesNotHaveDuplicates();
    }

    @Test
    void dealtGraphsMakeUpTheGeneratedOneAndRepeat() {
        Network dealt = generate(Generated.Type.EXPANDER, null, 6, 100, 5);
        assertThat(dealt.graphs().stream().flatMap(graph -> links(graph).stream()))
                .containsExactlyInAnyOrderElementsOf(
                        links(generate(Generated.Type.EXPANDER, null, 1, 100, 5).union()));
        assertThat(LongStream.of(0, 1, 2, 11, 12)
                        .mapToObj(iteration -> dealt.graphs().indexOf(dealt.graphAt(iteration))))
                .containsExactly(0, 0, 1, 5, 0);
        assertThat(links(dealt.union()))
                .isNotEqualTo(
                        links(generate(Generated.Type.EXPANDER, null, 6, 100, 6).union()));
    }

    /** Trying each of the five billion pairs would not end within a test run. */
    @Test
    void aSparseRandomGraphOnManyAgentsHasItsExpectedLinks() {
        assertThat(generate(Generated.Type.ERDOS_RENYI, 4e-4, 1, 100_000, 1)
                        .union()
                        .size())
                .isCloseTo(2_000_000, withinPercentage(0.5));
    }

    @Test
    void linksAreLostAtTheGivenRateAndIndependently() {
        Network network = generate(Generated.Type.RING, null, 1, 9, 1);
        assertThat(LongStream.range(0, 100_000)
                        .filter(k -> network.isLost(k, 3))
                        .count())
                .isCloseTo(30_000, withinPercentage(2));
        assertThat(LongStream.range(0, 100_000)
                        .filter(k -> network.isLost(k, 3) && network.isLost(k, 4))
                        .count())
                .isCloseTo(9_000, withinPercentage(4));
    }

    @Test
    void metropolisWeightsUseTheDegreesInEachGraph() {
        Listed listed = new Listed.Builder()
                .edge("a0", "a1")
                .edge("a1", "a2")
                .edge("a3", "a1", 0.9)
                .endGraph()
                .edge("a1", "a0")
                .endGraph()
                .build();
        Network network =
                Network.build(NetworkSpec.of(listed), Problems.paperFamily(4, 1).agents(), true);
        assertThat(network.graphs().get(0).weight()).containsExactly(0.25, 0.25, 0.9);
        assertThat(network.graphs().get(1).weight()).containsExactly(0.5);
        assertThat(network.degrees()).containsExactly(1, 3, 1, 1);
    }
}
