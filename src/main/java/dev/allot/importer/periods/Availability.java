package dev.allot.importer.periods;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.dispatch.PeriodValues;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.constraints.SeriesFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.Lookalikes;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.AgentTable;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part {@code availability}: the max of some units in each period. */
final class Availability {
    /** From this size on, a unit whose values all lie within 0 and 1 may well be given in fractions. */
    private static final double MUCH_LARGER = 5;

    /** What the values are. */
    enum Measure {
        ABSOLUTE,
        FRACTION
    }

    private final JobDraft draft;
    private final AgentTable agents;
    private final Map<String, Integer> positions;
    private final ImportOptions options;
    private final PeriodTable table;

    Availability(Upload file, JobDraft draft, ImportOptions options, InputLimits limits) throws IOException {
        this.draft = draft;
        this.options = options;
        agents = draft.agents();
        positions = agents.positions();
        table = new PeriodTable(
                file,
                new PeriodTable.Contents(
                        ScheduleParts.AVAILABILITY,
                        header -> agentOf(header) < 0 ? 0 : 3,
                        "a column for each unit whose max changes, named by its id"),
                options,
                limits);
        if (table.periods() != draft.fields().get(PeriodsFormat.TOTALS, new double[0]).length) {
            throw wrong("there are " + table.periods() + " rows for "
                    + draft.fields().get(PeriodsFormat.TOTALS, new double[0]).length
                    + " totals; send the part totals too, with a row for each period in both");
        }
        limits.memory().accept(2 * PeriodValues.VALUE_BYTES * table.columns().length * table.periods());
    }

    private int agentOf(String header) {
        return positions.getOrDefault(
                header, positions.getOrDefault(header.replaceFirst("\\s?[(\\[][^()\\[\\]]*+[)\\]]$", ""), -1));
    }

    private InvalidInputException wrong(String detail) {
        return InvalidInputException.wrongOnLine(table.header().line(), detail);
    }

    /** Refuses rows that may belong to other periods than those of the totals. {@code totals} is null if the job has its own. */
    void checkTimes(@Nullable PeriodTable totals) {
        List<Timeline> theirs = totals == null ? List.of() : totals.timelines;
        boolean areComparable = !theirs.isEmpty()
                && !table.timelines.isEmpty()
                && theirs.get(0).hasClock() == table.timelines.get(0).hasClock();
        if (!areComparable && (table.isReordered() || (totals != null && totals.isReordered()))) {
            throw wrong(
                    "only one of the parts has times, and its rows are not in their order, so the rows cannot be matched; give both parts the same times");
        }
        if (theirs.isEmpty()
                || table.timelines.isEmpty()
                || table.timelines.stream()
                        .anyMatch(own -> theirs.stream()
                                .anyMatch(other -> own.firstDifference(other).isEmpty()))) {
            return;
        }
        int period = table.timelines.get(0).firstDifference(theirs.get(0)).orElseThrow();
        throw InvalidInputException.wrongOnLine(
                table.line(period),
                "this row is for "
                        + quote(table.timelines.get(0).rows().get(period).text()) + ", but the totals' row is for "
                        + quote(theirs.get(0).rows().get(period).text()) + "; give both parts the same times");
    }

    /** A unit with nothing available is off, whatever its min. */
    void setMaxima() {
        int[] units = units();
        double[][] values = table.read(table.columns());

        List<String> off = new ArrayList<>();
        List<String> above = new ArrayList<>();
        for (int k = 0; k < units.length; k++) {
            int i = units[k];
            double capacity = draft.fieldsOf(i).get(FileFormat.CAPACITY, agents.max()[i]);
            double[] max = maxima(table.columns()[k], values[k], capacity);
            double min = agents.min()[i];
            Fields series =
                    draft.fieldsOf(i).get(SeriesFormat.SERIES, Fields.NONE).with(SeriesFormat.MAX, max);
            if (min > 0 && !series.has(SeriesFormat.MIN) && Arrays.stream(max).anyMatch(value -> value == 0)) {
                series = series.with(
                        SeriesFormat.MIN,
                        Arrays.stream(max).map(value -> value == 0 ? 0 : min).toArray());
                off.add(agents.id(i));
            }
            if (Arrays.stream(max).anyMatch(value -> value > capacity)) {
                above.add(agents.id(i));
            }
            Fields changed = Fields.of(SeriesFormat.SERIES, series);
            draft.changeAgent(i, changed::over);
        }

        if (!off.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.UNITS_OFF.of(
                            "Where their availability is 0, these units are off despite their min: "
                                    + Text.someQuoted(off) + ".",
                            off));
        }
        if (!above.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.AVAILABILITY_ODD.of(
                            "The availability of these units is above their max, and replaces it: "
                                    + Text.someQuoted(above) + ".",
                            above));
        }
    }

    /** The agent of each column. */
    private int[] units() {
        BitSet seen = new BitSet();
        if (table.columns().length == 0) {
            throw wrong("no column is named after a unit; add one, or leave the part out");
        }
        return Arrays.stream(table.columns())
                .mapToObj(table.header()::cell)
                .mapToInt(header -> {
                    int agent = agentOf(header);
                    if (agent < 0 || seen.get(agent)) {
                        throw wrong("the column " + quote(header)
                                + (agent >= 0
                                        ? " is there twice; keep one"
                                        : " names no unit in service; "
                                                + new Lookalikes(agents.ids())
                                                        .of(header)
                                                        .map(near -> "did you mean " + quote(near) + "?")
                                                        .orElse("correct it, or remove it")));
                    }
                    seen.set(agent);
                    return agent;
                })
                .toArray();
    }

    private double[] maxima(int column, double[] values, double capacity) {
        String header = quote(table.header().cell(column));
        Unit unit = table.unit(column);
        boolean isTold = options.text("availabilityUnit") != null;
        boolean isFraction = options.choice(
                        "availabilityUnit",
                        Measure.values(),
                        unit.is(Unit.Dimension.RATIO) ? Measure.FRACTION : Measure.ABSOLUTE)
                == Measure.FRACTION;
        if (isFraction ? unit.watts() > 0 : unit.is(Unit.Dimension.RATIO)) {
            throw wrong("the unit of " + header + " is at odds with availabilityUnit; leave the parameter out");
        }
        double highest = Arrays.stream(values).max().orElseThrow();
        if (!isFraction) {
            if (!isTold && unit.watts() == 0 && highest > 0 && highest <= 1 && capacity >= MUCH_LARGER) {
                throw wrong(header + " is never above 1, and the unit's max is " + show(capacity)
                        + ". Add availabilityUnit=fraction if these are fractions of it, or availabilityUnit=absolute");
            }
            return ScheduleParts.asPower(table, column, values, draft, options);
        }
        if (!(capacity >= 0 && Double.isFinite(capacity))) {
            throw wrong(header + " is a fraction, but the unit has no max above 0; give it one");
        }
        BigDecimal whole = BigDecimal.valueOf(unit.is(Unit.Dimension.RATIO) ? unit.size() : 1);
        return IntStream.range(0, values.length)
                .mapToDouble(t -> {
                    BigDecimal fraction = BigDecimal.valueOf(values[t]).multiply(whole);
                    if (fraction.signum() < 0 || fraction.compareTo(BigDecimal.ONE) > 0) {
                        throw InvalidInputException.wrongOnLine(
                                table.line(t),
                                header + " is " + show(values[t])
                                        + ", which is not a fraction from 0 to 1; if it is in per cent, put (%) in the header");
                    }
                    return fraction.multiply(BigDecimal.valueOf(capacity)).doubleValue();
                })
                .toArray();
    }
}
