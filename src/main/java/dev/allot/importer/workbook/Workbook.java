package dev.allot.importer.workbook;

import static dev.allot.problem.Text.quote;

import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.ListedTable;
import dev.allot.importer.rows.Table;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** Finds the table in an .xlsx workbook. Its lines are the sheet's row numbers. */
public final class Workbook {
    private static final int MOST_SHEETS = 1000;

    private record Tab(String name, String part, boolean isVisible) {}

    private record Relation(String type, String part) {}

    private final Archive archive;
    private final InputLimits limits;
    private final List<Tab> tabs = new ArrayList<>();
    private boolean countsFrom1904;
    private boolean isUncalculated;

    private Workbook(Archive archive, InputLimits limits) {
        this.archive = archive;
        this.limits = limits;
    }

    public static boolean isIn(Upload file) throws IOException {
        return file.start().startsWith("PK\3\4");
    }

    /**
     * Reads a sheet.
     *
     * @param parameter the name of the one with which the user may choose a sheet
     * @param scoring says how much a row looks like a header
     */
    public static Table read(
            Upload file,
            String parameter,
            ImportOptions options,
            ToIntFunction<List<String>> scoring,
            InputLimits limits) {
        try (Archive archive = new Archive(file.stream(), limits)) {
            Workbook book = new Workbook(archive, limits);
            return book.choose(book.open(), parameter, options.text(parameter), scoring);
        } catch (IOException | NumberFormatException damaged) {
            throw InvalidInputException.unreadable(
                    1,
                    "this archive is not a sound .xlsx workbook (" + quote(String.valueOf(damaged.getMessage()))
                            + "); save it again, or as CSV");
        }
    }

