package dev.allot.importer.matpower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.allot.document.request.JobRequest;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Problem;
import dev.allot.problem.Quadratic;
import dev.allot.testing.Jobs;
import dev.allot.testing.Promise;
import dev.allot.testing.SharedCases;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MatpowerTest {
    private static final String CASE = """
            function mpc = two_units
            mpc.version = '2';
            mpc.baseMVA = 100;
            mpc.bus = [
              1 3 40 5 0 0 1 1 0 230;
              7 1 50 8 10 0 1 1 0 230;
            ];
            mpc.gen = [
              1 0 0 9 -9 1 100 1 80 10;
              7 0 0 9 -9 1 100 1 60 -5;
            ];
            mpc.branch = [
              1 7 0.1 0.2 0 0 0 0 0 0 1;
            ];
            mpc.gencost = [
              2 0 0 3 0.1 20 5 0 0 0;
              2 0 0 2 30 0 0 0 0 0;
            ];
            """;
    private static final Agent FIRST = new Agent("gen1", 10, 80, new Quadratic(0.1, 20, 5));
    private static final Agent SECOND = new Agent("gen2", -5, 60, Quadratic.linear(30));
    private static final String SECOND_UNIT = "7 0 0 9 -9 1 100 1 60 -5";
    private static final String SECOND_COST = "2 0 0 2 30 0 0 0 0 0";

    /** The case with each text replaced by the one after it. */
    private static String edit(String... pairs) {
        String text = CASE;
        for (int k = 0; k < pairs.length; k += 2) {
            assertThat(text).contains(pairs[k]);
            text = text.replace(pairs[k], pairs[k + 1]);
        }
        return text;
    }

    private static JobRequest read(String text, String... options) {
        return Jobs.imported(text.getBytes(StandardCharsets.ISO_8859_1), options);
    }

    static Stream<Arguments> sameCase() {
        return Stream.of(
                arguments("as it is", CASE),
                arguments("Windows line ends", edit("\n", "\r\n")),
                arguments("a Latin-1 header", "% Réseau d'été\n" + CASE),
                arguments(
                        "comments and commented-out rows",
                        edit("mpc.gen = [", "mpc.gen = [ % it's ]; here\n % 1 0 0 9 -9 1 100 1 999 0;")),
                arguments("nested block comments", CASE + "%{\n%{\nx\n%}\nmpc.gen = [];\n%}\n"),
                arguments(
                        "a block comment in a matrix",
                        edit("mpc.bus = [", "mpc.bus = [\n  %{\n 9 1 500 0 0 0 1 1 0 230;\n  %}")),
                arguments("commas", edit("1 3 40 5 0 0", "1, 3,40 , 5, 0,0,")),
                arguments("continued lines", edit("100 1 80 10", "100 ... status next\n 1 80...\n 10")),
                arguments("rows ended by a newline alone", edit("230;", "230")),
                arguments("rows on one line", edit("230;\n  7", "230; 7")),
                arguments("cell arrays of names", CASE + "mpc.bus_name = {\n 'O''Hare 50% ]';\n \"mpc.gen = [\";\n};"),
                arguments(
                        "arithmetic in cells",
                        edit(
                                "1 3 40 5",
                                "1 3 120/3 5",
                                "1 80 10",
                                "1 2^3*10 sqrt(100)",
                                "1 60 -5",
                                "1 70 - 10 -(2+3)",
                                "50 8",
                                "5d1 8")),
                arguments("a power under a sign", edit("60 -5", "60 -2^2-1")),
                arguments("zero leading terms", edit("3 0.1 20 5 0 0 0", "5 0 0 0.1 20 5 0")),
                arguments("padding beyond the count", edit(SECOND_COST, "2 0 0 2 30 0 7 7 7 7")),
                arguments(
                        "reactive cost rows",
                        edit(SECOND_COST, SECOND_COST + ";\n2 0 0 2 1 1 0 0 0 0\n2 0 0 2 1 1 0 0 0 0")),
                arguments(
                        "an offline unit with nonsense",
                        edit(
                                SECOND_UNIT,
                                SECOND_UNIT + ";\n99 0 0 0 0 0 0 0 -1 NaN",
                                SECOND_COST,
                                SECOND_COST + ";\n9 0 0 -1 0 0 0 0 0 0")),
                arguments(
                        "an isolated bus",
                        edit(
                                "230;\n];",
                                "230;\n30 4 77 0 7 0 1 1 0 230];",
                                SECOND_UNIT,
                                SECOND_UNIT + ";\n30 0 0 0 0 0 0 1 9 0",
                                SECOND_COST,
                                SECOND_COST + ";\n" + SECOND_COST)),
                arguments("another name for the structure", edit("mpc", "grid")),
                arguments(
                        "version 1", edit("function mpc", "function [baseMVA, bus, gen, branch, gencost]", "mpc.", "")),
                arguments(
                        "loads in kW",
                        edit("40 5", "40000 5", "50 8", "50000 8")
                                + "[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, ...\n QD] = idx_bus;\nmpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;"),
                arguments(
                        "a scalar set earlier",
                        edit("40 5", "80 5", "50 8", "100 8")
                                + "pf = 0.5;\nmpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));\nmpc.bus(:, 3) = pf .* mpc.bus(:, 3);"),
                arguments(
                        "limits per unit",
                        edit("80 10", "0.8 0.1", "60 -5", "0.6 -0.05")
                                + "mpc.gen(:, 9:10) = mpc.gen(:, 9:10) * mpc.baseMVA;"),
                arguments(
                        "branch impedances",
                        CASE
                                + "Vbase = mpc.bus(1, BASE_KV) * 1e3;\nmpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / 1e8);"),
                arguments(
                        "a block under a flag of 0",
                        CASE
                                + "fixed = 0;\nif fixed\n k = find(isinf(mpc.gen(:, QMIN)));\n if k, mpc.gen(k, PMIN) = mpc.gen(k, PG); end\nelse\n x = 1;\nend"),
                arguments("code after return", CASE + "return;\nmpc.gen(1, PMAX) = 0;"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sameCase")
    void readsTheSameCase(String form, String text) {
        JobRequest request = read(text);
        assertThat(Jobs.agents(request)).containsExactly(FIRST, SECOND);
        assertThat(request.task().problem().total()).isEqualTo(100);
        assertThat(request.name()).isEqualTo("two_units");
        assertThat(request.warnings().get(0)).contains("Line limits and losses are ignored");
    }

    static Stream<Arguments> refusedCases() {
        return Stream.of(
                arguments(CASE.substring(0, CASE.indexOf("mpc.gencost")), 1, "no gencost table"),
                arguments(CASE.substring(0, CASE.indexOf(SECOND_UNIT)), 8, "never closed"),
                arguments(edit("80 10", "80"), 10, "has 10 values and the first, on line 9, has 9"),
                arguments(edit("60 -5", "60 x"), 10, "not a number"),
                arguments(edit("60 -5", "60 1.2.3"), 10, "not a number"),
                arguments(edit("60 -5", "60 70"), 10, "above its max"),
                arguments(edit("7 0 0 9", "8 0 0 9"), 10, "bus 8"),
                arguments(edit("7 1 50", "1 1 50"), 6, "listed twice"),
                arguments(edit("7 1 50", "7 1 NaN"), 6, "finite"),
                arguments(edit("3 0.1 20", "3 -0.1 20"), 16, "not convex"),
                arguments(edit("2 30 0", "7 30 0"), 17, "announces 7"),
                arguments(edit(SECOND_COST, "1 0 0 1 30 9 0 0 0 0"), 17, "at least 2"),
                arguments(edit(SECOND_COST + ";", ""), 15, "1 rows for 2 units"),
                arguments(edit("230;\n];", "230;\n] * 2;"), 7, "not a number"),
                arguments(CASE + "mpc.gen(2, GEN_STATUS) = 0;", 19, "not a simple rescaling"),
                arguments(CASE + "mpc.bus(:, PD) = mpc.bus(:, PD) + 1;", 19, "not a simple rescaling"),
                arguments(CASE + "mpc.bus(:, PD) = mpc.bus(:, QD) * 2;", 19, "not a simple rescaling"),
                arguments(CASE + "mpc.bus(:, PD) = 2 ./ mpc.bus(:, PD);", 19, "not a simple rescaling"),
                arguments(
                        CASE + "k = 2; k = rand();\nmpc.bus(:, PD) = mpc.bus(:, PD) * k;",
                        20,
                        "not a simple rescaling"),
                arguments(
                        CASE + "mpc.bus(:, QD) = 1;\nmpc.bus(:, PD) = mpc.bus(:, PD) * mpc.bus(1, QD);",
                        20,
                        "not a simple rescaling"),
                arguments(CASE + "mpc.gen(:, 2) = [];", 19, "shape"),
                arguments(CASE + "mpc.gen(1, :) = [];", 19, "not a simple rescaling"),
                arguments(CASE + "mpc = scale_load(2, mpc);", 19, "replaces the case"),
                arguments(CASE + "mpc.bus(:, 6:1e15) = 0;", 19, "not a simple rescaling"),
                arguments(CASE + "x = 1;".repeat(10_000), 19, "more than 10000 statements"),
                arguments(CASE + "system('rm x');", 19, "is a command"),
                arguments(CASE + "x = evalc('mpc.bus = []');", 19, "is a command"),
                arguments(
                        CASE + "fixed = 1;\nif fixed\n mpc.gen(:, PMIN) = mpc.gen(:, PG);\nend",
                        21,
                        "not a simple rescaling"),
                arguments(
                        CASE + "if nargin > 0\n mpc.bus(:, PD) = mpc.bus(:, PD) * 2;\nend",
                        20,
                        "not a simple rescaling"),
                arguments(
                        CASE + "for k = 1:2\n mpc.bus(:, PD) = mpc.bus(:, PD) * 2;\nend", 20, "not a simple rescaling"),
                arguments(CASE + "if 1 mpc.bus(:, PD) = 0; end", 19, "shares its line"));
    }

    @ParameterizedTest(name = "line {1}: {2}")
    @MethodSource("refusedCases")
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
    void aShortCurveIsExtendedAndOnePointServesAFixedUnit() {
        JobRequest extended = read(edit(SECOND_COST, "1 0 0 3 10 100 20 300 30 600"));
        assertThat(DoubleStream.of(-5, 60).map(Jobs.agents(extended).get(1).cost()::value))
                .containsExactly(-200.0, 1500.0);
        assertThat(extended.warnings()).anyMatch(warning -> warning.contains("extended") && warning.contains("gen2"));
        assertThat(Jobs.agents(read(edit(SECOND_COST, "1 0 0 1 30 900 0 0 0 0", "60 -5", "30 30"))))
                .endsWith(new Agent("gen2", 30, 30, new Quadratic(0, 0, 900)));
    }

    @Test
    void infiniteLimitsCubicCostsAndAGivenTotalAreKept() {
        JobRequest request = read(edit("80 10", "Inf -Inf", SECOND_COST, "2 0 0 4 1 20 3 4 0 0"), "total", "999");
        assertThat(Jobs.agents(request).get(0)).isEqualTo(new Agent("gen1", FIRST.cost()));
        assertThat(Jobs.agents(request).get(1).cost().value(2)).isEqualTo(8 + 80 + 6 + 4);
        assertThat(request.task().problem().total()).isEqualTo(999);
    }

    @Test
    void unitsAreNamedByTheirRowAndIslandsAreWarnedOf() {
        JobRequest request = read(edit("100 1 80", "100 0 80", "0 0 0 1;", "0 0 0 0;"), "total", "9");
        assertThat(Jobs.agents(request)).containsExactly(SECOND);
        assertThat(String.join("\n", request.warnings())).contains("left out: gen1", "2 islands");
    }

    @ParameterizedTest
    @MethodSource("dev.allot.testing.SharedCases#grids")
    void sharedCasesGiveTheirExpectedCost(SharedCases.Case shared) {
        JobRequest request = Jobs.imported(SharedCases.bytes("matpower/" + shared.name() + ".m"));
        Problem problem = request.task().problem();
        assertThat(problem.size()).isEqualTo(shared.agents());
        assertThat(problem.total()).isCloseTo(shared.total(), withinPercentage(1e-10));
        assertThat(Promise.exact(problem).cost()).isCloseTo(shared.cost(), withinPercentage(1e-7));
        assertThat(request.warnings().stream().anyMatch(warning -> warning.contains("convex hull")))
                .isEqualTo(shared.name().equals("case_RTS_GMLC"));
    }
}
