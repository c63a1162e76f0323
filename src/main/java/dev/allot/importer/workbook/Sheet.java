package dev.allot.importer.workbook;

import dev.allot.document.field.InputLimits;
import dev.allot.importer.rows.ListedTable;
import dev.allot.importer.rows.Table;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** The rows of one sheet that have any value. */
final class Sheet {
    private static final Pattern CELL = Pattern.compile("\\$?([A-Za-z]{1,9})\\$?(\\d{1,9})");
    private static final Pattern NUMBER = Pattern.compile("[+-]?[\\d.]{1,400}+(?:[eE][+-]?\\d{1,4})?");
    private static final int LAST_COLUMN = 16_384;

    /** Merged ranges may overlap, so their number alone does not bound the work. */
    private static final long MOST_MERGED_CELLS = 2_000_000;

    /** What all sheets of a workbook share. {@code isUncalculated} says that its writer did not work out its formulas. */
    record Context(List<String> strings, List<NumberStyle> styles, LocalDate dayZero, boolean isUncalculated) {}

    private final Context book;
    private final InputLimits limits;
    private final NavigableMap<Integer, Table.Row> rows = new TreeMap<>();
    private int line;
    private int column;
    private long mergedCells;

    private Sheet(Context book, InputLimits limits) {
        this.book = book;
        this.limits = limits;
    }

    static List<Table.Row> read(Archive archive, String part, Context book, InputLimits limits) throws IOException {
        Sheet sheet = new Sheet(book, limits);
        XmlPart.read(archive, part, element -> {
            switch (element.name()) {
                case "row" -> sheet.startRow(element.attribute("r"));
                case "c" -> sheet.readCell(element);
                case "mergeCell" -> sheet.merge(element.attribute("ref").split(":", -1));
                default -> {}
            }
        });
        return new ArrayList<>(sheet.rows.values());
    }

    private void startRow(String number) {
        line = number.isEmpty() ? line + 1 : Integer.parseInt(number);
        column = -1;
    }

    private record Place(int line, int column) {
        static Place of(String reference) throws IOException {
            Matcher parts = CELL.matcher(reference);
            if (!parts.matches()) {
                throw new IOException("a cell is called " + reference);
            }
            long column = parts.group(1)
                    .toUpperCase(Locale.ROOT)
                    .chars()
                    .asLongStream()
                    .reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1);
            return new Place(Integer.parseInt(parts.group(2)), (int) Math.min(column - 1, LAST_COLUMN));
        }
    }

    private void readCell(XmlPart cell) throws XMLStreamException, IOException {
        column = cell.attribute("r").isEmpty() ? column + 1 : Place.of(cell.attribute("r")).column;
        String type = cell.attribute("t");
        int styleIndex = cell.attribute("s").isEmpty() ? 0 : Integer.parseInt(cell.attribute("s"));
        Map<String, String> parts = new HashMap<>();
        cell.forEachWithin(part -> {
            switch (part.name()) {
                case "v" -> parts.put("v", part.text());
                case "is" -> parts.put("v", part.richText());
                case "f" -> parts.put("f", "");
                default -> {}
            }
        });
        String value = Table.trimmed(parts.getOrDefault("v", ""));
        // Programs that write formulas leave their results out, or put 0 and ask for a calculation on opening.
        boolean isUnknown = !parts.containsKey("v")
                || (value.isEmpty() && !type.equals("str"))
                || (book.isUncalculated && Set.of("", "0").contains(value));
        if (parts.containsKey("f") && isUnknown) {
            put(line, column, Table.UNCALCULATED, false);
        } else if (!value.isEmpty() && (type.isEmpty() || type.equals("n"))) {
            if (!NUMBER.matcher(value).matches()
                    || (!book.styles.isEmpty() && (styleIndex < 0 || styleIndex >= book.styles.size()))) {
                throw new IOException("a number in row " + line + ", or its format, is broken");
            }
            NumberStyle style = book.styles.isEmpty() ? NumberStyle.PLAIN : book.styles.get(styleIndex);
            put(line, column, style.text(Double.parseDouble(value), book.dayZero), style.isNumber());
        } else if (!value.isEmpty()) {
            put(
                    line,
                    column,
                    type.equals("s")
                            ? sharedString(value)
                            : type.equals("b") ? String.valueOf(value.equals("1")) : value,
                    false);
        }
    }

    private String sharedString(String index) {
        if (!index.matches("\\d{1,10}") || Long.parseLong(index) >= book.strings.size()) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    "a cell in this row refers to a text that the workbook does not have, so the file is damaged; save it again, or as CSV");
        }
        return book.strings.get(Integer.parseInt(index));
    }

    private void put(int at, int place, String text, boolean isNumber) {
        if (text.isEmpty()) {
            return;
        }
        if (place >= LAST_COLUMN) {
            throw InvalidInputException.tooLarge(
                    "", "the workbook has cells beyond the last column; save the table as CSV");
        }
        Table.Row row = rows.computeIfAbsent(at, first -> new Table.Row(new ArrayList<>(), at, new BitSet()));
        int missing = Math.max(0, place + 1 - row.cells().size());
        // A shared text counts at each use, since each is looked at.
        limits.memory()
                .accept(ListedTable.CELL_BYTES * (row.cells().isEmpty() ? 3 : 1)
                        + (long) Long.BYTES * missing
                        + text.length());
        row.cells().addAll(Collections.nCopies(missing, ""));
        row.cells().set(place, text);
        row.numbers().set(place, isNumber);
    }

    /** A merged cell holds for every row and column that it spans. */
    private void merge(String[] corners) throws IOException {
        Place first = Place.of(corners[0]);
        Place last = Place.of(corners[corners.length - 1]);
        Table.Row top = rows.get(first.line);
        String text = top == null ? "" : top.cell(first.column);
        if (top == null || text.isEmpty() || last.line < first.line || Table.isComment(text)) {
            return;
        }
        for (int at = first.line; at <= last.line; at++) {
            for (int place = first.column;
                    place <= Math.max(first.column, Math.min(last.column, Table.MOST_COLUMNS - 1));
                    place++) {
                if (++mergedCells > MOST_MERGED_CELLS) {
                    throw InvalidInputException.tooLarge(
                            "",
                            "the sheet has more than " + MOST_MERGED_CELLS + " merged cells; save the table as CSV");
                }
                put(at, place, text, top.isNumber(first.column));
            }
        }
    }
}
