package dev.allot.importer.table;

import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.CsvTable;
import dev.allot.importer.rows.JsonRows;
import dev.allot.importer.rows.Table;
import dev.allot.importer.workbook.Workbook;
import java.io.IOException;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/** Finds the table in a file, whether it is text, a workbook or a JSON array. */
public final class Tables {
    private Tables() {}

    /**
     * What a reader looks for.
     *
     * @param scoring says how much a row looks like the header; 0 for not at all
     * @param sheetParameter the parameter with which the user may choose a workbook's sheet
     * @param noHeader makes the refusal from a text's first line, quoted
     */
    public record Wanted(ToIntFunction<List<String>> scoring, String sheetParameter, UnaryOperator<String> noHeader) {}

    public static Table find(Upload file, Wanted wanted, ImportOptions options, InputLimits limits) throws IOException {
        if (Workbook.isIn(file)) {
            return Workbook.read(file, wanted.sheetParameter, options, wanted.scoring, limits);
        }
        return JsonRows.isIn(file)
                ? JsonRows.read(file, limits)
                : CsvTable.find(file.text(), wanted.scoring, wanted.noHeader);
    }
}
