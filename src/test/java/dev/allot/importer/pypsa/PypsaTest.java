package dev.allot.importer.pypsa;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Solver;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    private static byte[] exampleWith(String file, UnaryOperator<String> change) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes);
                Stream<Path> files = Files.list(Path.of("examples/network"))) {
            for (Path path : files.toList()) {
                String name = path.getFileName().toString();
                zip.putNextEntry(new ZipEntry(name));
                zip.write((name.equals(file) ? change.apply(Files.readString(path)) : Files.readString(path))
                        .getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    loads-p_set.csv | ,           | ;         | is not separated by commas
    loads-p_set.csv | (?s).+      | ''        | is empty
    loads-p_set.csv | (?s)\\n.+ | ''        | must have a row for each
    loads-p_set.csv | 40.0        | ''        | has no value for it
    snapshots.csv   | objective   | Objective | which PyPSA would pass over
    generators.csv  | p_nom       | P nom     | which PyPSA would pass over
    lines.csv       | name(.*)s_nom | s_nom$1name | put the names first
    """)
    void aFileThatWasSavedAgainWithLossesIsRefused(String file, String pattern, String replacement, String cause)
            throws IOException {
        byte[] zip = exampleWith(file, text -> text.replaceAll(pattern, replacement));
        assertThatThrownBy(() -> Jobs.imported(zip))
                .isInstanceOfSatisfying(
                        InvalidInputException.class,
                        refusal -> assertThat(refusal.faults().toString()).contains(cause));
    }
}
