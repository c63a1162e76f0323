package dev.allot.importer.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.allot.document.request.JobRequest;
import dev.allot.document.result.ResultCsv;
import dev.allot.document.result.ResultTable;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Problem;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Utilization;
import dev.allot.solver.Solver;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import dev.allot.testing.Promise;
import dev.allot.testing.SharedCases;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTest {
    private static final String CLEAN = "id,min,max,a,b,c\nSüd,10,1200.5,0.125,20,5\ngas,-5,60,0,30,0\n";
    private static final String EUROPEAN = CLEAN.replace(',', ';').replace('.', ',');

    private static JobRequest read(String text, String... options) {
        return Jobs.imported(
                text.getBytes(UTF_8),
                Stream.concat(Stream.of("total", "20"), Stream.of(options)).toArray(String[]::new));
    }

    static Stream<Arguments> sameTable() {
        return Stream.of(
                arguments("clean", CLEAN, "UTF-8"),
                arguments("a byte-order mark", "\ufeff" + CLEAN, "UTF-8"),
                arguments(
                        "Excel's Unicode text",
                        "\ufeff" + CLEAN.replace(',', '\t').replace("\n", "\r\n"),
                        "UTF-16LE"),
                arguments("UTF-16 without a mark", CLEAN, "UTF-16BE"),
                arguments("a Windows code page", CLEAN, "windows-1252"),
                arguments("old Mac line ends", CLEAN.replace('\n', '\r'), "UTF-8"),
                arguments("semicolons and decimal commas", EUROPEAN, "UTF-8"),
                arguments("points between thousands", EUROPEAN.replace("1200", "1.200"), "UTF-8"),
                arguments("commas between thousands", CLEAN.replace("1200.5", "\"1,200.50\""), "UTF-8"),
                arguments("spaces between thousands", EUROPEAN.replace("1200", "1\u202f200"), "UTF-8"),
                arguments("a sep line", "sep=:\n" + CLEAN.replace(',', ':'), "UTF-8"),
                arguments(
                        "case, spaces and units",
                        CLEAN.replace("id,min,max,a,b,c", "Name , P min [MW], Pmax (MW),C2,c1 ($/MWh),C0"),
                        "UTF-8"),
                arguments("units after an underscore", CLEAN.replace("min,max", "pmin_mw,pmax_mw"), "UTF-8"),
                arguments("a title", "\"Fleet, 2\" units; max\n,,,\n\n" + CLEAN, "UTF-8"),
                arguments("empty rows and a comment", CLEAN.replace("\n", "\n\n,,,,,\n") + "# the end", "UTF-8"),
                arguments("quotes and padding", CLEAN.replace("gas,-5", " \"gas\" , −5 "), "UTF-8"),
                arguments(
                        "other columns",
                        "fuel,c,b,a,max,min,id,name\n\"x\ny\",5,20,0.125,1200.5,10,Süd,n\n,0,$30,0,60,-5,gas,n",
                        "UTF-8"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sameTable")
    void readsTheSameTable(String form, String text, String encoding) {
        assertThat(Jobs.agents(Jobs.imported(text.getBytes(Charset.forName(encoding)), "total", "100")))
                .containsExactly(
                        new Agent("Süd", 10, 1200.5, new Quadratic(0.125, 20, 5)),
                        new Agent("gas", -5, 60, Quadratic.linear(30)));
    }

    static Stream<Arguments> refusedTables() {
        return Stream.of(
                arguments("id;max;b\nx;1.200;3", 2, "ambiguous: 1.2 with a decimal point, 1200 with a decimal comma"),
                arguments("id,max,b\nx,\"1,200\",3", 2, "ambiguous"),
                arguments("id;max;b\nx;1,200;3.5\ny;9;3,5", 2, "ambiguous"),
                arguments("id,max,b\n\n\"x\ny\",30,3\nz,30,n/a", 5, "'b' is 'n/a'"),
                arguments("id,max,b\nx,30,3,5", 2, "4 cells"),
                arguments("id,min,max,b\nx,30,3", 2, "3 cells"),
                arguments("id,max,b\nx,30,3\nx,30,3", 3, "used twice"),
                arguments("id,max,b\nx,30,3\n\"y,30,3", 3, "quote"),
                arguments("id,max,b\nx,30,", 2, "no cost"),
                arguments("id,max,b\n" + "a,\"\n\",".repeat(99_999), 2, "over 200000 characters"),
                arguments("id,capacity\nx,30\nTotal,30", 3, "totals"),
                arguments("id,max,pmax,b\nx,30,30,3", 1, "could both be max"),
                arguments("id,min (kW),max (MW),b\nx,1,30,3", 1, "not in one unit"),
                arguments("id,min,max\nx,0,30", 1, "neither costs"),
                arguments("id,max,b\n", 1, "no rows"),
                arguments("sn,size\nx,30", 1, "capacityColumn"),
                arguments("PK\3\4\0\0\0binary content of a workbook", 1, "not a sound .xlsx"));
    }

    @ParameterizedTest(name = "line {1}: {2}")
    @MethodSource("refusedTables")
    void refusesWithLineAndCause(String text, int line, String cause) {
        assertThat(catchThrowableOfType(InvalidInputException.class, () -> read(text))
                        .faults())
                .singleElement()
                .satisfies(fault -> {
                    assertThat(fault.detail()).contains(cause);
                    assertThat(fault.line()).isEqualTo(line);
                });
    }

    @Test
    void anAmbiguousNumberFollowsTheOthersOrTheParameter() {
        assertThat(Jobs.agents(read("id;max;b\nx;1.200;3,5")).get(0).max()).isEqualTo(1200);
        assertThat(Jobs.agents(read("id;max;b\nx;21.200;3", "decimal", "point"))
                        .get(0)
                        .max())
                .isEqualTo(21.2);
        assertThat(Jobs.agents(read("id,max,b\nx,21.200,3")).get(0).max()).isEqualTo(21.2);
    }

    @Test
    void whatIsAssumedOrIgnoredIsSaid() {
        JobRequest request = read("name,fuel,pmax,Marginal cost\nx,coal,,3");
        assertThat(Jobs.agents(request)).containsExactly(new Agent("x", 0, Problems.NONE, Quadratic.linear(3)));
        assertThat(String.join("\n", request.warnings()))
                .contains("ignored: 'fuel'", "every minimum is 0", "taken as no limit");
    }

    @Test
    void serversAndOtherCodePagesAreRead() {
        byte[] file = "id,capacity,load\nŁódź,64,16\nb,32,".getBytes(Charset.forName("windows-1250"));
        assertThat(Jobs.agents(Jobs.imported(file, "total", "9", "encoding", "windows-1250")))
                .containsExactly(
                        new Agent("Łódź", 0, 48, new Utilization(64, 16)),
                        new Agent("b", 0, 32, new Utilization(32, 0)));
        assertThat(Jobs.imported(file, "total", "9").warnings()).anyMatch(warning -> warning.contains("Windows-1252"));
    }

    @Test
    void parametersAreChecked() {
        assertThatThrownBy(() -> Jobs.imported(CLEAN.getBytes(UTF_8))).hasMessageContaining("add the parameter total");
        assertThatThrownBy(() -> read(CLEAN, "totl", "1")).hasMessageContaining("'totl' is unknown");
        assertThatThrownBy(() -> read(CLEAN, "eta", "1,5")).hasMessageContaining("eta is '1,5'");
        assertThatThrownBy(() -> read(CLEAN, "maxColumn", "top")).hasMessageContaining("maxColumn is 'top'");
        assertThatThrownBy(() -> read(CLEAN, "method", "exact", "alpha", "0.5"))
                .hasMessageContaining("does not use alpha");
    }

    @Test
    void theSharedClusterGoesInUnedited() {
        JobRequest request = Jobs.imported(
                SharedCases.bytes("csv/openb_node_list_all_node.csv"),
                "total",
                "85436",
                "idColumn",
                "sn",
                "capacityColumn",
                "cpu_milli",
                "capacityScale",
                "0.001");
        assertThat(Promise.exact(request.task().problem()).price()).isCloseTo(0.680689, within(5e-7));
        assertThat(request.warnings()).containsExactly("These columns were ignored: 'memory_mib', 'gpu', 'model'.");
    }

    @Test
    void writtenIdsStayTextAndNumbersStayNumbers() throws IOException {
        Problem problem = new Problem(
                -12.5,
                Stream.of("=1+1", " @x", "-y", "a,\"b\"", "a;=1")
                        .map(id -> new Agent(id, -2.5, 0, new Quadratic(0, 3, 6.5)))
                        .toList());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ResultCsv.write(ResultTable.of(problem, Solver.solve(problem).last(), bytes -> {}), out);
        assertThat(out.toString(UTF_8).lines().map(line -> line.replace(",-2.5,-1.0,3.0,min,false", "")))
                .containsExactly(
                        "id,allocation,cost,marginalCost,atBound,atKink",
                        "'=1+1",
                        "' @x",
                        "'-y",
                        "\"a,\"\"b\"\"\"",
                        "\"a;'=1\"");
    }
}
