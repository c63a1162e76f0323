package dev.allot.importer.cluster;

import static dev.allot.problem.Text.quote;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.TextFile;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.CsvTable;
import dev.allot.importer.rows.Table;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** What {@code sinfo} and {@code scontrol show nodes} print. */
public final class SlurmTextFormat implements FileFormat {
    private static final Pattern SINFO =
            Pattern.compile("(?m)(?:^|[ \\t|;,\"])(?:NODELIST|HOSTNAMES)(?:[ \\t|;,\"]|$)");
    private static final Pattern SCONTROL = Pattern.compile("(?m)^NodeName=");
    private static final Pattern SETTING =
            Pattern.compile("(?<!\\S)(NodeName|CPUAlloc|CPUEfctv|CPUTot|State|Partitions|BootTime)=(\\S*+)");

    /** The rest of such a line is an operator's own words. */
    private static final Pattern FREE_TEXT = Pattern.compile("(?<!\\S)(?:Reason|Comment|Extra)=.*+");

    private static final Set<String> NO_PARTITION = Set.of("", "(null)", "n/a", "N/A");
    private static final String COUNTS = "CPUS(A/I/O/T)";
    private static final Set<String> HEADERS =
            Set.of("NODELIST", "HOSTNAMES", "CPUS", COUNTS, "STATE", "AVAIL", "PARTITION", "NODES");

    @Override
    public String name() {
        return "a Slurm listing";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        String start = file.plainStart();
        return SCONTROL.matcher(start).find() || SINFO.matcher(start).find();
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        SlurmNodes nodes = new SlurmNodes(limits);
        if (SCONTROL.matcher(file.plainStart()).find()) {
            readRecords(file.text(), nodes);
        } else {
            readTable(file.text(), nodes, limits);
        }
        return nodes.draft();
    }

    private static void readRecords(TextFile file, SlurmNodes nodes) {
        String text = file.content();
        int[] starts =
                SCONTROL.matcher(text).results().mapToInt(MatchResult::start).toArray();
        boolean namesPartitions = text.contains("Partitions=");
        for (int k = 0; k < starts.length; k++) {
            Map<String, String> settings = new HashMap<>();
            String record = FREE_TEXT
                    .matcher(text.substring(starts[k], k + 1 < starts.length ? starts[k + 1] : text.length()))
                    .replaceAll("");
            SETTING.matcher(record)
                    .results()
                    .forEach(setting -> settings.putIfAbsent(setting.group(1), setting.group(2)));
            nodes.add(
                    file.lineAt(starts[k]),
                    () -> new SlurmNodes.Group(
                            List.of(settings.getOrDefault("NodeName", "")),
                            SlurmNodes.count(settings.getOrDefault("CPUEfctv", settings.getOrDefault("CPUTot", ""))),
                            SlurmNodes.count(settings.getOrDefault("CPUAlloc", "")),
                            true,
                            settings.getOrDefault("State", ""),
                            // A full record leaves the field out for a node in no partition.
                            !NO_PARTITION.contains(settings.getOrDefault(
                                    "Partitions", namesPartitions || settings.containsKey("BootTime") ? "" : "any"))));
        }
    }

    private static void readTable(TextFile file, SlurmNodes nodes, InputLimits limits) {
        Table table = CsvTable.find(
                file,
                row -> (int) row.stream().filter(HEADERS::contains).count(),
                first -> "the header of sinfo was not found; " + SlurmNodes.MEND);
        List<String> header = table.header().cells();
        if (!header.contains(COUNTS) && !header.contains("CPUS")) {
            throw InvalidInputException.wrongOnLine(
                    table.header().line(),
                    "this listing has no CPU counts (NODES counts machines); " + SlurmNodes.MEND);
        }
        if (!header.contains("STATE")) {
            throw InvalidInputException.wrongOnLine(
                    table.header().line(),
                    "this listing has no STATE, and nodes that take no jobs can still show idle CPUs; "
                            + SlurmNodes.MEND);
        }
        table.forEachRow(row -> nodes.add(
                row.line(),
                () -> group(
                        name -> header.contains(name)
                                ? row.cell(header.indexOf(name))
                                : name.equals("PARTITION") ? "any" : "",
                        limits)));
    }

    private static SlurmNodes.Group group(UnaryOperator<String> cell, InputLimits limits) {
        String list = cell.apply("NODELIST").isEmpty() ? cell.apply("HOSTNAMES") : cell.apply("NODELIST");
        List<String> names = list.isEmpty() || list.equals("n/a") ? List.of() : HostList.expand(list, limits);
        if (!cell.apply("NODES").isEmpty() && SlurmNodes.count(cell.apply("NODES")) != names.size()) {
            throw SlurmNodes.wrong("the list names " + names.size() + " nodes and NODES is " + cell.apply("NODES")
                    + ", so it is cut short; " + SlurmNodes.MEND);
        }
        // sinfo writes 32+ for nodes of several sizes.
        boolean isUniform = cell.apply("CPUS").matches("\\d++");
        String state = cell.apply("STATE");
        double usable = isUniform ? SlurmNodes.count(cell.apply("CPUS")) * names.size() : Double.NaN;
        double allocated = state.startsWith("idle") ? 0 : state.startsWith("alloc") ? usable : Double.NaN;
        if (!cell.apply(COUNTS).isEmpty()) {
            String[] counts = cell.apply(COUNTS).split("/", -1);
            if (counts.length != 4) {
                throw SlurmNodes.wrong(
                        quote(cell.apply(COUNTS)) + " is not four counts, as in 8/24/0/32; " + SlurmNodes.MEND);
            }
            allocated = SlurmNodes.count(counts[0]);
            usable = allocated + SlurmNodes.count(counts[1]);
            if (usable + SlurmNodes.count(counts[2]) != SlurmNodes.count(counts[3])) {
                throw SlurmNodes.wrong("the counts " + quote(cell.apply(COUNTS))
                        + " do not add up, and may be cut short; " + SlurmNodes.MEND);
            }
        }
        return new SlurmNodes.Group(
                names,
                usable,
                allocated,
                isUniform,
                state,
                !NO_PARTITION.contains(cell.apply("PARTITION"))
                        && (cell.apply("AVAIL").isEmpty() || cell.apply("AVAIL").equals("up")));
    }
}
