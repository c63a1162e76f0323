package dev.allot.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.document.field.InputLimits;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Outcome;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import dev.allot.testing.Promise;
import dev.allot.testing.Workbooks;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Damages sound files by a seed, and imports them under a cap on memory. Each must give a safe job or a refusal. */
public enum Fuzzer {
    FILES,
    PERIODS,
    WORKBOOKS;

    private static final long MOST_BYTES = 64 << 20;
    private static final List<String> EXAMPLES = Stream.of(
                    "three-bus.m",
                    "generators.csv",
                    "servers.csv",
                    "tenants.csv",
                    "sinfo.txt",
                    "nodes-and-pods.yaml",
                    "day/units.csv",
                    "congested.m",
                    "energy-dispatch.json",
                    "cpu-balancing.json",
                    "switching-network.json")
            .map(Jobs::example)
            .toList();
    private static final List<String> PIECES = List.of(
            "",
            "\n",
            ",",
            ";",
            "\"",
            "'",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "%{\n",
            "...",
            "-",
            "e308",
            "e49",
            "e-320",
            "Inf",
            "NaN",
            "null",
            "0",
            "\0",
            "\\ud800",
            "=",
            ":",
            "if ",
            "end\n",
            "else",
            "for ",
            "mpc.gen(:,9)",
            "(".repeat(5000),
            "9".repeat(2000),
            "|",
            "\t",
            " ",
            "%",
            "#",
            "<",
            "/>",
            "&#0;",
            "\\L",
            "2147483647",
            "XFD1048576",
            "+18:00",
            "24:00",
            "/",
            "Ki");

    private static final List<String> LISTINGS = List.of(
            "name,bus,p_nom,p_set,max_hours,efficiency_store,marginal_cost\nx,b,300,,2,0.9,3\ny,b,100,5,,,\n",
            "Resource,Existing_Cap_MW,Var_OM_Cost_per_MWh,Min_Power,Ramp_Up_Percentage\nx,500,3,0.2,0.5\n",
            "Account|User|RawShares\nroot||\n physics||30\n  physics|ada|1\n",
            "Account    User  RawShares\n---------- ----- ---------\nroot\n physics                30\n",
            "nodes:\n  - name: n1\n    cpus: 300\n    alloc_cpus: 4\n    state: [MIXED]\n",
            "NodeName=n1 CPUAlloc=0 CPUTot=300 State=IDLE Partitions=a\n",
            "[{\"name\": \"a\", \"cpu\": {\"capacity\": 300}}]");
    private static final List<String> SERIES = List.of(
            "time,load\n2025-10-26 01:00,100\n2025-10-26 02:00,110\n2025-10-26 02:00,120\n",
            "MTU;Load [MW] - X\n01.03.2025 00:00 - 01.03.2025 01:00;100,5\n01.03.2025 01:00 - 01.03.2025 02:00;90\n01.03.2025 02:00 - 01.03.2025 03:00;80\n",
            "Year,Month,Day,Period,load\n2020,1,31,24,100\n2020,2,1,1,100\n2020,2,1,2,100\n",
            "date,hour ending,load\n3/9/25,1,100\n3/9/25,2,100\n3/9/25,4,100\n",
            "timestamp,demand (MWh)\n1740787200,100\n1740788100,100\n1740789000,100\n",
            ",load\n1 Mar 2025 11:00 PM +01:00,100\n2 Mar 2025 12:00 AM +01:00,100\n2 Mar 2025 1:00 AM +01:00,100\n",
            "100\n110\n120\n");

