package dev.allot.cli;

import static dev.allot.testing.Jobs.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.document.catalogue.Parameter;
import dev.allot.importer.JobImporter;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SolveTest {
    private record Ran(int code, String out, String err) {}

    private static Ran run(String input, String line) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int code = Commands.run(line.split(" "), new ByteArrayInputStream(input.getBytes(UTF_8)), out, err);
        return new Ran(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    @ParameterizedTest
    @CsvSource({
        "generators.csv, --total 400, total=400",
        "congested.m, --lines --line-model series, lines=true&lineModel=series",
        "three-bus.m, --polish=false --tolerance 1e-3, polish=false&tolerance=1e-3",
        "battery-day.json, --name x, name=x",
        "queues.json, --total 1000, total=1000",
        "nodes-and-pods.yaml, --total 12 --step 1, total=12&step=1"
    })
    void jsonAndCsvAreTheApis(String file, String options, String query) {
        Client client = Allot.shared().client();
        JsonNode job = client.post(Client.JOBS + "/import?wait=60&" + query, Jobs.example(file))
                .expect(200);
        String result = Client.path(job) + "/result";

        Ran ran = run("", "solve examples/" + file + " --format json " + options);
        assertThat(ran.code).as(ran.err).isZero();
        assertThat(ran.out.replaceFirst("[0-9a-f-]{36}", job.get("id").asString()))
                .isEqualTo(client.get(result).text() + "\n");
        assertThat(ran.err.lines()).hasSize(job.get("warnings").size());
        assertThat(run(Jobs.example(file), "solve --format csv " + options + " -").out)
                .isEqualTo(client.get(result + "?format=csv").text());
    }

    @Test
    void aGridAndAScheduleHaveTheirOwnTables() {
        assertThat(run("", "solve --lines examples/congested.m").out)
                .contains("line at its limit", "from 10 to 50", "cost 6600");
        assertThat(run("", "solve examples/congested.m --lines --table buses").out)
                .startsWith("id,price");
        assertThat(run(
                                "",
                                "solve examples/day/units.csv --totals examples/day/demand.csv --availability examples/day/solar.csv")
                        .out)
                .containsPattern("period +time +price .*battery")
                .containsPattern("\n +24 ");
    }

    @ParameterizedTest
    @CsvSource({
        "solve examples/generators.csv, 'add the option --total, as in --total=500'",
        "solve examples/generators.csv --total 1e6, fall short",
        "solve examples/generators.csv --total many, write a number",
        "solve examples/generators.csv --totl 4, --total",
        "solve examples/generators.csv --total 400 --table lines, no grid",
        "solve examples/generators.csv --format xml, xml",
        "solve missing.csv, cannot read missing.csv",
        "solve examples, cannot read examples",
        "solve - --totals -, only one file",
        "solve, FILE",
        "examples/three-bus.m, solve FILE"
    })
    void aRefusalSaysWhyAndPrintsNoAnswer(String line, String reason) {
        Ran ran = run("", line);
        assertThat(ran.code).isEqualTo(2);
        assertThat(ran.err).contains("error: ", reason);
        assertThat(ran.out).isEmpty();
    }

    @Test
    void anInfeasibleGridIsRefusedWithItsCause() {
        Ran ran = run(Jobs.example("line-limits.json").replace("\"limit\": 200", "\"limit\": 1"), "solve -");
        assertThat(ran.code).isEqualTo(2);
        assertThat(ran.err).contains("overloads them");
    }

    @Test
    void aLongSolveShowsProgressAndEndsWithASafeAnswer() {
        Ran ran = run(Jobs.endless(), "solve - --timeLimitSeconds 2.5 --format json");
        assertThat(ran.code).isEqualTo(3);
        assertThat(ran.err).contains("solving: 2 s, iteration", "not converged: TIME_LIMIT");
        assertThat(Client.JSON.readTree(ran.out).get("stopReason").asString()).isEqualTo("TIME_LIMIT");
    }

    @Test
    void anIdCannotSteerTheTerminal() {
        Ran ran = run(json("{'total': 1, 'agents': [{'id': 'a\\u001b[2J\\nb', 'cost': {'a': 1}}]}"), "solve -");
        assertThat(ran.out).contains("a\ufffd[2J\ufffdb").doesNotContain("\u001b");
    }

    @Test
    void onlyCommandsAndHelpKeepTheJarFromServing() {
        assertThat(Stream.of("--help three-bus.m", "-h", "solve x", "three-bus.m", "--total 4 solve x"))
                .allMatch(line -> Commands.areIn(line.split(" ")));
        assertThat(Stream.of(new String[0], new String[] {"--server.port=0", "--debug"}))
                .noneMatch(Commands::areIn);
        assertThat(run("", "--help three-bus.m").out).contains("solve FILE");
        assertThat(run("", "solve --help").out)
                .contains("Exit codes")
                .contains(Parameter.names(JobImporter.PARAMETERS));
        assertThat(run("", "solve examples/generators.csv --total 400 --dryRun").out)
                .contains("\"reading\"");
    }

    @Test
    void textIsInTheTerminalsEncodingAndTheVersionStartsNothing() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Charset western = StandardCharsets.ISO_8859_1;
        Commands.run(
                new String[] {"solve", "-", "--total", "1"},
                new ByteArrayInputStream("name,pmin,pmax,b\nKöln東,0,5,1".getBytes(UTF_8)),
                out,
                out,
                western,
                western);
        assertThat(out.toString(western)).contains("Köln\\u6771");
        assertThat(Commands.areIn(new String[] {"--version"})).isTrue();
        assertThat(Commands.run(new String[] {"--version"}, InputStream.nullInputStream(), out, out))
                .isZero();
        assertThat(out.toString(western)).contains("Allot ");
    }
}
