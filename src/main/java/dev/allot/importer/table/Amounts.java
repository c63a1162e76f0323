package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.importer.cluster.States;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Table;
import dev.allot.importer.rows.TableNumbers;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a row's cells as numbers in the job's unit, which is the one that the table's limits state. */
final class Amounts {
    private static final Set<Role> SHARES = Set.of(
            Role.MIN,
            Role.MAX,
            Role.NOMINAL,
            Role.CAPACITY,
            Role.LOAD,
            Role.FREE,
            Role.GUARANTEE,
            Role.DEMAND,
            Role.PREVIOUS,
            Role.FIXED);
    private static final Set<Role> PRICES = Set.of(
            Role.A,
            Role.B,
            Role.CUBIC,
            Role.VOM,
            Role.STORAGE,
            Role.LEVEL,
            Role.FINAL_LEVEL,
            Role.RAMP,
            Role.RAMP_UP,
            Role.RAMP_DOWN);

    private final Layout layout;
    private final TableNumbers numbers;
    private final Map<Column, Double> scales = new HashMap<>();
    private final Map<Column, List<String>> emptyCells = new LinkedHashMap<>();
    private final Map<Column, Double> defaults = new HashMap<>();
    private final Map<Role, Column> columns = new EnumMap<>(Role.class);

    /** In watts or cores; 0 if nothing states it. */
    private final double size;

    private Table.Row row = new Table.Row(List.of(), 0);
    private String id = "";

    Amounts(Layout layout, TableNumbers numbers, ImportOptions options) {
        this.layout = layout;
        this.numbers = numbers;
        layout.fields().forEach((column, field) -> columns.put(field, column));
        Faults faults = new Faults();
        for (Role field : Role.SCALED) {
            Double scale = options.number(field.scaleOption());
            Column column = columns.containsKey(field)
                    ? columns.get(field)
                    : columns.entrySet().stream()
                            .filter(other -> other.getKey().stem() == field)
                            .map(Map.Entry::getValue)
                            .findFirst()
                            .orElse(null);
            if (scale != null) {
                faults.check(
                        field.scaleOption(),
                        scale,
                        scale != 0 && column != null,
                        "a factor other than 0, for a column that the table has");
                Optional.ofNullable(column).ifPresent(scaled -> scales.put(scaled, scale));
            }
        }
        faults.throwIfAny();
        size = jobUnit();
    }

    /** Headers are not converted, since the total is in one unit and it would not be clear which. */
    private double jobUnit() {
        Map<Column, Double> stated = new LinkedHashMap<>();
        Set<String> others = new HashSet<>();
        Set<Double> inCells = new HashSet<>();
        layout.fields().forEach((column, field) -> {
            Unit unit = column.heading.unit();
            boolean isShare = SHARES.contains(field);
            double own = isShare && unit.is(Unit.Dimension.CORES)
                    ? unit.size()
                    : isShare || PRICES.contains(field) ? unit.watts() : 0;
            if (own > 0 && (isShare || !scales.containsKey(column))) {
                stated.put(
                        column,
                        new BigDecimal(own / Math.abs(scales.getOrDefault(column, 1.0)), MathContext.DECIMAL32)
                                .doubleValue());
            }
            if (isShare && !scales.containsKey(column)) {
                if (!unit.is(Unit.Dimension.NONE) && !unit.is(Unit.Dimension.RATIO)) {
                    others.add(own == 0 ? unit.symbol() : unit.is(Unit.Dimension.CORES) ? "cores" : "power");
                }
                column.cellUnits.stream()
                        .filter(cell -> !cell.is(Unit.Dimension.RATIO))
                        .forEach(cell -> inCells.add(cell.is(Unit.Dimension.CORES) ? 1 : cell.size()));
            }
        });
        // Where the user has scaled every column with a unit, that is their word on it.
        if (stated.keySet().stream().allMatch(scales::containsKey) && new HashSet<>(stated.values()).size() > 1) {
            stated.clear();
        }
        Set<Double> sizes = stated.isEmpty() ? inCells : new HashSet<>(stated.values());
        if (sizes.size() > 1 || others.size() > 1) {
            String listed = layout.fields().keySet().stream()
                    .filter(column -> !column.heading.unit().is(Unit.Dimension.NONE) || !column.cellUnits.isEmpty())
                    .map(Column::toString)
                    .collect(Collectors.joining(", "));
            throw layout.wrong(
                    "the columns are not in one unit: " + listed
                            + ". Bring each to the unit of the total with a parameter such as minScale=0.001, or state that unit in the header of cells that have their own");
        }
        return sizes.stream().findAny().orElse(0.0);
    }

    /** The watts of the job's unit, if it is one of power that the table states. */
    double watts() {
        return layout.kind == Kind.GENERATORS ? size : 0;
    }

    void moveTo(Table.Row next, String rowId) {
        row = next;
        id = rowId;
    }

    String text(Column column) {
        String cell = row.cell(column.index);
        // pandas writes a missing value either way, and PyPSA then takes its default.
        return layout.dialect.isPypsa() && cell.equalsIgnoreCase("nan") ? "" : cell;
    }

    String text(Role field) {
        Column column = columns.get(field);
        return column == null ? "" : text(column);
    }

    boolean isBlank(Role field) {
        return Column.isBlank(text(field));
    }

    Unit unit(Role field) {
        Column column = columns.get(field);
        return column == null || scales.containsKey(column) ? Unit.NONE : column.unit();
    }

