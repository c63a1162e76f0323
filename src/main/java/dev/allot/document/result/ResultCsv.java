package dev.allot.document.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.problem.Text;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes an answer as CSV that is safe to open in a spreadsheet. A schedule has a column for each period. */
public final class ResultCsv {
    /**
     * Spreadsheets run a cell that starts like this as a formula, quoted or not. One that is set to another delimiter starts
     * a cell after each semicolon, tab or line break in a text, since to it the text's quotes are in the middle of a cell.
     */
    private static final Pattern FORMULA =
            Pattern.compile("^(?=[\\t\\r\\n])|(?<=^|[;|\\t\\r\\n])(?=[\\s\\p{Z}\"]{0,10000}+[=+\\-@＝＋－＠])");

    /** A spreadsheet set to another delimiter would start a new cell at these, so they are quoted too. */
    private static final Pattern OTHER_DELIMITER = Pattern.compile("[;\\t]");

    private static final CSVFormat QUOTING =
            CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get();

    private ResultCsv() {}

    public static void write(ResultTable given, OutputStream out) throws IOException {
        ResultTable table = given.flattened();
        Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        List<String> columns = List.copyOf(table.columns());
        // 0 for a single value, and else the number of periods.
        int[] lengths = columns.stream()
                .mapToInt(column -> IntStream.range(0, table.rows())
                        .mapToObj(row -> table.cell(column, row))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .filter(cell -> cell.getClass().isArray())
                        .map(Array::getLength)
                        .orElse(0))
                .toArray();
        for (int k = 0; k < lengths.length; k++) {
            text.write(k == 0 ? "" : ",");
            if (lengths[k] == 0) {
                writeText(columns.get(k), text);
            } else {
                text.write(numbered(columns.get(k), lengths[k]));
            }
        }
        text.write("\r\n");
        for (int row = 0; row < table.rows(); row++) {
            for (int k = 0; k < lengths.length; k++) {
                Object cell = table.cell(columns.get(k), row);
                for (int t = 0; t < Math.max(1, lengths[k]); t++) {
                    text.write(k + t == 0 ? "" : ",");
                    if (cell instanceof String words) {
                        writeText(words, text);
                    } else if (cell != null) {
                        text.write(String.valueOf(lengths[k] == 0 ? cell : Array.get(cell, t)));
                    }
                }
            }
            text.write("\r\n");
        }
        text.flush();
    }

    /** The columns that {@link #writeByPeriod} can write. */
    public static List<String> seriesOf(ResultTable table) {
        return table.columns().contains("id")
                ? table.columns().stream()
                        .filter(column -> IntStream.range(0, table.rows())
                                .anyMatch(row -> table.cell(column, row) != null
                                        && !(table.cell(column, row) instanceof String
                                                || table.cell(column, row) instanceof Map)))
                        .toList()
                : List.of();
    }

    /** One of a table's columns with a row for each period, and a column for each of its rows that has values. */
    public static void writeByPeriod(ResultTable table, String column, @Nullable Object times, OutputStream out)
            throws IOException {
        Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        List<Object> series = new ArrayList<>();
        text.write(times == null ? "period" : "snapshot");
        for (int row = 0; row < table.rows(); row++) {
            Object cell = table.cell(column, row);
            if (cell != null) {
                series.add(cell.getClass().isArray() ? cell : new Object[] {cell});
                text.write(",");
                writeText(String.valueOf(table.cell("id", row)), text);
            }
        }
        for (int t = 0; t < Array.getLength(series.get(0)); t++) {
            text.write("\r\n");
            writeText(times instanceof List<?> labels ? labels.get(t).toString() : String.valueOf(t + 1), text);
            for (Object values : series) {
                text.write("," + Array.get(values, t));
            }
        }
        text.write("\r\n");
        text.flush();
    }

    /** As in level1,level2 for the column levels. */
    private static String numbered(String name, int periods) {
        return IntStream.rangeClosed(1, periods)
                .mapToObj(period -> name.replaceFirst("s$", "") + period)
                .collect(Collectors.joining(","));
    }

    private static void writeText(String given, Writer text) throws IOException {
        String id = Text.encodable(FORMULA.matcher(given).replaceAll("'"));
        (OTHER_DELIMITER.matcher(id).find() ? QUOTING : CSVFormat.DEFAULT).print(id, text, true);
    }
}
