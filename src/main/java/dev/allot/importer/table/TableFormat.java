package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.CommitmentOptions;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.JsonRows;
import dev.allot.importer.rows.Table;
import dev.allot.importer.workbook.Workbook;
import dev.allot.problem.Faults;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The files that hold a table with a row for each agent. */
public final class TableFormat implements FileFormat {
    public static final FileFormat JSON_ARRAY = new TableFormat("a JSON array", List.of(), JsonRows::isIn);

    public static final FileFormat WORKBOOK = new TableFormat(
            "a workbook",
            List.of(Parameter.text("sheet", "Workbooks: the sheet to read, if several hold tables")),
            Workbook::isIn);

    /** Any text may be a table, so this format comes last and says what it misses. */
    public static final FileFormat TEXT = new TableFormat("a table", List.of(), file -> true);

    private interface Sign {
        boolean isIn(Upload file) throws IOException;
    }

    private final String name;
    private final List<Parameter> own;
    private final Sign sign;

    private TableFormat(String name, List<Parameter> own, Sign sign) {
        this.name = name;
        this.own = own;
        this.sign = sign;
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        String resources = options.text(ResourceRows.RESOURCES.name());
        ResourceRows tenants = resources == null ? null : new ResourceRows(resources);
        Tables.Wanted wanted = new Tables.Wanted(
                row -> tenants == null ? Vocabulary.score(row, options) : tenants.score(row),
                "sheet",
                first -> "this is neither a MATPOWER case nor a table with a known header; it starts with " + first
                        + ". Generators need the columns id, min, max, a, b, c, servers id, capacity, load, and tenants id, weight; name other columns with parameters such as idColumn and capacityColumn");
        Table table = Tables.find(file, wanted, options, limits);
        JobDraft draft =
                tenants == null ? AgentRows.read(table, options, limits) : tenants.read(table, options, limits);
        if (equals(TEXT) && file.text().isEncodingGuessed()) {
            draft.agents().ids().stream()
                    .filter(id -> id.chars().anyMatch(c -> c > 127))
                    .findFirst()
                    .ifPresent(id -> draft.notices()
                            .add(Notice.Code.ENCODING_ASSUMED.of(
                                    "The file is not Unicode and was read as Windows-1252. If the id " + quote(id)
                                            + " looks wrong, name the code page with the parameter encoding.",
                                    List.of(id))));
        }
        return draft;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>(own);
        parameters.add(new Parameter(
                "kind",
                Parameter.Kind.TEXT,
                "Tables: what the rows are, where the columns do not show it",
                null,
                null,
                Stream.of(Kind.values()).map(Text::label).toList()));
        parameters.add(CommitmentOptions.COMMITMENT);
        parameters.add(ResourceRows.RESOURCES);
        parameters.add(Parameter.text("ignoreColumns", "Tables: headers to pass over, with commas between them"));
        parameters.add(Parameter.text("decimal", "Tables: point or comma, where the numbers do not show it"));
        Role.NAMED.forEach(field -> parameters.add(Parameter.text(
                field.columnOption(), "Tables: the header of the column that holds " + Text.label(field))));
        Role.SCALED.forEach(field ->
                parameters.add(Parameter.number(field.scaleOption(), "Tables: multiplies " + Text.label(field))));
        return parameters;
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        return sign.isIn(file);
    }
}
