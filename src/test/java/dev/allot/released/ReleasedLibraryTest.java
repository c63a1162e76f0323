package dev.allot.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.SharedCases;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReleasedLibraryTest {
    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void everyReleasedMemberKeepsItsNameAndPlace(String release) {
        Map<String, List<String>> released = new String(
                        SharedCases.bytes("../released/" + release + "/library.txt"), UTF_8)
                .lines()
                .map(line -> line.split(": ", 2))
                .collect(Collectors.groupingBy(
                        line -> line[0], Collectors.mapping(line -> line[1], Collectors.toList())));
        assertThat(released).isNotEmpty().allSatisfy((type, members) -> {
            List<String> now = declarations(type);
            assertThat(now).anyMatch(line -> line.startsWith("public ") && line.endsWith("{"));
            assertThat(now).containsAll(members);
        });
    }

    private static List<String> declarations(String type) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-public", "-cp", "target/classes", type);
        return text.toString()
                .lines()
                .map(line -> line.strip().replace("final ", ""))
                .toList();
    }
}
