package dev.allot.extension;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.AllotApplication;
import dev.allot.testing.AllotProcess;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.Sites;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Runs the product with {@link Ceilings} on its class path. That takes processes of their own, as the lists are read once. */
class ExtensionTest {
    private static final String JOB = Jobs.SMALL.replace("\"id\": \"a\",", "\"id\": \"a\", \"ceiling\": 4,");
    private static final List<String> PROGRAM = List.of(
            "-cp",
            Path.of("src/test/resources/extension").toAbsolutePath()
                    + File.pathSeparator
                    + Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                            .map(entry -> Path.of(entry).toAbsolutePath().toString())
                            .collect(Collectors.joining(File.pathSeparator)),
            AllotApplication.class.getName());

    @Test
    void aNewConstraintGoesThroughTheWholeService() throws IOException {
        Database database = Database.h2();
        String job;
        try (AllotProcess first = new AllotProcess(
                List.of(), PROGRAM, database, Sites.settings("north", Sites.freeAddress(), List.of()))) {
            Client client = first.client();
            job = Client.path(client.solve(JOB));
            JsonNode schemas = client.get("/v3/api-docs").expect(200).at("/components/schemas");
            assertThat(Stream.of(
                            "/Agent/properties/ceiling",
                            "/AgentUpdate/properties/ceiling",
                            "/Share/properties/headroom"))
                    .allMatch(place -> schemas.at(place + "/type").asString().equals("number"));
            for (String method : List.of("guarded-signum", "interior-point")) {
                assertThat(client.post(Client.JOBS + "/import?method=" + method, JOB)
                                .problem(422))
                        .contains("cannot keep ceilings", "use exact");
            }
            assertThat(client.put(Sites.SITE, JOB).problem(422)).contains("has ceilings");
            assertThat(client.post(Client.JOBS, JOB.replace(": 4,", ": 1,")).status())
                    .isEqualTo(500);
        }
        try (AllotProcess second = new AllotProcess(List.of(), PROGRAM, database)) {
            Client client = second.client();
            assertThat(client.get(job + "/result").expect(200).at("/agents/0").toString())
                    .contains("\"allocation\":4.0", "\"headroom\":0.0");
            assertThat(client.post(job + "/redispatch?wait=60", "{\"total\": 12}")
                            .expect(200)
                            .at("/latest/allocation"))
                    .hasToString("[4.0,8.0]");
            String raised = Client.path(
                    client.post(job + "/redispatch?wait=60", Jobs.json("{'updateAgents': [{'id': 'a', 'ceiling': 8}]}"))
                            .expect(200));
            assertThat(client.get(raised + "/result?format=csv").text())
                    .containsPattern("headroom\r\na,6.0,.*,2.0\r\n");
        }
    }

    @Test
    void andThroughTheCommandLine() throws IOException {
        Process solve = new ProcessBuilder(Stream.of(
                                List.of(Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString()),
                                PROGRAM,
                                List.of("solve", "-"))
                        .flatMap(List::stream)
                        .toList())
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = solve.getOutputStream()) {
            in.write(JOB.getBytes(UTF_8));
        }
        assertThat(new String(solve.getInputStream().readAllBytes(), UTF_8))
                .containsPattern("headroom.*\na +4 +16 +8 +0\n");
    }
}
