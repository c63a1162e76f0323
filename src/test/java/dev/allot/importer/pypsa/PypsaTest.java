package dev.allot.importer.pypsa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Solver;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class PypsaTest {
    static Stream<JsonNode> networks() {
        return Client.JSON.readTree(SharedCases.bytes("pypsa/index.json")).valueStream();
    }

    @ParameterizedTest
    @MethodSource("networks")
    void aNetworkGetsPypsasCostOrIsRefusedByName(JsonNode entry) {
        byte[] file = SharedCases.bytes("pypsa/" + entry.get("file").asString());
        if (entry.has("refuse") || entry.has("orRefuse")) {
            assertThatThrownBy(() -> Jobs.imported(file))
                    .isInstanceOfSatisfying(
                            InvalidInputException.class,
                            refusal -> assertThat(refusal.faults().toString())
                                    .contains(entry.get(entry.has("refuse") ? "refuse" : "orRefuse")
                                            .asString()));
        } else {
            // Through its JSON, as the service stores it.
            assertThat(Solver.solve(Jobs.read(Jobs.write(Jobs.imported(file).task()))
                                    .task())
                            .last()
                            .cost())
                    .isCloseTo(entry.get("cost").asDouble(), withinPercentage(1e-4));
        }
    }
}
