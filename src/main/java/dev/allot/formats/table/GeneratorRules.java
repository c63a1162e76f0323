package dev.allot.formats.table;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.formats.catalogue.Catalogue;
import dev.allot.formats.draft.ImportOptions;
import dev.allot.formats.rows.Unit;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A generator's ramps and storage. */
final class GeneratorRules {
    private static final List<Field> RAMPS =
            List.of(Field.RAMP, Field.RAMP_UP, Field.RAMP_DOWN, Field.RAMP_UP_FRACTION, Field.RAMP_DOWN_FRACTION);
    private static final double ENDLESS = Double.POSITIVE_INFINITY;

    private final Layout layout;
    private final double minutes;

    GeneratorRules(Layout layout, ImportOptions options) {
        this.layout = layout;
        minutes = Objects.requireNonNullElse(options.periodMinutes(), Horizon.DEFAULT_MINUTES);
        if (!options.isSchedule() && !layout.has(Field.PREVIOUS) && !layout.has(Field.UP_BEFORE)) {
            // With nothing to count from, a ramp limits nothing.
            RAMPS.forEach(field -> layout.reassign(field, Field.HARMLESS));
        }
    }

    /** {@code size} is what a fraction is of. */
    UnitRules read(String id, Amounts row, double size, double sign) {
        double both = ramp(row, Field.RAMP, size, ENDLESS);
        double up = Math.abs(sign) * ramp(row, Field.RAMP_UP, size, ramp(row, Field.RAMP_UP_FRACTION, size, both));
        double down =
                Math.abs(sign) * ramp(row, Field.RAMP_DOWN, size, ramp(row, Field.RAMP_DOWN_FRACTION, size, both));
        Double previous =
                Column.isAbsent(row.text(Field.PREVIOUS)) ? null : sign * row.share(Field.PREVIOUS, size, Double.NaN);
        if (!row.isBlank(Field.UP_BEFORE) && row.plain(Field.UP_BEFORE, 1) == 0) {
            previous = 0.0;
        }
        return new UnitRules(
                null,
                previous,
                sign > 0 ? up : down,
                sign > 0 ? down : up,
                Series.NONE,
                layout.dialect == Dialect.PYPSA_STORAGE ? storageUnit(row, size, sign) : storage(id, row));
    }

    /** PyPSA's starts empty, and may end empty. */
    private static Storage storageUnit(Amounts row, double size, double sign) {
        new Faults().check("sign", sign, sign == 1, "1 for a storage unit").throwIfAny();
        double capacity = Amounts.product(size, row.plain(Field.STORAGE_HOURS, 1), 1);
        return new Storage(
                capacity,
                row.share(Field.LEVEL, capacity, 0),
                0,
                row.fraction(Field.CHARGE_EFFICIENCY, 1),
                row.fraction(Field.DISCHARGE_EFFICIENCY, 1));
    }

    private double ramp(Amounts row, Field field, double size, double otherwise) {
        if (Column.isAbsent(row.text(field))) {
            return otherwise;
        }
        if (field == Field.RAMP_UP_FRACTION || field == Field.RAMP_DOWN_FRACTION) {
            // GenX's are for an hour, and PyPSA's for a period.
            return Amounts.product(
                    row.plain(field, Double.NaN), size, layout.dialect == Dialect.GENX ? minutes / 60 : 1);
        }
        Unit unit = row.unit(field);
        if (!Set.of(Unit.Dimension.NONE, Unit.Dimension.POWER, Unit.Dimension.RATIO)
                .contains(unit.dimension())) {
            throw layout.unusable(
                    layout.columns(field).get(0), "has a unit that is not one of a ramp, such as MW, MW/h or %/min");
        }
        return Amounts.product(
                row.plain(field, Double.NaN),
                unit.is(Unit.Dimension.RATIO) ? unit.size() * size : 1,
                unit.minutes() == 0 ? 1 : minutes / unit.minutes());
    }

    private static @Nullable Storage storage(String id, Amounts row) {
        // Spreadsheets fill the storage columns of other units with 0 or 1.
        if (Stream.of(Field.STORAGE, Field.LEVEL)
                .allMatch(field -> Column.isAbsent(row.text(field)) || row.share(field, 1, Double.NaN) == 0)) {
            return null;
        }
        if (row.isBlank(Field.MIN) && row.isBlank(Field.MIN_FRACTION)) {
            throw InvalidInputException.wrong(
                    "", quote(id) + " is a store without a min; give its charging power as a min below 0");
        }
        if (!Set.of(Unit.Dimension.NONE, Unit.Dimension.ENERGY)
                .contains(row.unit(Field.STORAGE).dimension())) {
            throw InvalidInputException.wrong(
                    "", "the storage of " + quote(id) + " is not in a unit of energy; give it in MWh");
        }
        Map<String, Double> given = new HashMap<>();
        double capacity = row.share(Field.STORAGE, Double.NaN, Double.NaN);
        given.put("capacity", capacity);
        given.put("level", row.share(Field.LEVEL, capacity, Double.NaN));
        given.put("finalLevel", row.share(Field.FINAL_LEVEL, capacity, Double.NaN));
        given.put("chargeEfficiency", row.fraction(Field.CHARGE_EFFICIENCY, Double.NaN));
        given.put("dischargeEfficiency", row.fraction(Field.DISCHARGE_EFFICIENCY, Double.NaN));
        given.values().removeIf(value -> value.isNaN());
        return Catalogue.storage(given);
    }
}
