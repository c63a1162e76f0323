package dev.allot.importer.rows;

import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.Upload;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Reads a JSON array of objects as a table. A nested object's fields become columns such as {@code cpu.used}. */
public final class JsonRows {
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final List<Table.Row> rows = new ArrayList<>();
    private final InputLimits limits;

    private JsonRows(InputLimits limits) {
        this.limits = limits;
    }

    public static boolean isIn(Upload file) throws IOException {
        return file.plainStart().matches("(?s)\\s*+\\[\\s*+[{\\]].*");
    }

    public static Table read(Upload file, InputLimits limits) throws IOException {
        JsonRows reader = new JsonRows(limits);
        JsonInput.read(file, input -> {
            if (!input.isAtArray()) {
                throw InvalidInputException.unreadable(
                        input.line(), "more follows the end of the array; send one array of objects");
            }
            input.forEachElement(() -> reader.add(input));
        });
        int width = reader.columns.size();
        limits.memory().accept((long) Integer.BYTES * width * reader.rows.size());
        reader.rows.forEach(row ->
                row.cells().addAll(Collections.nCopies(width - row.cells().size(), "")));
        return new ListedTable(new Table.Row(List.copyOf(reader.columns.keySet()), 1), reader.rows, false, true);
    }

    private void add(JsonInput input) {
        int line = input.line();
        if (!input.isAtObject()) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    "this entry is not an object; give one for each agent, as in {\"name\": \"a\", \"capacity\": 8}");
        }
        Table.Row row = new Table.Row(new ArrayList<>(), line);
        flatten("", input.take(name -> true), row);
        limits.memory().accept(ListedTable.CELL_BYTES * (1 + row.cells().size()));
        rows.add(row);
    }

    private void flatten(String name, JsonNode value, Table.Row row) {
        if (value.isObject()) {
            value.properties()
                    .forEach(field -> flatten(
                            name.isEmpty() ? field.getKey() : name + "." + field.getKey(), field.getValue(), row));
            return;
        }
        int column = columns.computeIfAbsent(name, first -> columns.size());
        if (column >= Table.MOST_COLUMNS) {
            throw InvalidInputException.tooLarge(
                    "", "the objects have more than " + Table.MOST_COLUMNS + " different fields");
        }
        String text = value.isArray()
                ? value.valueStream()
                        .map(item -> item.isString() ? item.asString() : item.toString())
                        .collect(Collectors.joining(","))
                : value.asString("");
        limits.memory().accept(2L * (text.length() + name.length()));
        row.cells()
                .addAll(Collections.nCopies(Math.max(0, column + 1 - row.cells().size()), ""));
        row.cells().set(column, Table.trimmed(text));
    }
}
