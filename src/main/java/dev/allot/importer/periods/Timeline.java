package dev.allot.importer.periods;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.importer.periods.TimeColumns.Source;
import dev.allot.importer.periods.TimeColumns.When;
import dev.allot.problem.InvalidInputException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows in the order of their times, which are evenly spaced.
 *
 * @param rows each with the start of its period
 * @param step the seconds from one row to the next; 0 if there is only one row, which gives no length
 * @param clockChanges the rows at which a jump of an hour was taken for a change of the clocks
 */
record Timeline(List<When> rows, Source source, long step, List<When> clockChanges) {
    /** Refuses a gap or a repeated time with its row. {@code mayWrap} lets times without dates go on into another day. */
    static Timeline of(TimeColumns.Times times, boolean mayWrap) {
        List<When> given = times.rows();
        List<When> backwards = new ArrayList<>(given);
        Collections.reverse(backwards);
        List<When> sorted = given.stream()
                .sorted(Comparator.comparingLong(row -> row.start().instant()))
                .toList();
        // Only the file's own order tells apart the two hours that a clock change repeats, or two days without dates.
        for (List<When> order : List.of(given, backwards, sorted)) {
            Walk walk = new Walk(
                    order, times.source(), mayWrap && given.get(0).start().date() == null);
            if (walk.fault == null) {
                List<When> starts = times.areEnds()
                        ? order.stream()
                                .map(row ->
                                        new When(row.start().plus(-walk.step), 0, row.text(), row.line(), row.row()))
                                .toList()
                        : order;
                return new Timeline(starts, times.source(), walk.step, walk.clockChanges);
            }
        }
        throw Objects.requireNonNull(new Walk(sorted, times.source(), false).fault);
    }

    /** Goes through rows in one order, up to the first that does not follow evenly. */
    private static final class Walk {
        final long step;
        final List<When> clockChanges = new ArrayList<>();

        @Nullable
        InvalidInputException fault;

        Walk(List<When> rows, Source source, boolean mayWrap) {
            long[] gaps = IntStream.range(1, rows.size())
                    .mapToLong(k -> gap(rows.get(k - 1).start(), rows.get(k).start(), source, mayWrap))
                    .toArray();
            long length = commonest(rows.stream().mapToLong(When::length));
            long usual = commonest(Arrays.stream(gaps));
            // Among few rows, the jump of a clock change may be as common as the true step.
            boolean isJump = usual > Stamp.HOUR
                    && usual <= 2 * Stamp.HOUR
                    && Arrays.stream(gaps).anyMatch(gap -> gap == usual - Stamp.HOUR);
            step = length > 0 ? length : isJump ? usual - Stamp.HOUR : usual;
            for (int k = 0; k < rows.size() && fault == null; k++) {
                When row = rows.get(k);
                if (k > 0
                        && gaps[k - 1] != step
                        && isClockChange(rows.get(k - 1).start(), gaps[k - 1] - step, source)) {
                    clockChanges.add(row);
                } else if (k > 0 && (gaps[k - 1] != step || step == 0)) {
                    fault = uneven(rows.get(k - 1), row, gaps[k - 1], source);
                } else if (row.length() != length
                        && !isClockChange(row.start(), row.length() - length, source)
                        && !(length == Stamp.DAY && Math.abs(row.length() - length) == Stamp.HOUR)) {
                    fault = InvalidInputException.wrongOnLine(
                            row.line(),
                            "the period " + quote(row.text())
                                    + " is not as long as the others; give all periods one length");
                }
            }
        }

        private static long gap(Stamp from, Stamp to, Source source, boolean mayWrap) {
            long onTheClock = to.local() - from.local();
            if (onTheClock > 0 && onTheClock % Stamp.DAY == 0) {
                return onTheClock; // A day on which the clocks change is still one day.
            }
            boolean isNextDay = mayWrap && source != Source.COUNT && onTheClock <= -Stamp.DAY / 2;
            return to.instant() - from.instant() + (isNextDay ? Stamp.DAY : 0);
        }

        /** Of those above 0, and of equally common ones the first. 0 if there is none. */
        private static long commonest(LongStream values) {
            return values
                    .filter(value -> value > 0)
                    .boxed()
                    .collect(Collectors.groupingBy(value -> value, LinkedHashMap::new, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .orElse(0L);
        }

        /** Whether the clocks of some zone jump by so much where the period that starts at this time ends. */
        private boolean isClockChange(Stamp start, long jump, Source source) {
            if (Math.abs(jump) != Stamp.HOUR
                    || start.date() == null
                    || start.offset() != null
                    || step == 0
                    || step > Stamp.HOUR) {
                return false;
            }
            LocalDateTime end = LocalDateTime.ofEpochSecond(start.local() + step, 0, ZoneOffset.UTC);
            Instant before = Instant.ofEpochSecond(start.local() - 2 * Stamp.DAY);
            return ZoneId.getAvailableZoneIds().stream()
                    .flatMap(
                            zone -> Stream.ofNullable(ZoneId.of(zone).getRules().nextTransition(before)))
                    .anyMatch(change -> change.getDuration().toSeconds() == jump
                            // Numbered periods count on through the change, so their day ends early or late.
                            && (source == Source.DATE_AND_COUNT
                                    ? change.getDateTimeBefore().toLocalDate().equals(start.date())
                                    : change.getDateTimeBefore().equals(end)));
        }

        private InvalidInputException uneven(When before, When row, long gap, Source source) {
            if (gap == 0) {
                return InvalidInputException.wrongOnLine(
                        row.line(),
                        "the time " + quote(row.text()) + " is also on line " + before.line()
                                + "; give one row for each period, and add up the rows of zones or buses");
            }
            return InvalidInputException.wrongOnLine(
                    row.line(),
                    "the time " + quote(row.text()) + " follows " + quote(before.text())
                            + (source == Source.COUNT
                                    ? ""
                                    : " after " + show((double) gap / 60) + " minutes, and other rows after "
                                            + show((double) step / 60))
                            + ", so the rows are not evenly spaced; add those that are missing, or give all periods one length");
        }
    }

    boolean hasClock() {
        return source == Source.CLOCK || source == Source.DATE_AND_COUNT;
    }

    /** Empty if the rows do not show it. Hours that count by one are often just the periods' numbers. */
    OptionalDouble periodMinutes() {
        return step > 0 && (hasClock() || (source == Source.HOURS && step != Stamp.HOUR))
                ? OptionalDouble.of((double) step / 60)
                : OptionalDouble.empty();
    }

    List<Integer> order() {
        return rows.stream().map(When::row).toList();
    }

    /** The first period at which another table's times are not these; empty if there is none, or no way to tell. */
    OptionalInt firstDifference(Timeline other) {
        return IntStream.range(0, rows.size())
                .filter(t -> differ(rows.get(t).start(), other.rows.get(t).start(), other))
                .findFirst();
    }

    private boolean differ(Stamp own, Stamp others, Timeline other) {
        if (own.date() != null && others.date() != null) {
            boolean haveOffsets = own.offset() != null && others.offset() != null;
            return haveOffsets ? own.instant() != others.instant() : own.local() != others.local();
        }
        long apart = Math.floorMod(own.local() - others.local(), Stamp.DAY);
        if (hasClock() && other.hasClock()) {
            return apart != 0;
        }
        // One count may start at 0 and the other at 1.
        if (source == Source.COUNT || other.source == Source.COUNT) {
            return source == other.source && Math.abs(own.local() - others.local()) > Stamp.HOUR;
        }
        return step == other.step && Math.min(apart, Stamp.DAY - apart) > Stamp.HOUR;
    }
}
