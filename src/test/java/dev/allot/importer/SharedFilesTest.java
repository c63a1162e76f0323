package dev.allot.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.dispatch.Dispatch;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Outcome;
import dev.allot.solver.Solver;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class SharedFilesTest {
    static Stream<Named<JsonNode>> moreEntries() {
        return entries("more-files");
    }

    @ParameterizedTest
    @MethodSource("moreEntries")
    void aTimeSeriesWorkbookOrListingIsReadRightOrRefused(JsonNode entry) {
        Map<String, byte[]> parts = new HashMap<>();
        Stream.of("totals", "availability")
                .filter(entry::has)
                .forEach(part -> parts.put(
                        part, SharedCases.bytes("more-files/" + entry.get(part).asString())));
        String[] options = Stream.of(entry.get("query").asString().split("[&=]"))
                .filter(word -> !word.isEmpty())
                .map(word -> URLDecoder.decode(word, UTF_8))
                .toArray(String[]::new);
        Task task;
        try {
            task = Jobs.imported(
                            SharedCases.bytes("more-files/" + entry.get("file").asString()),
                            parts,
                            InputLimits.NONE,
                            options)
                    .task();
        } catch (InvalidInputException refusal) {
            assertThat(entry.has("refuse") || entry.has("orRefuse") || entry.has("noAnswer"))
                    .as(refusal.getMessage())
                    .isTrue();
            assertThat(refusal)
                    .hasMessageContaining(
                            entry.path("refuse").asString(entry.path("orRefuse").asString("")));
            return;
        }
        assertThat(entry.has("refuse")).isFalse();
        Outcome outcome = Solver.solve(task);
        assertThat(outcome.reason()).isEqualTo(entry.has("noAnswer") ? StopReason.INFEASIBLE : StopReason.CONVERGED);
        if (entry.has("periods")) {
            assertThat(((Dispatch) task.model()).horizon().totals())
                    .containsExactly(Client.JSON.treeToValue(entry.get("periods"), double[].class));
        }
        if (entry.has("cost")) {
            assertThat(outcome.last().cost()).isCloseTo(entry.get("cost").asDouble(), within(1e-3));
        }
        entry.path("shares")
                .properties()
                .forEach(share -> assertThat(outcome.shares().getOrDefault(share.getKey(), 0.0))
                        .isCloseTo(share.getValue().asDouble(), within(1e-6)));
        entry.path("schedule")
                .properties()
                .forEach(unit -> assertThat(outcome.schedule(unit.getKey()))
                        .containsExactly(Client.JSON.treeToValue(unit.getValue(), double[].class), within(1e-6)));
    }

    static Stream<Named<JsonNode>> entries() {
        return entries("files");
    }

    private static Stream<Named<JsonNode>> entries(String folder) {
        return Client.JSON
                .readTree(SharedCases.bytes(folder + "/index.json"))
                .valueStream()
                .map(entry -> Named.of(
                        entry.get("file").asString() + " "
                                + entry.path("totals").asString("") + "?"
                                + entry.get("query").asString(),
                        entry));
    }

    @ParameterizedTest
    @MethodSource("entries")
    void aUsersFileGetsItsAnswerOrIsRefused(JsonNode entry) {
        Client client = Allot.shared().client();
        Client.Answer answer = client.post(
                Client.JOBS + "/import?wait=60&" + entry.get("query").asString(),
                SharedCases.bytes("files/" + entry.get("file").asString()));

        if (entry.has("refuse")) {
            answer.problem(422);
            return;
        }
        JsonNode job = answer.expect(200);
        assertThat(job.get("stopReason").asString()).isEqualTo("CONVERGED");
        assertThat(job.get("warnings").toString())
                .contains(entry.path("warning").asString(""));
        Stream.of("cost", "price")
                .filter(entry::has)
                .forEach(figure -> assertThat(job.get("latest").get(figure).asDouble())
                        .as(figure)
                        .isCloseTo(
                                entry.get(figure).asDouble(),
                                within(1e-7 * (1 + Math.abs(entry.get(figure).asDouble())))));
        Map<String, Double> shares = client.get(Client.path(job) + "/result")
                .json()
                .get("agents")
                .valueStream()
                .collect(Collectors.toMap(
                        agent -> agent.get("id").asString(),
                        agent -> agent.get("allocation").asDouble()));
        entry.path("shares")
                .properties()
                .forEach(share -> assertThat(shares.getOrDefault(share.getKey(), 0.0))
                        .as(share.getKey())
                        .isCloseTo(
                                share.getValue().asDouble(),
                                within(entry.path("tolerance").asDouble(1e-4))));
    }
}
