package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Horizon;
import dev.allot.document.constraints.RampsFormat;
import dev.allot.document.constraints.StorageFormat;
import dev.allot.document.field.Fields;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A generator's ramps and storage. */
final class GeneratorRules {
    private static final List<Role> RAMPS =
            List.of(Role.RAMP, Role.RAMP_UP, Role.RAMP_DOWN, Role.RAMP_UP_FRACTION, Role.RAMP_DOWN_FRACTION);
    private static final double ENDLESS = Double.POSITIVE_INFINITY;

    private final Layout layout;
    private final double minutes;

    GeneratorRules(Layout layout, ImportOptions options) {
        this.layout = layout;
        minutes = Objects.requireNonNullElse(options.periodMinutes(), Horizon.DEFAULT_MINUTES);
        if (!options.isSchedule() && !layout.has(Role.PREVIOUS) && !layout.has(Role.UP_BEFORE)) {
            // With nothing to count from, a ramp limits nothing.
            RAMPS.forEach(field -> layout.reassign(field, Role.HARMLESS));
        }
    }

    /** {@code size} is what a fraction is of. */
    Fields read(String id, Amounts row, double size, double sign) {
        double both = ramp(row, Role.RAMP, size, ENDLESS);
        double up = Math.abs(sign) * ramp(row, Role.RAMP_UP, size, ramp(row, Role.RAMP_UP_FRACTION, size, both));
        double down = Math.abs(sign) * ramp(row, Role.RAMP_DOWN, size, ramp(row, Role.RAMP_DOWN_FRACTION, size, both));
        Double previous =
                Column.isAbsent(row.text(Role.PREVIOUS)) ? null : sign * row.share(Role.PREVIOUS, size, Double.NaN);
        if (!row.isBlank(Role.UP_BEFORE) && row.plain(Role.UP_BEFORE, 1) == 0) {
            previous = 0.0;
        }
        return Fields.of(RampsFormat.PREVIOUS, previous)
                .with(RampsFormat.UP, limit(sign > 0 ? up : down))
                .with(RampsFormat.DOWN, limit(sign > 0 ? down : up))
                .with(
                        StorageFormat.STORAGE,
                        layout.dialect == Dialect.PYPSA_STORAGE ? storageUnit(row, size, sign) : storage(id, row));
    }

    private static @Nullable Double limit(double ramp) {
        return ramp == ENDLESS ? null : ramp;
    }

    /** PyPSA's starts empty, and may end empty. */
    private static Fields storageUnit(Amounts row, double size, double sign) {
        new Faults().check("sign", sign, sign == 1, "1 for a storage unit").throwIfAny();
        double capacity = Amounts.product(size, row.plain(Role.STORAGE_HOURS, 1), 1);
        return storage(row, capacity, 0);
    }

    private double ramp(Amounts row, Role field, double size, double otherwise) {
        if (Column.isAbsent(row.text(field))) {
            return otherwise;
        }
        if (field == Role.RAMP_UP_FRACTION || field == Role.RAMP_DOWN_FRACTION) {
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

    private static @Nullable Fields storage(String id, Amounts row) {
        // Spreadsheets fill the storage columns of other units with 0 or 1.
        if (Stream.of(Role.STORAGE, Role.LEVEL)
                .allMatch(field -> Column.isAbsent(row.text(field)) || row.share(field, 1, Double.NaN) == 0)) {
            return null;
        }
        if (row.isBlank(Role.MIN) && row.isBlank(Role.MIN_FRACTION)) {
            throw InvalidInputException.wrong(
                    "", quote(id) + " is a store without a min; give its charging power as a min below 0");
        }
        if (!Set.of(Unit.Dimension.NONE, Unit.Dimension.ENERGY)
                .contains(row.unit(Role.STORAGE).dimension())) {
            throw InvalidInputException.wrong(
                    "", "the storage of " + quote(id) + " is not in a unit of energy; give it in MWh");
        }
        return storage(row, row.share(Role.STORAGE, Double.NaN, Double.NaN), Double.NaN);
    }

    /** {@code ifEmpty} is the level at the start and at the end where the row has none; NaN for the job's defaults. */
    private static Fields storage(Amounts row, double capacity, double ifEmpty) {
        return Fields.of(StorageFormat.CAPACITY, given(capacity))
                .with(StorageFormat.LEVEL, given(row.share(Role.LEVEL, capacity, ifEmpty)))
                .with(StorageFormat.FINAL_LEVEL, given(row.share(Role.FINAL_LEVEL, capacity, ifEmpty)))
                .with(StorageFormat.CHARGE_EFFICIENCY, given(row.fraction(Role.CHARGE_EFFICIENCY, Double.NaN)))
                .with(StorageFormat.DISCHARGE_EFFICIENCY, given(row.fraction(Role.DISCHARGE_EFFICIENCY, Double.NaN)));
    }

    private static @Nullable Double given(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
