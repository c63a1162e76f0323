package dev.allot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.Allot;
import dev.allot.testing.Database;
import dev.allot.testing.Needs;
import dev.allot.testing.Sites;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's commands against the jar, a page at a time, as a reader would from the project's folder. */
@Tag("slow")
class ManualIT {
    private static final Pattern BLOCK =
            Pattern.compile("(?ms)(^<!-- not run: [^\\n]*\\n)?^```(sh|console)\\n(.*?)^```$");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");
    private static final String SEPARATOR = "=== next block ===";

    /** A reader has a cluster, and the test has these. */
    private static final String CLUSTER =
            "kubectl() { cat examples/nodes-and-pods.yaml; }; sinfo() { cat examples/sinfo.txt; }";

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                    Stream.of(Path.of("README.md")),
                    docs.filter(Files::isRegularFile).sorted())
                    .toList()
                    .stream();
        }
    }

    @Test
    void everyCommandWorksAndPrintsWhatIsShown(@TempDir Path folder) throws Exception {
        Stream.of("bash", "curl", "jq")
                .forEach(tool -> Needs.program("ALLOT_TEST_" + tool.toUpperCase(Locale.ROOT), tool));
        int run = 0;
        try (Allot service = new Allot(Database.h2(), Sites.settings("north", Sites.freeAddress(), List.of()))) {
            for (Path page : pages().toList()) {
                List<MatchResult> blocks = BLOCK.matcher(Files.readString(page))
                        .results()
                        .filter(block -> block.group(1) == null)
                        .toList();
                String script = blocks.stream()
                        .map(ManualIT::commands)
                        .collect(Collectors.joining("\nprintf '\\n" + SEPARATOR + "\\n'\n"));
                String[] outputs = run(folder, page, script.replace("localhost:8080", "127.0.0.1:" + service.port()))
                        .split(SEPARATOR, -1);
                for (int k = 0; k < blocks.size(); k++, run++) {
                    if (blocks.get(k).group(2).equals("console")) {
                        assertThat(compact(outputs[k]))
                                .as(page + ":\n" + outputs[k])
                                .matches(expected(blocks.get(k)));
                    } else {
                        assertThat(outputs[k])
                                .as(page + ": " + blocks.get(k).group(3))
                                .doesNotContain("\"FAILED\"");
                    }
                }
            }
        }
        assertThat(run).isGreaterThan(20);
    }

    /** In a block that shows no output, a refusal is a failure. */
    private static String commands(MatchResult block) {
        return block.group(2).equals("sh")
                ? "curl() { command curl --fail \"$@\"; }\n" + block.group(3)
                : "unset -f curl\n"
                        + block.group(3)
                                .lines()
                                .filter(ManualIT::isTyped)
                                .map(line -> line.substring(2))
                                .collect(Collectors.joining("\n"));
    }

    private static boolean isTyped(String line) {
        return line.startsWith("$ ") || line.startsWith("> ");
    }

    private static String expected(MatchResult block) {
        String shown = block.group(3).lines().filter(line -> !isTyped(line)).collect(Collectors.joining("\n"));
        return Stream.of(compact(shown).split("…", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    }

    /** The layout is free, and some versions of jq print 300.0 as 300. */
    private static String compact(String text) {
        return text.replaceAll("(\\d)\\.0\\b", "$1").replaceAll("\\s", "");
    }

    private static String run(Path folder, Path page, String script) throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        Path file = Files.writeString(folder.resolve("script"), "set -euo pipefail\n" + CLUSTER + "\n" + script);
        ProcessBuilder shell = new ProcessBuilder("bash", file.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        shell.environment()
                .merge(
                        "PATH",
                        Path.of(System.getProperty("java.home"), "bin").toString(),
                        (path, java) -> java + File.pathSeparator + path);
        shell.environment().put("no_proxy", "127.0.0.1");
        // Java would announce these.
        shell.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process process = shell.start();
        try {
            assertThat(process.waitFor(4, TimeUnit.MINUTES) ? process.exitValue() : -1)
                    .as(page + ":\n" + Files.readString(output))
                    .isZero();
        } finally {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
        }
        return Files.readString(output);
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Path page) throws IOException {
        for (MatchResult link : LINK.matcher(Files.readString(page).replaceAll("(?ms)^```.*?^```$", ""))
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^a-z0-9 -]", "")
                                        .strip()
                                        .replace(' ', '-')))
                        .as(link.group())
                        .contains(link.group(2));
            }
        }
    }
}
