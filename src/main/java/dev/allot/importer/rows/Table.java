package dev.allot.importer.rows;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.InvalidInputException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A header and the rows below it. */
public interface Table {
    Pattern TOTAL_ROW = Pattern.compile("(?:grand )?totals?:?|sum:?", Pattern.CASE_INSENSITIVE);
    int MOST_COLUMNS = 1000;
    int MOST_LINES_ABOVE_HEADER = 100;

    /** Stands for a formula without a result, which must pass neither for 0 nor for an empty cell. */
    String UNCALCULATED = "#FORMULA!";

    Pattern SPREADSHEET_ERROR = Pattern.compile("#(?:N/A|NV|[A-Z/0]{3,12}[!?])");

    /**
     * A row's cells, trimmed.
     *
     * @param numbers the cells that a workbook stores as numbers, so that their decimal mark is known
     */
    record Row(List<String> cells, int line, BitSet numbers) {
        private static final BitSet NONE = new BitSet();

        public Row(List<String> cells, int line) {
            this(cells, line, NONE);
        }

        public boolean isNumber(int column) {
            return numbers.get(column);
        }

        /** Empty beyond the row's end. */
        public String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** Whether it is empty, a comment, or a repeat of the header. */
        boolean isFiller(Row header) {
            long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
            return filled == 0 || (filled == 1 && isComment(cells.get(0))) || cells.equals(header.cells());
        }
    }

    Row header();

    /** Hands over the rows below the header, except empty ones, comments and repeats of the header. It may be called again. */
    void forEachRow(Consumer<Row> action);

    /** Whether text above the header was skipped. */
    boolean hasTitle();

    /** Whether a number such as 1.234 has a decimal point unless the others show otherwise. */
    boolean prefersPoint();

    static boolean isComment(String cell) {
        return cell.startsWith("#") && !SPREADSHEET_ERROR.matcher(cell).matches();
    }

    /** Refuses a cell whose value its spreadsheet did not have. */
    static void refuseIfBroken(String cell, String place, int line) {
        if (cell.equals(UNCALCULATED)) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    place
                            + " is a formula that was never calculated; open the workbook in a spreadsheet, recalculate it and save it");
        }
        if (cell.startsWith("#") && !isComment(cell)) {
            throw InvalidInputException.wrongOnLine(
                    line,
                    place + " is the spreadsheet's error " + quote(cell)
                            + ", which is not a number or a name; mend the cell");
        }
    }

    static String trimmed(String cell) {
        return cell.replace('\u00a0', ' ')
                .replace('\u202f', ' ')
                .replace("\u200b", "")
                .strip();
    }
}