    private static String damaged(String sound, SplittableRandom random) {
        StringBuilder text = new StringBuilder(sound);
        for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + random.nextInt(random.nextInt(20) == 0 ? 5000 : 3));
            text.replace(
                    at,
                    end,
                    random.nextInt(8) == 0
                            ? text.substring(random.nextInt(at + 1), end)
                            : random.nextInt(4) == 0
                                    ? String.valueOf(random.nextInt(100))
                                    : PIECES.get(random.nextInt(PIECES.size())));
        }
        return text.toString();
    }

    private static byte[] damaged(byte[] bytes, SplittableRandom random) {
        if (bytes.length > 0 && random.nextInt(5) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return bytes;
    }

    private static byte[] oneOf(List<String> samples, SplittableRandom random) {
        return damaged(
                damaged(samples.get(random.nextInt(samples.size())), random)
                        .getBytes(random.nextInt(10) == 0 ? StandardCharsets.UTF_16 : UTF_8),
                random);
    }

    static byte[] file(SplittableRandom random) {
        return oneOf(random.nextInt(3) == 0 ? LISTINGS : EXAMPLES, random);
    }

    private static byte[] workbook(SplittableRandom random) {
        Map<String, String> parts = Workbooks.parts(
                Workbooks.row("name", "pmin", "pmax", "b", "built")
                        + Workbooks.row(
                                "<c r='A2' t='s'><v>0</v></c>",
                                "<c s='1'><v>0.25</v></c>",
                                "<c><f>1+2</f><v>300</v></c>",
                                7,
                                "<c s='2'><v>45413.5</v></c>")
                        + Workbooks.row("gas", 0, "40.5"),
                "<mergeCells><mergeCell ref='D2:D3'/></mergeCells>",
                "<calcPr fullCalcOnLoad='1'/>",
                "0.0%",
                "yyyy-mm-dd");
        String part =
                random.nextBoolean() ? "xl/s.xml" : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
        // Most damage to the markup only makes the XML unreadable, so half of it goes to the values.
        parts.put(
                part,
                random.nextBoolean()
                        ? damaged(parts.get(part), random)
                        : Pattern.compile("(?<=[>'])[^<>'= ]++(?=[<'])")
                                .matcher(parts.get(part))
                                .replaceAll(value -> Matcher.quoteReplacement(
                                        random.nextInt(12) == 0 ? damaged(value.group(), random) : value.group())));
        return damaged(Workbooks.zip(parts), random);
    }

    /** Whether the file made a job. Anything but a job or a refusal is thrown. */
    public boolean run(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        AtomicLong bytes = new AtomicLong();
        InputLimits limits = InputLimits.NONE.withMemory(more -> {
            if (bytes.addAndGet(more) > MOST_BYTES) {
                throw InvalidInputException.tooLarge("", "this needs too much memory");
            }
        });
        try {
            Task task = (this == PERIODS
                            ? Jobs.imported(
                                    "name,pmax,b\nwind,400,0\ngas,900,50".getBytes(UTF_8),
                                    random.nextBoolean()
                                            ? Map.of("totals", oneOf(SERIES, random))
                                            : Map.of(
                                                    "totals",
                                                    SERIES.get(0).getBytes(UTF_8),
                                                    "availability",
                                                    oneOf(
                                                            SERIES.stream()
                                                                    .map(table -> table.replace("load", "wind"))
                                                                    .toList(),
                                                            random)),
                                    limits,
                                    "maxIterations",
                                    "30")
                            : Jobs.imported(
                                    this == FILES ? file(random) : workbook(random),
                                    Map.of(),
                                    limits,
                                    "total",
                                    "200",
                                    "maxIterations",
                                    "30"))
                    .task();
            Outcome outcome = Solver.solve(Jobs.read(Jobs.write(task)).task());
            if (task.model().plain() != null) {
                Promise.assertFeasible(task.problem(), outcome.last().allocation());
            }
            return true;
        } catch (InvalidInputException refusal) {
            assertThat(refusal.faults())
                    .isNotEmpty()
                    .allMatch(fault -> fault.line() != null || fault.pointer() != null);
            return false;
        } catch (RuntimeException | Error e) {
            throw new AssertionError(this + " fails with the seed " + seed, e);
        }
    }
}
