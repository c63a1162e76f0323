package dev.allot.importer.pypsa;

import static dev.allot.problem.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.document.field.InputLimits;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.BOMInputStream;

/** One CSV file of an export. */
record Sheet(String name, Map<String, Integer> columns, List<CSVRecord> rows) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    /** A cell as the parser holds it. */
    private static final long CELL_BYTES = 64;

    static Sheet empty(String name) {
        return new Sheet(name, Map.of(), List.of());
    }

    static Sheet read(String name, InputStream in, InputLimits limits) throws IOException {
        List<CSVRecord> rows = new ArrayList<>();
        try (CSVParser parser = CSVFormat.DEFAULT.parse(new InputStreamReader(
                BOMInputStream.builder().setInputStream(in).get(), UTF_8.newDecoder()))) {
            for (CSVRecord row : parser) {
                limits.memory().accept(CELL_BYTES * row.size());
                if (!rows.isEmpty() && row.size() != rows.get(0).size()) {
                    throw InvalidInputException.wrong(
                            "",
                            "row " + row.getRecordNumber() + " of " + quote(name) + " has " + row.size()
                                    + " cells, and its header " + rows.get(0).size() + "; export the network again");
                }
                rows.add(row);
            }
        } catch (UncheckedIOException e) {
            throw new IOException(quote(name) + " is damaged, or is not CSV in UTF-8", e);
        }
        Map<String, Integer> columns = new LinkedHashMap<>();
        for (int k = 1; !rows.isEmpty() && k < rows.get(0).size(); k++) {
            if (columns.put(rows.get(0).get(k), k) != null) {
                throw InvalidInputException.wrong(
                        "", quote(name) + " has the column " + quote(rows.get(0).get(k)) + " twice; keep one");
            }
        }
        return new Sheet(name, columns, rows.isEmpty() ? rows : rows.subList(1, rows.size()));
    }

    /** Empty for a missing column or value. */
    String text(int row, String column) {
        Integer at = columns.get(column);
        return at == null || rows.get(row).get(at).equalsIgnoreCase("nan")
                ? ""
                : rows.get(row).get(at);
    }

    double number(int row, String column, double otherwise) {
        String cell = text(row, column).strip();
        if (cell.isEmpty()) {
            return otherwise;
        }
        if (NUMBER.matcher(cell).matches()) {
            return Double.parseDouble(cell);
        }
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "inf" -> Double.POSITIVE_INFINITY;
            case "-inf" -> Double.NEGATIVE_INFINITY;
            case "true" -> 1;
            case "false" -> 0;
            default ->
                throw InvalidInputException.wrong(
                        "",
                        "in row " + (row + 2) + " of " + quote(name) + ", " + quote(column) + " is " + quote(cell)
                                + ", which is not a number; correct it");
        };
    }
}
