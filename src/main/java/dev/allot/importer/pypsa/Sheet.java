package dev.allot.importer.pypsa;

import static dev.allot.problem.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.document.field.InputLimits;
import dev.allot.document.field.Lookalikes;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.BOMInputStream;

/**
 * One CSV file of an export.
 *
 * @param spellings its headers, the first included, by their plain form
 * @param absent the columns that were asked for, and that it lacks under any spelling
 */
record Sheet(
        String name,
        Map<String, Integer> columns,
        List<CSVRecord> rows,
        Map<String, String> spellings,
        Set<String> absent) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    private static final Pattern SEPARATOR = Pattern.compile("[;\\t|]");

    /** A cell as the parser holds it. */
    private static final long CELL_BYTES = 64;

    static Sheet empty(String name) {
        return new Sheet(name, Map.of(), List.of(), Map.of(), new HashSet<>());
    }

    static Sheet read(String name, InputStream in, InputLimits limits) throws IOException {
        List<CSVRecord> rows = new ArrayList<>();
        try (CSVParser parser = CSVFormat.DEFAULT.parse(new InputStreamReader(
                BOMInputStream.builder().setInputStream(in).get(), UTF_8.newDecoder()))) {
            for (CSVRecord row : parser) {
                if (row.stream().allMatch(String::isBlank)
                        && !rows.isEmpty()
                        && (row.size() > 1 || rows.get(0).size() > 1)) {
                    continue;
                }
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
        if (rows.isEmpty()
                || (rows.get(0).size() == 1
                        && SEPARATOR.matcher(rows.get(0).get(0)).find())) {
            throw InvalidInputException.wrong(
                    "",
                    quote(name) + (rows.isEmpty() ? " is empty" : " is not separated by commas, as PyPSA's files are")
                            + "; export the network again");
        }
        Map<String, String> spellings = new HashMap<>();
        rows.get(0).forEach(header -> spellings.put(Lookalikes.plain(header), header));
        Map<String, Integer> columns = new LinkedHashMap<>();
        for (int k = 1; k < rows.get(0).size(); k++) {
            if (columns.put(rows.get(0).get(k), k) != null) {
                throw InvalidInputException.wrong(
                        "", quote(name) + " has the column " + quote(rows.get(0).get(k)) + " twice; keep one");
            }
        }
        return new Sheet(name, columns, rows.subList(1, rows.size()), spellings, new HashSet<>());
    }

    /** Empty for a missing column or value. A column that is misspelt, or stands in place of the names, is refused. */
    String text(int row, String column) {
        Integer at = columns.get(column);
        if (at == null && !absent.contains(column)) {
            String other = spellings.get(Lookalikes.plain(column));
            if (other != null) {
                throw InvalidInputException.wrong(
                        "",
                        other.equals(column)
                                ? quote(name) + " starts with the column " + quote(column) + "; put the names first"
                                : quote(name) + " has the column " + quote(other)
                                        + ", which PyPSA would pass over; call it " + quote(column) + ", or remove it");
            }
            absent.add(column);
        }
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
