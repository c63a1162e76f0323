package dev.allot.importer.matpower;

import dev.allot.problem.InvalidInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One matrix of a case, with the line of each row. */
final class MatpowerTable {
    private final String name;
    private final int line;
    private final List<Row> rows = new ArrayList<>();

    /** Columns that a statement changed in a way that was passed over. */
    private final Set<Integer> stale = new HashSet<>();

    /** Its columns count from 1, as in MATPOWER. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Row(double[] cells, int line) {
        double get(int column) {
            return cells[column - 1];
        }
    }

    MatpowerTable(String name, int line) {
        this.name = name;
        this.line = line;
    }

    /** A row of another length has lost or gained a cell, and there is no telling which. */
    void add(double[] cells, int rowLine) {
        if (!rows.isEmpty() && cells.length != width()) {
            throw InvalidInputException.unreadable(
                    rowLine,
                    "this row of " + name + " has " + cells.length + " values and the first, on line "
                            + rows.get(0).line() + ", has " + width() + "; make them equally long"
                            + (name.equals("gencost") ? " by padding with zeros" : ""));
        }
        rows.add(new Row(cells, rowLine));
    }

    List<Row> rows() {
        return rows;
    }

    int line() {
        return line;
    }

    int width() {
        return rows.isEmpty() ? 0 : rows.get(0).cells().length;
    }

    void scale(int column, double factor) {
        rows.forEach(row -> row.cells()[column - 1] *= factor);
    }

    boolean isStale(int column) {
        return stale.contains(column);
    }

    void markStale(int column) {
        stale.add(column);
    }

    /** Null if there is no such cell, or its value is no longer known. */
    @Nullable
    Double cell(double row, int column) {
        boolean known =
                row >= 1 && row <= rows.size() && row == (int) row && column <= width() && !stale.contains(column);
        return known ? rows.get((int) row - 1).get(column) : null;
    }
}
