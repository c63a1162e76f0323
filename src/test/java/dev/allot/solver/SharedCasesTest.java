package dev.allot.solver;

import static dev.allot.testing.Promise.exact;
import static dev.allot.testing.Promise.solveChecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.document.field.InputLimits;
import dev.allot.document.json.JobReader;
import dev.allot.network.Generated;
import dev.allot.network.NetworkSpec;
import dev.allot.testing.SharedCases;
import dev.allot.testing.WarmStarts;
import java.io.ByteArrayInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class SharedCasesTest {
    private static final String CASES = "dev.allot.testing.SharedCases#all";

    @ParameterizedTest
    @MethodSource(CASES)
    void exactGivesTheExpectedCostAndPrice(SharedCases.Case shared) {
        Snapshot answer = exact(shared.task().problem());
        assertThat(answer.cost()).isCloseTo(shared.cost(), withinPercentage(1e-7));
        assertThat(answer.price()).isCloseTo(shared.price(), withinPercentage(1e-6));
    }

    @ParameterizedTest
    @MethodSource(CASES)
    void theDefaultsConvergeWithinTwoThousandIterations(SharedCases.Case shared) {
        assertOptimal(shared, solveChecked(shared.task().with(new Stop(1e-6, 2000, 60))));
    }

    @ParameterizedTest
    @MethodSource(CASES)
    void sixSwitchingGraphsWithLinkLossConverge(SharedCases.Case shared) {
        NetworkSpec network = new NetworkSpec(
                new Generated(Generated.Type.EXPANDER, null, 6), NetworkSpec.Weights.METROPOLIS, 1, 0.3, 7);
        assertOptimal(shared, solveChecked(shared.task().with(network)));
    }

    @Test
    void aWarmStartAtLeastHalvesTheMedianIterations() {
        double[] ratios = WarmStarts.ratios(
                SharedCases.all().stream().map(SharedCases.Case::task).toList(),
                task -> (double) solveChecked(task).last().iteration());
        assertThat(ratios[ratios.length / 2]).isLessThanOrEqualTo(0.5);
    }

    @Test
    void publishedMethodsFollowTheReferenceTrajectories() {
        JsonMapper json = new JsonMapper();
        JsonNode references = json.readTree(SharedCases.bytes("paper/trajectories.json"));
        assertThat(references).hasSize(5);
        for (JsonNode reference : references) {
            for (JsonNode after : reference.get("after")) {
                ObjectNode job = (ObjectNode) json.readTree(SharedCases.bytes("jobs/paper_n50.json"));
                job.set("algorithm", reference.get("algorithm"));
                job.putObject("stop").set("maxIterations", after.get("iteration"));
                Snapshot.Iterate iterate = solveChecked(
                                JobReader.read(new ByteArrayInputStream(json.writeValueAsBytes(job)), InputLimits.NONE)
                                        .task())
                        .last()
                        .iterate();
                assertThat(iterate.state())
                        .containsExactly(json.treeToValue(after.get("state"), double[].class), within(1e-8));
                assertThat(iterate.residual()).isCloseTo(after.get("residual").asDouble(), within(1e-8));
            }
        }
    }

    private static void assertOptimal(SharedCases.Case shared, Outcome outcome) {
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        assertThat(outcome.last().cost()).isBetween(shared.cost() * (1 - 1e-9), shared.cost() * (1 + 1.001e-6));
        assertThat(outcome.last().lowerBound()).isLessThanOrEqualTo(shared.cost() * (1 + 1e-9));
    }
}
