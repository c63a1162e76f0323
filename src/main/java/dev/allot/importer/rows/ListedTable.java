package dev.allot.importer.rows;

import dev.allot.solver.interior.program.Row;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A table that is held in memory. */
public record ListedTable(Row header, List<Row> rows, boolean hasTitle, boolean prefersPoint) implements Table {
    /** A cell's text, its place in the row, and its part of the row's own objects. */
    public static final long CELL_BYTES = 72;

    private static final Pattern AMBIGUOUS = Pattern.compile("-?\\d{1,3}\\.\\d{3}");

    /** A number as text that no rule for thousands can misread. */
    public static String text(double number) {
        String plain = Double.isFinite(number) && Math.abs(number) < 1e15 && Math.abs(number) > 1e-15
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : number == 0 ? "0" : Double.toString(number);
        return AMBIGUOUS.matcher(plain).matches() ? plain + "0" : plain;
    }

    @Override
    public void forEachRow(Consumer<Row> action) {
        rows.stream().filter(row -> !row.isFiller(header)).forEach(action);
    }
}
