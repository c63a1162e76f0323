package dev.allot.importer.rows;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.problem.InvalidInputException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers with a decimal point or comma. One like 1,234 is read by how the table's other numbers are written,
 * and refused if they do not show it.
 */
public final class TableNumbers {
    private static final String SIGN = "[+-]?";
    private static final String EXPONENT = "(?:[eE][+-]?\\d{1,3})?";
    private static final Pattern WITH_POINT = Pattern.compile(
            SIGN + "(?:(?:\\d++|[1-9]\\d{0,2}([, '’])\\d{3}(?:\\1\\d{3}){0,9})(?:\\.\\d*+)?|\\.\\d++)" + EXPONENT);
    private static final Pattern WITH_COMMA = Pattern.compile(
            SIGN + "(?:(?:\\d++|[1-9]\\d{0,2}([. '’])\\d{3}(?:\\1\\d{3}){0,9})(?:,\\d*+)?|,\\d++)" + EXPONENT);
    private static final Pattern INFINITY = Pattern.compile(SIGN + "(?:inf|infinity|∞)", Pattern.CASE_INSENSITIVE);
    private static final Pattern CURRENCY = Pattern.compile("(?<=^|^-)[$€£] ?| ?[$€£]$");

    private static final Pattern DATE_OR_TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*+|\\d++:\\d\\d:\\d\\d");

    private final boolean prefersPoint;
    private final boolean told;
    private boolean pointSeen;
    private boolean commaSeen;

    /** {@code decimal} is the user's word on it: point, comma, or null. */
    public TableNumbers(boolean prefersPoint, @Nullable String decimal) {
        this.prefersPoint = prefersPoint;
        told = decimal != null;
        pointSeen = "point".equals(decimal);
        commaSeen = "comma".equals(decimal);
        if (decimal != null && !pointSeen && !commaSeen) {
            throw InvalidInputException.wrong(
                    "/decimal", "the parameter decimal is " + quote(decimal) + "; it must be point or comma");
        }
    }

    /** Learns from a cell that can be read in only one way. All cells are shown before any is read. */
    public void observe(String cell) {
        if (!told) {
            String text = plain(cell);
            boolean point = WITH_POINT.matcher(text).matches();
            boolean comma = WITH_COMMA.matcher(text).matches();
            pointSeen |= point && !comma;
            commaSeen |= comma && !point;
        }
    }

    public static boolean isNumber(String cell) {
        String text = plain(cell);
        return WITH_POINT.matcher(text).matches() || WITH_COMMA.matcher(text).matches();
    }

    /** {@code isStored} says that a workbook stores the cell as a number, not as text. */
    public double read(String cell, boolean isStored, String column) {
        if (isStored && isNumber(cell)) {
            return Double.parseDouble(cell);
        }
        if (DATE_OR_TIME.matcher(cell).matches()) {
            throw InvalidInputException.wrong(
                    "",
                    column + " is " + quote(cell)
                            + ", which is a date or time, not a number. Spreadsheets turn entries such as 1.5 into dates; type it again in a cell formatted as a number");
        }
        String text = plain(cell);
        boolean point = WITH_POINT.matcher(text).matches() && !(told && commaSeen);
        boolean comma = WITH_COMMA.matcher(text).matches() && !(told && pointSeen);
        if (!point && !comma) {
            if (INFINITY.matcher(text).matches()) {
                return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            }
            throw InvalidInputException.wrong(
                    "",
                    column + " is " + quote(cell) + ", which is not a number; write one such as "
                            + (commaSeen && !pointSeen ? "12,5" : "12.5"));
        }
        if (!point || !comma || value(text, '.') == value(text, ',')) {
            return value(text, point ? '.' : ',');
        }
        if (pointSeen != commaSeen) {
            return value(text, pointSeen ? '.' : ',');
        }
        if (prefersPoint && !commaSeen && text.contains(".")) {
            return value(text, '.');
        }
        throw InvalidInputException.wrong(
                "",
                column + " is " + quote(cell) + ", which is ambiguous: " + show(value(text, '.'))
                        + " with a decimal point, " + show(value(text, ','))
                        + " with a decimal comma. Add the parameter decimal=point or decimal=comma");
    }

    private static double value(String text, char decimalMark) {
        StringBuilder digits = new StringBuilder();
        for (int k = 0; k < text.length(); k++) {
            char c = text.charAt(k);
            if (c == decimalMark || "., '’".indexOf(c) < 0) {
                digits.append(c == decimalMark ? '.' : c);
            }
        }
        return Double.parseDouble(digits.toString());
    }

    private static String plain(String cell) {
        return CURRENCY.matcher(cell.replace('−', '-').replace('–', '-')).replaceFirst("");
    }
}
