package dev.allot.importer.periods;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.Lookalikes;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.Heading;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The part {@code totals}: the demand in each period, and the periods' times. */
final class Totals {
    private static final Set<String> SURE_HEADERS =
            Set.of("total", "totals", "demand", "load", "totaldemand", "totalload", "mw", "value");
    private static final Pattern DEMAND_WORD =
            Pattern.compile("demand|(?<!up|down|pay)load|consumption|verbrauch|netzlast");
    private static final Pattern OTHER_WORD =
            Pattern.compile("price|cost|factor|shed|loss|lost|error|response|share|ratio|zone$|area$|name|type|id$");

    final PeriodTable table;
    private final ImportOptions options;
    private final int column;

    Totals(Upload file, ImportOptions options, InputLimits limits) throws IOException {
        this.options = options;
        table = new PeriodTable(
                file,
                new PeriodTable.Contents(ScheduleParts.TOTALS, this::fit, "a column total, demand or load"),
                options,
                limits);
        column = choose();
    }

    private Totals(PeriodTable table, ImportOptions options) {
        this.table = table;
        this.options = options;
        column = -1;
    }

    /** The table as a load for each of some buses; null unless every column of values is named after one. */
    static @Nullable Totals ofBuses(Upload file, Grid grid, ImportOptions options, InputLimits limits)
            throws IOException {
        try {
            PeriodTable table = new PeriodTable(
                    file,
                    new PeriodTable.Contents(
                            "buses", header -> grid.position(header) < 0 ? 0 : 3, "a column for each bus"),
                    options,
                    limits);
            List<String> headers = Arrays.stream(table.columns())
                    .mapToObj(table.header()::cell)
                    .toList();
            return !headers.isEmpty()
                            && headers.stream()
                                            .distinct()
                                            .filter(id -> grid.position(id) >= 0)
                                            .count()
                                    == headers.size()
                    ? new Totals(table, options)
                    : null;
        } catch (InvalidInputException notByBus) {
            return null;
        }
    }

