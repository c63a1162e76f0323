package dev.allot.importer.periods;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.dispatch.Horizon;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.grid.Grid;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.Fault;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The parts of an import that make it a schedule. */
public final class ScheduleParts {
    public static final String TOTALS = "totals";
    public static final String AVAILABILITY = "availability";

    public static final List<Parameter> PARAMETERS = List.of(
            Parameter.text("totalsColumn", "Schedules: the header of the column that holds the totals, or its start"),
            Parameter.choice(
                    "availabilityUnit",
                    "Schedules: whether availability is each unit's max, or a fraction of it",
                    Availability.Measure.ABSOLUTE),
            Parameter.text(
                    "dateOrder", "Schedules: dmy or mdy, for dates such as 01/03/2025 where the rows do not show it"),
            Parameter.text("totalsSheet", "Schedules: the sheet of the totals, if their workbook has several tables"),
            Parameter.text("availabilitySheet", "Schedules: the same for availability"));

    private interface Work {
        void run() throws IOException;
    }

    private final Map<String, InputStream> parts;
    private final ImportOptions options;
    private final InputLimits limits;
    private @Nullable Totals totals;
    private byte[] totalsBytes = {};

    /** Why the totals are no single column. They may still have a column for each bus. */
    private @Nullable InvalidInputException totalsRefusal;

    /** Reads the totals at once, since the file's ramps depend on the length of their periods. */
    public ScheduleParts(Map<String, InputStream> parts, ImportOptions options, InputLimits limits) throws IOException {
        this.parts = parts;
        this.options = options;
        this.limits = limits;
        within(TOTALS, () -> {
            totalsBytes = Upload.readAll(Objects.requireNonNull(parts.get(TOTALS)), 2, limits);
            try {
                totals = new Totals(upload(TOTALS), options, limits);
                totals.periodMinutes().ifPresent(options::notePeriodMinutes);
            } catch (InvalidInputException refusal) {
                totalsRefusal = refusal;
            }
        });
    }

    public void addTo(JobDraft draft) throws IOException {
        for (String name : Parameter.names(PARAMETERS)) {
            if (options.text(name) != null
                    && (parts.isEmpty() || (name.startsWith(AVAILABILITY) && !parts.containsKey(AVAILABILITY)))) {
                throw InvalidInputException.wrong(
                        "/" + name,
                        "the parameter " + name + " is for a part of a schedule that was not sent; remove it");
            }
        }
        if (draft.hasAgents()) {
            within(TOTALS, () -> {
                Grid grid = GridFormat.gridOf(draft);
                Totals byBus = grid == null || options.text("totalsColumn") != null
                        ? null
                        : Totals.ofBuses(upload(TOTALS), grid, options, limits);
                totals = byBus != null ? byBus : totals;
                if (totals == null) {
                    throw Objects.requireNonNull(totalsRefusal);
                }
                totals.addTo(draft);
            });
            within(AVAILABILITY, () -> {
                Availability availability = new Availability(upload(AVAILABILITY), draft, options, limits);
                availability.checkTimes(totals == null ? null : totals.table);
                availability.setMaxima();
            });
        }
    }

    private Upload upload(String part) {
        return new Upload(
                part.equals(TOTALS) ? new ByteArrayInputStream(totalsBytes) : Objects.requireNonNull(parts.get(part)),
                options.text("encoding"),
                limits);
    }

    /** Does some work on a part if it was sent, and names the part in a refusal. */
    private void within(String part, Work work) throws IOException {
        try {
            if (parts.containsKey(part)) {
                work.run();
            }
        } catch (InvalidInputException refusal) {
            throw new InvalidInputException(
                    refusal.kind(),
                    refusal.faults().stream()
                            .map(fault -> new Fault(
                                    fault.pointer(), fault.line(), "in the part " + part + ", " + fault.detail()))
                            .toList());
        }
    }

    /** A column's values in the unit of the units' limits. Energy in a period becomes its mean power. */
    static double[] asPower(PeriodTable table, int column, double[] values, JobDraft draft, ImportOptions options) {
        Unit unit = table.unit(column);
        String header = quote(table.header().cell(column));
        boolean isMoney = unit.is(Unit.Dimension.MONEY)
                && (unit.degree() > 0 || unit.symbol().matches("\\p{Sc}"));
        if (isMoney
                || (unit.watts() > 0
                        && draft.fields().get(FileFormat.WATTS, 0.0) > 0
                        && unit.watts() != draft.fields().get(FileFormat.WATTS, 0.0))) {
            throw InvalidInputException.wrongOnLine(
                    table.header().line(), header + " is not in the unit of the units' limits; convert it");
        }
        double minutes = Objects.requireNonNullElse(
                options.periodMinutes(),
                draft.fields().get(PeriodsFormat.MINUTES, new double[] {Horizon.DEFAULT_MINUTES})[0]);
        if (!unit.is(Unit.Dimension.ENERGY) || unit.minutes() > 0 || minutes == 60) {
            return values;
        }
        draft.notices()
                .add(Notice.Code.COLUMN_ASSUMED.of(
                        "The column " + header + " was taken as the energy of each period of " + show(minutes)
                                + " minutes, and turned into power."));
        return Arrays.stream(values).map(energy -> energy * 60 / minutes).toArray();
    }
}
