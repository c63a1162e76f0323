package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.ClusterFormat;
import dev.allot.document.constraints.GroupsFormat;
import dev.allot.document.constraints.PrioritiesFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.Lookalikes;
import dev.allot.importer.cluster.Quantities;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Table;
import dev.allot.problem.Agent;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Share;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of tenants with a column for each resource, in Kubernetes' quantities. Every column is used, or the table is refused. */
final class ResourceRows {
    static final Parameter RESOURCES = Parameter.text(
            "resources",
            "Tables of tenants: how much there is of each resource, as in cpu=64,memory=256Gi. Each then has a column with what one task needs");

    private static final Map<String, String> FIELDS = Map.of(
            "id",
            "id|name|(tenant|queue|team|namespace)(name|id)?",
            "parent",
            "parent(queue|id)?|group",
            "weight",
            "weight|shares",
            "priority",
            "priority",
            "demand",
            "demand|tasks|replicas|pods",
            "guarantee",
            "guaranteed?",
            "min",
            "min",
            "max",
            "max");

    private final Map<String, Double> resources = new LinkedHashMap<>();

    /** Where each field is. A resource's are named needs, guaranteed or limits, a space, and the resource. */
    private final Map<String, Integer> columns = new LinkedHashMap<>();

    ResourceRows(String given) {
        for (String entry : given.split(",", -1)) {
            String[] parts = entry.split("[=:]", 2);
            Optional<BigDecimal> amount = parts.length == 2 ? Quantities.read(parts[1].strip()) : Optional.empty();
            if (amount.isEmpty()
                    || Lookalikes.plain(parts[0]).isEmpty()
                    || resources.put(parts[0].strip(), amount.get().doubleValue()) != null) {
                throw InvalidInputException.wrong(
                        "/resources",
                        "the parameter resources has " + quote(entry)
                                + "; name each resource once with its amount, as in cpu=64,memory=256Gi");
            }
        }
    }

    private Optional<String> fieldOf(String header) {
        String key = Lookalikes.plain(header);
        return Stream.concat(
                        resources.keySet().stream()
                                .flatMap(name -> Stream.of("needs", "guaranteed", "limits")
                                        .filter(part ->
                                                key.matches(patternOf(part, Pattern.quote(Lookalikes.plain(name)))))
                                        .map(part -> part + " " + name)),
                        FIELDS.keySet().stream()
                                .filter(field -> key.matches(Objects.requireNonNull(FIELDS.get(field)))))
                .findFirst();
    }

    private static String patternOf(String part, String resource) {
        String word = part.equals("needs") ? "(needs?|requests?)?" : "(" + part + "?)";
        return word + resource + "|" + resource + word;
    }

    int score(List<String> row) {
        return (int) row.stream().filter(cell -> fieldOf(cell).isPresent()).count();
    }

    JobDraft read(Table table, ImportOptions options, InputLimits limits) {
        List<String> ignored = Stream.of(Objects.requireNonNullElse(options.text("ignoreColumns"), "")
                        .split(",", -1))
                .map(String::strip)
                .toList();
        List<String> headers = table.header().cells();
        List<Reading.Column> reading = new ArrayList<>();
        for (int k = 0; k < headers.size(); k++) {
            String field = ignored.contains(headers.get(k)) || headers.get(k).isEmpty()
                    ? ""
                    : fieldOf(headers.get(k)).orElse(null);
            if (field == null || (!field.isEmpty() && columns.put(field, k) != null)) {
                throw InvalidInputException.wrongOnLine(
                        table.header().line(),
                        "the column " + quote(headers.get(k))
                                + (field == null
                                        ? " is neither a field of a tenant nor among the resources"
                                        : " is given twice")
                                + "; add it to resources or to ignoreColumns");
            }
            reading.add(new Reading.Column(headers.get(k), field.isEmpty() ? null : field));
        }
        AgentCollector agents = new AgentCollector(limits);
        Faults faults = new Faults();
        table.forEachRow(row -> faults.attemptOnLine(row.line(), () -> {
            if (row.cells().size() != headers.size()) {
                throw InvalidInputException.wrong(
                        "",
                        "this row has " + row.cells().size() + " cells and the header has " + headers.size()
                                + "; correct it");
            }
            for (int k = 0; k < headers.size(); k++) {
                if (headers.get(k).isEmpty() && k > 0 && !row.cell(k).isEmpty()) {
                    throw InvalidInputException.wrong(
                            "",
                            "column " + (k + 1) + " has " + quote(row.cell(k))
                                    + " and no header; name it, or remove it");
                }
            }
            add(row, agents);
        }));
        faults.throwIfAny();
        JobDraft draft = new JobDraft();
        draft.set(JobDraft.READING, new Reading("", "tenants", reading));
        draft.set(ClusterFormat.RESOURCES, resources);
        draft.setAgents(agents);
        return draft;
    }

    private void add(Table.Row row, AgentCollector agents) {
        Share cost = new Share(
                number(row, "weight", 1), number(row, "demand", Double.POSITIVE_INFINITY), number(row, "guarantee", 0));
        String priority = text(row, "priority");
        if (!priority.matches("|[+-]?\\d{1,15}")) {
            throw InvalidInputException.wrong("", "the priority is " + quote(priority) + "; it must be a whole number");
        }
        agents.add(
                new Agent(
                        text(row, "id"),
                        number(row, "min", cost.defaultMin()),
                        number(row, "max", Double.POSITIVE_INFINITY),
                        cost),
                Fields.of(GroupsFormat.PARENT, text(row, "parent").isEmpty() ? null : text(row, "parent"))
                        .with(PrioritiesFormat.PRIORITY, priority.isEmpty() ? null : Long.valueOf(priority))
                        .with(ClusterFormat.NEEDS, amounts(row, "needs"))
                        .with(ClusterFormat.GUARANTEED, amounts(row, "guaranteed"))
                        .with(ClusterFormat.LIMITS, amounts(row, "limits")));
    }

    private String text(Table.Row row, String field) {
        Integer column = columns.get(field);
        return column == null || Column.isBlank(row.cell(column)) ? "" : row.cell(column);
    }

    private double number(Table.Row row, String field, double ifEmpty) {
        String cell = text(row, field);
        return cell.isEmpty()
                ? ifEmpty
                : Quantities.read(cell)
                        .orElseThrow(() -> InvalidInputException.wrong(
                                "",
                                quote(field) + " is " + quote(cell)
                                        + ", which is no amount of 0 or more; write it like 2, 500m or 16Gi"))
                        .doubleValue();
    }

    private @Nullable Map<String, Double> amounts(Table.Row row, String part) {
        Map<String, Double> amounts = new LinkedHashMap<>();
        resources.keySet().stream()
                .filter(name -> !text(row, part + " " + name).isEmpty())
                .forEach(name -> amounts.put(name, number(row, part + " " + name, 0)));
        return amounts.isEmpty() ? null : amounts;
    }
}
