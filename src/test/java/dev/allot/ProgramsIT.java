package dev.allot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.Allot;
import dev.allot.testing.AllotProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs that users write against Allot, compiled and run as they would be. */
class ProgramsIT {
    private static String run(String tool, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", tool).toString()));
        AllotProcess.quickStart().forEach(option -> command.add(tool.equals("java") ? option : "-J" + option));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    @Test
    void theLibraryExampleRunsOnTheLibraryJarAlone() throws IOException, InterruptedException {
        assertThat(run("java", "-cp", "target/allot-library.jar", "examples/LibraryExample.java")
                        .lines())
                .containsSubsequence(
                        "cost 4980 at a price of 28",
                        "cost 5540 at a price of 28",
                        "in blocks of 25: {coal=150.0, gas=75.0, wind=75.0}");
    }

    @Test
    void theDispatchExampleRunsOnTheLibraryJarAlone() throws IOException, InterruptedException {
        assertThat(run("java", "-cp", "target/allot-library.jar", "examples/DispatchExample.java")
                        .lines())
                .containsSubsequence("battery [-30, 30]", "peak prices [10, 50]");
    }

    @Test
    void theDecisionsAndClusterExamplesRunOnTheLibraryJarAlone() throws IOException, InterruptedException {
        assertThat(run("java", "-cp", "target/allot-library.jar", "examples/DecisionsExample.java")
                        .lines())
                .containsSubsequence("on [false, false, true, true, false]", "turbine [0.0, 0.0, 50.0, 40.0, 0.0]");
        assertThat(run("java", "-cp", "target/allot-library.jar", "examples/ClusterExample.java")
                        .lines())
                .containsSubsequence("fair {analytics=30.0, builds=20.0}", "urgent {analytics=45.0, builds=0.0}");
    }

    @Test
    void theSiteExampleRunsOnTheLibraryJarAlone() throws IOException, InterruptedException {
        assertThat(run("java", "-cp", "target/allot-library.jar", "examples/mesh/SiteExample.java")
                        .lines())
                .containsExactly("north gives 300", "south gives 100");
    }

    @Test
    void theJarSolvesAFileWithoutSpringAndLeavesNothingBehind(@TempDir Path folder)
            throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-verbose:class",
                        "-Djava.io.tmpdir=" + folder,
                        "-jar",
                        Path.of("target", "allot.jar").toAbsolutePath().toString(),
                        "solve",
                        "-",
                        "--format",
                        "json",
                        "--maxIterations",
                        "1")
                .directory(folder.toFile())
                .redirectInput(new File("examples/energy-dispatch.json"))
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).isEqualTo(3);
        assertThat(output)
                .contains("dev.allot.cli.Solve", "ITERATION_LIMIT")
                .doesNotContain("org.springframework.boot.SpringApplication ", "ServerSocket");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aGeneratedClientSubmitsTwoCostTypesAndReadsTheResult(@TempDir Path folder)
            throws IOException, InterruptedException {
        String generator = "target/dependency/openapi-generator-cli.jar";
        // Not with --recommend: it objects to the "nullable" that it makes itself of a reference that may be null.
        assertThat(run("java", "-jar", generator, "validate", "-i", "openapi/allot.json"))
                .contains("No validation issues");
        run(
                "java",
                "-jar",
                generator,
                "generate",
                "-i",
                "openapi/allot.json",
                "-g",
                "java",
                "--library",
                "native",
                "-o",
                folder.toString(),
                "--global-property",
                "models,apis,supportingFiles,modelTests=false,modelDocs=false,apiTests=false,apiDocs=false",
                "-p",
                "useJakartaEe=true,openApiNullable=false");
        String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder;
        // In a file, because a class path is longer than some systems let a command be.
        Path options = Files.writeString(folder.resolve("options"), "-cp \"" + classPath.replace('\\', '/') + "\"");
        run(
                "javac",
                "@" + options,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-sourcepath",
                folder.resolve("src/main/java").toString(),
                "-d",
                folder.toString(),
                "src/test/resources/client/UseClient.java");

        assertThat(run(
                                "java",
                                "@" + options,
                                "UseClient",
                                Allot.shared().client().url())
                        .lines())
                .containsSubsequence("smooth 4", "flat 5");
    }
}