    /** An amount of what is divided. One given as a fraction is that much of {@code whole}. */
    double share(Role field, double whole, double ifEmpty) {
        Column column = columns.get(field);
        if (column == null || isEmpty(column, ifEmpty)) {
            return ifEmpty;
        }
        Column.Quantity cell = Column.Quantity.of(text(column));
        Unit unit = !cell.unit().is(Unit.Dimension.NONE)
                ? cell.unit()
                : scales.containsKey(column) ? Unit.NONE : column.heading.unit();
        if (unit.is(Unit.Dimension.RATIO)) {
            if (!Double.isFinite(whole)) {
                throw wrong(column, "a fraction, and it is not clear of what; give the amount itself");
            }
            return product(number(column), unit.size(), whole);
        }
        if (cell.unit().is(Unit.Dimension.NONE)) {
            return number(column);
        }
        boolean fits = unit.degree() < 0
                && (unit.is(Unit.Dimension.POWER)
                        || (unit.is(Unit.Dimension.CORES) && layout.kind != Kind.GENERATORS)
                        || (unit.is(Unit.Dimension.ENERGY) && !SHARES.contains(field)));
        if (!fits || (column.heading.unit().watts() > 0 && unit.watts() == 0)) {
            throw wrong(column, "in a unit that does not fit; correct it");
        }
        double base = scales.containsKey(column)
                ? column.heading.unit().size()
                : size > 0 ? size : unit.is(Unit.Dimension.CORES) ? 1 : unit.size();
        if (scales.containsKey(column) && column.heading.unit().is(Unit.Dimension.NONE)) {
            throw wrong(column, "in a unit of its own, so a scale would count twice; remove the scale");
        }
        return product(number(column), unit.size(), 1 / base);
    }

    /** A number of wholes: 30% is 0.3. Without a unit it must look like one. */
    double fraction(Role field, double ifEmpty) {
        Column column = columns.get(field);
        if (column == null || isEmpty(column, ifEmpty)) {
            return ifEmpty;
        }
        Unit own = Column.Quantity.of(text(column)).unit();
        Unit unit =
                own.is(Unit.Dimension.NONE) ? (scales.containsKey(column) ? Unit.NONE : column.heading.unit()) : own;
        double value = number(column);
        if (!unit.is(Unit.Dimension.RATIO)
                && !(unit.is(Unit.Dimension.NONE)
                        && (Math.abs(value) <= 1
                                || scales.containsKey(column)
                                || column.heading.text().matches("p_m.._pu")))) {
            throw wrong(column, "not a fraction; if it is in per cent, put (%) in the header");
        }
        return product(value, unit.size(), 1);
    }

    /** As it is written, but for a scale. A unit in the cell must be the column's. */
    double plain(Role field, double ifEmpty) {
        Column column = columns.get(field);
        if (column == null || isEmpty(column, ifEmpty)) {
            return ifEmpty;
        }
        Unit own = Column.Quantity.of(text(column)).unit();
        if (!own.is(Unit.Dimension.NONE) && !own.equals(column.unit())) {
            throw wrong(column, "not in the unit of its column; convert it");
        }
        return number(column);
    }

    double number(Column column) {
        double value =
                numbers.read(Column.Quantity.of(text(column)).number(), row.isNumber(column.index), column.toString());
        return scales.containsKey(column) ? product(value, scales.get(column), 1) : value;
    }

    private boolean isEmpty(Column column, double ifEmpty) {
        boolean isEmpty = Column.isBlank(text(column));
        if (isEmpty && layout.kind != Kind.TENANTS && !Double.isNaN(ifEmpty)) {
            emptyCells.computeIfAbsent(column, first -> new ArrayList<>()).add(id);
            defaults.put(column, ifEmpty);
        }
        return isEmpty;
    }

    /** In decimal, so that 32000 times 0.001 is 32 and not a neighbour of it. */
    static double product(double a, double b, double c) {
        return Double.isFinite(a * b * c)
                ? BigDecimal.valueOf(a)
                        .multiply(BigDecimal.valueOf(b))
                        .multiply(BigDecimal.valueOf(c))
                        .doubleValue()
                : a * b * c;
    }

    InvalidInputException wrong(Column column, String reason) {
        return InvalidInputException.wrong("", column + " is " + quote(text(column)) + ", which is " + reason);
    }

    /** Whether every column about its service lets this row take work. */
    boolean isInService() {
        boolean inService = true;
        for (Map.Entry<Column, Role> entry : layout.fields().entrySet()) {
            Column column = entry.getKey();
            if (entry.getValue() == Role.IN_SERVICE && !column.isEmpty()) {
                inService &= (layout.dialect.isPypsa() && text(column).isEmpty()) || flag(column);
            } else if (entry.getValue() == Role.OUT_OF_SERVICE && !Column.isAbsent(text(column))) {
                inService &= !flag(column);
            }
        }
        return inService;
    }

    boolean isSet(Role field) {
        Column column = columns.get(field);
        return column != null && !Column.isAbsent(text(column)) && flag(column);
    }

    private boolean flag(Column column) {
        return (text(column).equals("<none>") ? Optional.of(false) : States.takesWork(text(column)))
                .orElseThrow(() -> wrong(column, "not a known state; write 1 for in service, or 0"));
    }

    List<Notice> notices(int rows) {
        return emptyCells.entrySet().stream()
                .map(entry -> {
                    double value = defaults.getOrDefault(entry.getKey(), 0.0);
                    return Notice.Code.EMPTY_CELLS.of(
                            "Empty cells in " + entry.getKey() + " were taken as "
                                    + (Double.isInfinite(value) ? "no limit" : show(value)) + ": "
                                    + entry.getValue().size() + " of " + rows + ".",
                            entry.getValue());
                })
                .toList();
    }
}