    private void addLoads(JobDraft draft, Grid grid) {
        List<Bus> buses = new ArrayList<>(grid.buses());
        double[][] values = table.read(table.columns());
        for (int k = 0; k < values.length; k++) {
            int bus = grid.position(table.header().cell(table.columns()[k]));
            buses.set(
                    bus,
                    buses.get(bus)
                            .withLoads(ScheduleParts.asPower(table, table.columns()[k], values[k], draft, options)));
        }
        List<String> kept = buses.stream()
                .filter(bus -> bus.loads().length == 0 && bus.load() != 0)
                .map(Bus::id)
                .toList();
        if (!kept.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.COLUMN_ASSUMED.of(
                            "These buses have no column in the part totals, and keep their load in every period: "
                                    + Text.someQuoted(kept) + "."));
        }
        draft.set(
                GridFormat.GRID,
                draft.fields().require(GridFormat.GRID).with(GridFormat.BUILT, new Grid(buses, grid.lines())));
        draft.set(PeriodsFormat.TOTALS, null);
        draft.set(JobDraft.TOTAL, null);
    }

    private int fit(String header) {
        String chosen = options.text("totalsColumn");
        String key = Heading.of(header).key();
        if (chosen != null) {
            String start = Lookalikes.plain(chosen);
            return header.equals(chosen.strip())
                    ? 4
                    : start.isEmpty()
                            ? 0
                            : key.equals(start) ? 3 : Lookalikes.plain(header).startsWith(start) ? 2 : 0;
        }
        return SURE_HEADERS.contains(key)
                ? 3
                : DEMAND_WORD.matcher(key).find() && !OTHER_WORD.matcher(key).find() ? 2 : 0;
    }

    private int choose() {
        List<String> headers = table.header().cells();
        int best = Arrays.stream(table.columns())
                .map(k -> fit(headers.get(k)))
                .max()
                .orElse(0);
        int[] chosen = Arrays.stream(table.columns())
                .filter(k -> fit(headers.get(k)) == best)
                .toArray();
        String named = options.text("totalsColumn");
        boolean isUnnamed =
                chosen.length == 1 && named == null && Set.of("", "0").contains(headers.get(chosen[0]));
        if (chosen.length == 1 && (best > 0 || isUnnamed)) {
            return chosen[0];
        }
        String all = Text.someOf(headers.stream().map(Text::quote).toList(), 30);
        throw wrong(
                named != null
                        ? "totalsColumn is " + quote(named) + ", but "
                                + (best == 0 ? "no column has" : "several columns have")
                                + " that name; the columns are " + all
                        : chosen.length == 1
                                ? "the only column of values is " + quote(headers.get(chosen[0]))
                                        + ", which does not look like a demand. If it is one, name it with totalsColumn"
                                : "it is not clear which column holds the totals; name it with totalsColumn. The columns are "
                                        + all);
    }

    private InvalidInputException wrong(String detail) {
        return InvalidInputException.wrongOnLine(table.header().line(), detail);
    }

    OptionalDouble periodMinutes() {
        return table.timelines.isEmpty()
                ? OptionalDouble.empty()
                : table.timelines.get(0).periodMinutes();
    }

    void addTo(JobDraft draft) {
        if (column < 0) {
            table.timelines.stream().findFirst().ifPresent(timeline -> addTimes(timeline, draft));
            addLoads(draft, Objects.requireNonNull(GridFormat.gridOf(draft)));
            return;
        }
        String header = quote(table.header().cell(column));
        for (int other : table.columns()) {
            if (other != column
                    && options.isOn(ImportOptions.STRICT_COLUMNS)
                    && options.text("totalsColumn") == null
                    && table.hasNumbers(other)) {
                throw wrong("the column " + quote(table.header().cell(other))
                        + " holds numbers, and its meaning is not known. If only " + header
                        + " counts, name that with totalsColumn");
            }
        }
        if (table.columns().length > 1) {
            draft.notices()
                    .add(Notice.Code.COLUMNS_IGNORED.of(
                            "In the part totals, only the column " + header + " was read."));
        }
        table.timelines.stream().findFirst().ifPresent(timeline -> addTimes(timeline, draft));
        if (table.unit(column).is(Unit.Dimension.RATIO)) {
            throw wrong(header + " is not in the unit of the units' limits; convert it");
        }
        draft.set(PeriodsFormat.TOTALS, ScheduleParts.asPower(table, column, table.read(column)[0], draft, options));
        draft.set(JobDraft.TOTAL, null);
    }

    private void addTimes(Timeline timeline, JobDraft draft) {
        Double given = options.number("periodMinutes");
        Double stated = given != null
                ? given
                : Optional.ofNullable(draft.get(PeriodsFormat.MINUTES))
                        .map(minutes -> minutes[0])
                        .orElse(null);
        timeline.periodMinutes().ifPresent(minutes -> {
            if (stated != null && Math.abs(stated - minutes) > 1e-6 * minutes) {
                throw InvalidInputException.wrongOnLine(
                        table.line(0),
                        "the periods here last " + show(minutes) + " minutes, but periodMinutes is " + show(stated)
                                + "; leave periodMinutes out");
            }
            draft.set(PeriodsFormat.MINUTES, new double[] {minutes});
        });
        if (timeline.hasClock()) {
            // Where a date could be either of two, it is not for this reader to pick.
            draft.set(
                    PeriodsFormat.TIMES,
                    timeline.rows().stream()
                            .map(row -> table.timelines.size() > 1
                                    ? row.text()
                                    : row.start().toString())
                            .toList());
        }
        if (table.isReordered()) {
            draft.notices().add(Notice.Code.ROWS_SORTED.of("The rows of the part totals were sorted by their times."));
        }
        if (!timeline.clockChanges().isEmpty()) {
            draft.notices()
                    .add(Notice.Code.CLOCK_CHANGE.of("The jump of an hour at "
                            + Text.someQuoted(timeline.clockChanges().stream()
                                    .map(TimeColumns.When::text)
                                    .toList()) + " was taken for a change of the clocks."));
        }
    }
}