    private Sheet.Context open() throws IOException {
        String main = partOf(relations(""), "/officeDocument").orElse("xl/workbook.xml");
        Map<String, Relation> relations = relations(main);
        XmlPart.read(archive, main, element -> {
            countsFrom1904 |= element.name().equals("workbookPr") && element.isSet("date1904");
            isUncalculated |= element.name().equals("calcPr") && element.isSet("fullCalcOnLoad");
            if (element.name().equals("sheet")) {
                Relation sheet = relations.get(element.attribute("id"));
                if (sheet == null || tabs.size() == MOST_SHEETS) {
                    throw new IOException("a sheet is missing, or there are too many");
                }
                tabs.add(new Tab(
                        element.attribute("name"),
                        sheet.part,
                        Set.of("", "visible").contains(element.attribute("state"))));
            }
        });
        return new Sheet.Context(
                strings(partOf(relations, "/sharedStrings").orElse("xl/sharedStrings.xml")),
                styles(partOf(relations, "/styles").orElse("xl/styles.xml")),
                countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30),
                isUncalculated);
    }

    /** The parts that a part refers to, by id. */
    private Map<String, Relation> relations(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        Map<String, Relation> relations = new HashMap<>();
        readIfPresent(folder + "_rels/" + part.substring(folder.length()) + ".rels", element -> {
            String target = element.attribute("Target").replace("\0", "");
            String path = FilenameUtils.normalize(target.startsWith("/") ? target : folder + target, true);
            limits.memory().accept(Footprint.ofName(folder + target));
            relations.put(
                    element.attribute("Id"),
                    new Relation(element.attribute("Type"), Objects.requireNonNullElse(path, target)));
        });
        return relations;
    }

    private static Optional<String> partOf(Map<String, Relation> relations, String type) {
        return relations.values().stream()
                .filter(relation -> relation.type.endsWith(type))
                .map(Relation::part)
                .findAny();
    }

    private void readIfPresent(String part, XmlPart.Visitor visitor) throws IOException {
        if (archive.has(part)) {
            XmlPart.read(archive, part, visitor);
        }
    }

    private List<String> strings(String part) throws IOException {
        List<String> strings = new ArrayList<>();
        readIfPresent(part, element -> {
            if (element.name().equals("si")) {
                limits.memory().accept(ListedTable.CELL_BYTES);
                strings.add(Table.trimmed(element.richText()));
            }
        });
        return strings;
    }

    private List<NumberStyle> styles(String part) throws IOException {
        Map<String, NumberStyle> formats = new HashMap<>();
        List<NumberStyle> styles = new ArrayList<>();
        readIfPresent(part, element -> {
            if (element.name().equals("numFmts")) {
                element.forEachWithin(format ->
                        formats.put(format.attribute("numFmtId"), NumberStyle.of(0, format.attribute("formatCode"))));
            } else if (element.name().equals("cellXfs")) {
                element.forEachWithin(style -> {
                    if (style.name().equals("xf")) {
                        styles.add(formats.computeIfAbsent(
                                style.attribute("numFmtId"),
                                id -> NumberStyle.of(id.isEmpty() ? 0 : Integer.parseInt(id), null)));
                    }
                });
            }
        });
        return styles;
    }

    private Table choose(
            Sheet.Context book, String parameter, @Nullable String wanted, ToIntFunction<List<String>> scoring)
            throws IOException {
        List<String> names = tabs.stream().map(Tab::name).toList();
        if (wanted == null && names.containsAll(List.of("bus", "parameters"))) {
            throw InvalidInputException.wrongOnLine(
                    1,
                    "this is a pandapower network, which is not supported; convert it to a MATPOWER case with to_mpc");
        }
        Map<String, Table> tables = new LinkedHashMap<>();
        for (Tab tab : tabs) {
            if (wanted == null ? tab.isVisible : tab.name.equalsIgnoreCase(wanted.strip())) {
                table(Sheet.read(archive, tab.part, book, limits), scoring, wanted == null && tabs.size() > 1 ? 2 : 1)
                        .ifPresent(table -> tables.put(tab.name, table));
            }
        }
        if (tables.size() != 1) {
            throw InvalidInputException.wrong(
                    "/" + parameter,
                    (tables.isEmpty()
                                    ? (wanted == null ? "no sheet" : "no sheet named " + quote(wanted))
                                            + " has a table with a known header; the sheets are "
                                    : "several sheets hold tables: ")
                            + Text.someOf(
                                    (tables.isEmpty() ? names : tables.keySet())
                                            .stream().map(Text::quote).toList(),
                                    20)
                            + ". Name one with the parameter " + parameter);
        }
        return tables.values().iterator().next();
    }

    private Optional<Table> table(List<Table.Row> rows, ToIntFunction<List<String>> scoring, int leastScore) {
        int[] scores = rows.stream()
                .limit(Table.MOST_LINES_ABOVE_HEADER)
                .mapToInt(row -> scoring.applyAsInt(
                        row.cells().stream().limit(Table.MOST_COLUMNS).toList()))
                .toArray();
        int best = Arrays.stream(scores).max().orElse(0);
        if (best < leastScore) {
            return Optional.empty();
        }
        int at = IntStream.range(0, scores.length)
                .filter(k -> scores[k] == best)
                .findFirst()
                .orElseThrow();
        Table.Row header = rows.get(at);
        header.cells().forEach(cell -> Table.refuseIfBroken(cell, "a header", header.line()));
        // A sheet leaves out the empty cells at a row's end, and a cell cannot slip under another header.
        int width = Math.min(
                Table.MOST_COLUMNS,
                rows.stream().skip(at).mapToInt(row -> row.cells().size()).max().orElseThrow());
        limits.memory().accept((long) Long.BYTES * width * rows.size());
        rows.forEach(row -> row.cells()
                .addAll(Collections.nCopies(Math.max(0, width - row.cells().size()), "")));
        header.cells().subList(width, header.cells().size()).clear();
        return Optional.of(new ListedTable(header, rows.subList(at + 1, rows.size()), at > 0, false));
    }
}
