package dev.allot.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.allot.document.field.InputLimits;
import dev.allot.document.json.JobReader;
import dev.allot.document.request.JobRequest;
import dev.allot.solver.Task;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The public cases in ../shared, read in place. */
public final class SharedCases {
    private static final Path ROOT = Path.of("..", "shared", "cases");

    public record Case(String name, int agents, double total, double cost, double price) {
        public byte[] json() {
            return bytes("jobs/" + name + ".json");
        }

        public Task task() {
            return JobReader.read(new ByteArrayInputStream(json()), InputLimits.NONE)
                    .task();
        }

        public boolean isGrid() {
            return name.contains("case");
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private SharedCases() {}

    public static boolean present() {
        return Files.isDirectory(ROOT);
    }

    public static byte[] bytes(String file) {
        // Skipped in CI too, which cannot install them.
        assumeTrue(present(), "../shared is missing");
        try {
            return Files.readAllBytes(ROOT.resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Case> all() {
        return rows("expected.csv")
                .map(row -> new Case(
                        row[0],
                        Integer.parseInt(row[1]),
                        Double.parseDouble(row[2]),
                        Double.parseDouble(row[3]),
                        Double.parseDouble(row[4])))
                .toList();
    }

    /** A case with line limits, or a schedule. Its cost is NaN if it is infeasible. */
    public record Limited(String file, String lineModel, double cost) {
        public JobRequest request() {
            return lineModel.isEmpty()
                    ? Jobs.imported(bytes(file))
                    : Jobs.imported(bytes(file), "lines", "true", "lineModel", lineModel);
        }

        @Override
        public String toString() {
            return (file.replaceAll(".*/(pglib_opf_)?|\\.\\w+$", "") + " " + lineModel).strip();
        }
    }

    public static List<Limited> withLines() {
        return rows("grids/expected.csv")
                .flatMap(row -> Stream.of(
                        new Limited(row[0], "matpower", costOf(row[1])), new Limited(row[0], "series", costOf(row[2]))))
                .toList();
    }

    public static List<Limited> schedules() {
        return rows("schedules/expected.csv")
                .map(row -> new Limited("schedules/" + row[0] + ".json", "", costOf(row[1])))
                .toList();
    }

    private static double costOf(String cell) {
        return cell.equals("infeasible") ? Double.NaN : Double.parseDouble(cell);
    }

    private static Stream<String[]> rows(String file) {
        return new String(bytes(file), UTF_8).lines().skip(1).map(line -> line.split(",", -1));
    }

    public static List<Case> grids() {
        return all().stream().filter(Case::isGrid).toList();
    }
}
