package dev.allot.importer.table;

import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Table;
import dev.allot.importer.rows.TableNumbers;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes a job of a table with a row for each agent. It looks at all cells first, and then reads the rows. */
final class AgentRows {
    private final Table table;
    private final Layout layout;
    private final AgentCollector agents;
    private final RowReader reader;
    private final Amounts amounts;
    private final Faults faults = new Faults();
    private final int lastColumn;
    private int rows;

    private AgentRows(Table table, ImportOptions options, InputLimits limits) {
        this.table = table;
        List<String> headers = table.header().cells();
        List<Column> columns = IntStream.range(0, headers.size())
                .mapToObj(k -> new Column(k, headers.get(k)))
                .toList();
        table.forEachRow(
                row -> columns.subList(0, Math.min(columns.size(), row.cells().size()))
                        .forEach(column -> column.observe(row.cell(column.index))));
        options.note(new Reading(
                "a table",
                "unknown",
                headers.stream()
                        .filter(header -> !header.isBlank())
                        .map(header -> new Reading.Column(header.strip(), null))
                        .toList()));
        layout = new Layout(columns, table.header().line(), options, column -> canBeIds(column, limits));
        options.note(layout.reading().withFormat("a table"));
        agents = new AgentCollector(limits);
        reader = switch (layout.kind) {
            case GENERATORS -> new GeneratorRows(layout, agents, options);
            case SERVERS -> new ServerRows(layout, agents);
            case TENANTS -> new TenantRows(layout, agents, options);
        };
        TableNumbers numbers = new TableNumbers(table.prefersPoint(), options.text("decimal"));
        List<Column> numeric = layout.fields().keySet().stream()
                .filter(column ->
                        !Set.of(Role.ID, Role.PARENT).contains(layout.fields().get(column)))
                .toList();
        table.forEachRow(row -> numeric.stream()
                .filter(column -> !row.isNumber(column.index))
                .forEach(column -> numbers.observe(
                        Column.Quantity.of(row.cell(column.index)).number())));
        amounts = new Amounts(layout, numbers, options);
        reader.checkUnits(amounts);
        lastColumn = layout.fields().keySet().stream()
                .mapToInt(column -> column.index)
                .max()
                .orElse(0);
    }

    static JobDraft read(Table table, ImportOptions options, InputLimits limits) {
        return new AgentRows(table, options, limits).draft();
    }

    private boolean canBeIds(Column column, InputLimits limits) {
        Set<String> seen = new HashSet<>(Set.of(""));
        boolean[] repeats = {false};
        table.forEachRow(row -> {
            limits.memory().accept(repeats[0] ? 0 : Footprint.ofName(row.cell(column.index)));
            repeats[0] = repeats[0] || !seen.add(row.cell(column.index));
        });
        return !repeats[0];
    }

    private JobDraft draft() {
        table.forEachRow(row -> faults.attemptOnLine(row.line(), () -> add(row)));
        faults.throwIfAny();
        if (agents.size() == 0) {
            throw layout.wrong(
                    rows == 0
                            ? "the table has a header and no rows; add one for each agent"
                            : "no unit is in service; correct their status");
        }
        JobDraft draft = new JobDraft();
        if (table.hasTitle()) {
            draft.notices()
                    .add(Notice.Code.TITLE_SKIPPED.of(
                            "The text above the header on line " + layout.line + " was skipped."));
        }
        draft.notices().addAll(layout.notices());
        if (!layout.has(Role.ID)) {
            draft.notices()
                    .add(
                            Notice.Code.IDS_GENERATED.of(
                                    "The table has no column id or name, so the agents are named row1, row2 and so on. Choose a column with idColumn."));
        }
        draft.notices().addAll(amounts.notices(rows));
        reader.finish(draft);

        draft.set(FileFormat.WATTS, amounts.watts());
        draft.set(JobDraft.READING, layout.reading());
        return draft;
    }

    private void add(Table.Row row) {
        rows++;
        checkShape(row.cells());
        Column ids = layout.column(Role.ID);
        String id = ids == null ? "row" + rows : row.cell(ids.index);
        if (Table.TOTAL_ROW.matcher(id).matches()
                || Table.TOTAL_ROW.matcher(row.cell(0)).matches()) {
            throw InvalidInputException.wrong(
                    "", "this looks like a row of totals, not an agent; remove it, or give the agent another name");
        }
        layout.fields()
                .keySet()
                .forEach(column -> Table.refuseIfBroken(row.cell(column.index), column.toString(), row.line()));
        amounts.moveTo(row, id);
        reader.add(id, amounts);
    }

    /** A row with too many or too few cells has its values under the wrong headers. */
    private void checkShape(List<String> cells) {
        int width = table.header().cells().size();
        if (cells.size() <= lastColumn || cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw InvalidInputException.wrong(
                    "",
                    "this row has " + cells.size() + " cells and the header has " + width + "; "
                            + (cells.size() > width
                                    ? "quote cells that contain the delimiter, such as numbers with a decimal comma"
                                    : "complete or remove it"));
        }
    }
}
