package dev.allot.importer.periods;

import static dev.allot.problem.Text.quote;

import dev.allot.importer.rows.Heading;
import dev.allot.importer.rows.Table;
import dev.allot.importer.rows.TableNumbers;
import dev.allot.problem.InvalidInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that say when a row's period is, and reads them together. */
final class TimeColumns {
    private static final Pattern TIME_HEADER = Pattern.compile(
            "(?:(?:utc|gmt|local|cet|cest|est|settlement|delivery|trading|operating|opr|interval|period|hour|start|end(?:ing)?|begin(?:ning)?|from|to|date|day|time|stamp|snapshots?|timestep|step|slot|index|of|number|no|id|ds|dt|ts|mtu|datum|zeit|uhrzeit|von|bis|year|month|minutes?|hours|he|hr|h|t)){1,4}");
    private static final Pattern END_HEADER = Pattern.compile(".*(?<!week)end.*|he|(?:date|time|datum)?(?:to|bis)");
    private static final Pattern HOUR_HEADER = Pattern.compile(".*hour.*|h|he|hr");
    private static final Pattern COUNT = Pattern.compile("[\\p{L} _]{0,9}?(\\d{1,13}(?:[.,]\\d{1,20})?)[A-B*h]?");

    private static final List<Pattern> RANGE_MARKS = Stream.of(
                    " (?:[-–]|to|bis) ", "–|(?<=[\\dZ])/(?=\\d{4}-)", "(?<=:\\d\\d)-(?=\\d\\d?:\\d\\d$)")
            .map(Pattern::compile)
            .toList();

    /** Spreadsheets count days from here. */
    private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);

    /**
     * When a row's period is.
     *
     * @param length in seconds, if the row gives both ends; else 0
     * @param text as the row has it
     * @param row its place in the file, from 0
     */
    record When(Stamp start, long length, String text, int line, int row) {}

    /** What the times are made of. */
    enum Source {
        /** Dates or times of day. */
        CLOCK,
        /** A date and the number of a period in it. */
        DATE_AND_COUNT,
        /** A count of hours. */
        HOURS,
        /** Any other count, in which a step is taken for an hour. */
        COUNT
    }

    /** {@code areEnds} says that each time is the end of its period. */
    record Times(List<When> rows, Source source, boolean areEnds) {}

    private record Label(String key, boolean isUtc, List<Stamp> starts, List<Stamp> ends) {
        boolean isEnd() {
            return END_HEADER.matcher(key).matches();
        }

        boolean hasDate() {
            return starts.get(0).date() != null;
        }

        boolean hasClock() {
            return !hasDate() || starts.stream().anyMatch(stamp -> stamp.seconds() != 0) || !ends.isEmpty();
        }
    }

    private final Table.Row header;
    private final List<Table.Row> rows;
    private final Stamp.DateOrder order;
    private final List<Label> stamps = new ArrayList<>();
    private final Map<String, double[]> counts = new LinkedHashMap<>();
    private final List<Integer> used = new ArrayList<>();

    TimeColumns(Table.Row header, List<Table.Row> rows, int[] columns, Stamp.DateOrder order) {
        this.header = header;
        this.rows = rows;
        this.order = order;
        Arrays.stream(columns).forEach(this::read);
    }

    static boolean isLabel(String header) {
        String key = Heading.of(header).key();
        return key.equals("unnamed0") || TIME_HEADER.matcher(key).matches();
    }

    static boolean isTime(String cell) {
        String first = RANGE_MARKS.get(0).split(cell, 2)[0];
        return !TableNumbers.isNumber(cell)
                && Stream.of(Stamp.DateOrder.values()).anyMatch(any -> Stamp.parse(first, any) != null);
    }

    private void read(int column) {
        String key = Heading.of(header.cell(column)).key();
        boolean isUtc = header.cell(column).matches("(?is).*(?<![a-z])(?:utc|gmt)(?![a-z]| ?[+-]).*");
        List<String> cells = rows.stream().map(row -> row.cell(column)).toList();
        rows.forEach(row -> Table.refuseIfBroken(row.cell(column), quote(header.cell(column)), row.line()));
        if (cells.stream().allMatch(cell -> cell.chars().noneMatch(Character::isDigit))) {
            return; // Words such as "night" only name the rows.
        }
        used.add(column);
        if (RANGE_MARKS.stream().anyMatch(mark -> readRanges(key, isUtc, cells, mark))) {
            return;
        }
        boolean isCount =
                COUNT.matcher(cells.get(0)).matches() && !isTime(cells.get(0)) && stamp(cells.get(0), key) == null;
        List<Stamp> starts = new ArrayList<>();
        double[] numbers = new double[cells.size()];
        for (int k = 0; k < cells.size(); k++) {
            Matcher count = COUNT.matcher(cells.get(k));
            Stamp stamp = isCount ? null : stamp(cells.get(k), key);
            if (stamp != null
                    && (k == 0 || (stamp.date() == null) == (starts.get(0).date() == null))) {
                starts.add(stamp);
            } else if (isCount && count.matches()) {
                numbers[k] = Double.parseDouble(count.group(1).replace(',', '.'));
            } else {
                throw InvalidInputException.wrongOnLine(
                        rows.get(k).line(),
                        "the time " + quote(cells.get(k))
                                + " cannot be read; write all times alike, as in 2025-03-01 14:00, or number the rows");
            }
        }
        if (isCount) {
            counts.put(key, numbers);
        } else {
            stamps.add(new Label(key, isUtc, starts, List.of()));
        }
    }

    /** Also the numbers that programs write for a time: Unix seconds or milliseconds, and a spreadsheet's days. */
    private @Nullable Stamp stamp(String cell, String key) {
        Stamp written = Stamp.parse(cell, order);
        if (written != null || !cell.matches("\\d{5,13}(?:\\.\\d{1,20})?")) {
            return written;
        }
        double number = Double.parseDouble(cell);
        if (number >= 1e9) {
            return new Stamp(LocalDate.EPOCH, Math.round(number >= 1e11 ? number / 1000 : number), ZoneOffset.UTC);
        }
        return key.contains("date") && number < 1e5
                ? new Stamp(DAY_ZERO, 60 * Math.round(number * Stamp.DAY / 60), null)
                : null;
    }

    private boolean readRanges(String key, boolean isUtc, List<String> cells, Pattern mark) {
        List<Stamp> starts = new ArrayList<>();
        List<Stamp> ends = new ArrayList<>();
        for (String cell : cells) {
            String[] halves = mark.split(cell, 2);
            Stamp start = halves.length == 2 ? Stamp.parse(halves[0], order) : null;
            Stamp end = halves.length == 2 ? Stamp.parse(halves[1], order) : null;
            if (start == null || end == null) {
                return false;
            }
            starts.add(start);
            ends.add(end);
        }
        // In 2025-03-01 00:00-05:00 the end may be an offset, which does not move on with the rows.
        boolean mayBeOffsets = mark.equals(RANGE_MARKS.get(2)) && starts.get(0).date() != null;
        if (mayBeOffsets
                && (cells.size() == 1
                        || IntStream.range(0, cells.size())
                                        .mapToLong(k -> length(starts.get(k), ends.get(k)))
                                        .distinct()
                                        .count()
                                > 1
                        || ends.stream().distinct().count() == 1)) {
            return false;
        }
        return stamps.add(new Label(key, isUtc, starts, ends));
    }

    private static long length(Stamp start, Stamp end) {
        return start.date() != null && end.date() != null
                ? end.instant() - start.instant()
                : Math.floorMod(end.seconds() - start.seconds() - 1, Stamp.DAY) + 1;
    }

    /** Empty if no column says when. {@code slotSeconds} is the length of a numbered period, if the user gave it. */
    Optional<Times> times(OptionalLong slotSeconds) {
        // Of a local and a UTC column, the one without clock changes is surer.
        Comparator<Label> best = Comparator.comparing(Label::isEnd)
                .thenComparing(label -> !label.isUtc && label.starts.get(0).offset() == null);
        Optional<Label> full = stamps.stream()
                .filter(label -> label.hasDate() && label.hasClock())
                .min(best);
        Optional<Label> clock =
                full.or(() -> stamps.stream().filter(label -> !label.hasDate()).min(best));
        Optional<List<Stamp>> days = full.isPresent()
                ? Optional.empty()
                : stamps.stream()
                        .filter(Label::hasDate)
                        .min(best)
                        .map(Label::starts)
                        .or(this::datesFromCounts);
        if (clock.isPresent()) {
            Label label = clock.get();
            List<Stamp> ends = !label.ends.isEmpty() || label.isEnd()
                    ? label.ends
                    : stamps.stream()
                            .filter(other ->
                                    other.isEnd() && other.isUtc == label.isUtc && other.hasDate() == label.hasDate())
                            .map(Label::starts)
                            .findFirst()
                            .orElse(List.of());
            return Optional.of(each(
                    Source.CLOCK,
                    label.isEnd() && label.ends.isEmpty(),
                    k -> {
                        Stamp own = label.starts.get(k);
                        return new Stamp(
                                days.map(list -> list.get(k).date()).orElse(own.date()),
                                own.seconds(),
                                own.offset() == null && label.isUtc ? ZoneOffset.UTC : own.offset());
                    },
                    k -> ends.isEmpty() ? 0 : length(label.starts.get(k), ends.get(k))));
        }
        Optional<String> counter = counts.keySet().stream()
                .filter(key -> !Set.of("year", "month", "minute", "minutes").contains(key))
                .filter(key -> days.isEmpty() || !(key.equals("day") || isRowNumber(key)))
                .min(Comparator.comparing(
                                (String key) -> !HOUR_HEADER.matcher(key).matches())
                        .thenComparing(key -> key.equals("day") || isRowNumber(key)));
        if (days.isPresent()) {
            boolean isDaily =
                    days.get().stream().distinct().count() == rows.size() && !(rows.size() <= 2 && counter.isPresent());
            return Optional.of(
                    isDaily || counter.isEmpty()
                            ? each(Source.CLOCK, false, days.get()::get, k -> 0)
                            : inDays(days.get(), counter.get(), slotSeconds));
        }
        return counter.map(key -> {
            double[] numbers = count(key);
            boolean isHours = HOUR_HEADER.matcher(key).matches();
            double[] dayNumbers = key.equals("day") ? new double[rows.size()] : count("day");
            double perDay = isHours ? 24 : Arrays.stream(numbers).distinct().count();
            double[] minutes = count("minute");
            return each(
                    isHours ? Source.HOURS : Source.COUNT,
                    false,
                    k -> new Stamp(
                            null,
                            Math.round(Stamp.HOUR * (numbers[k] + perDay * dayNumbers[k] + minutes[k] / 60)),
                            null),
                    k -> 0);
        });
    }

    private static boolean isRowNumber(String key) {
        return Set.of("", "unnamed0", "index", "id", "no", "number").contains(key);
    }

    private double[] count(String key) {
        return counts.getOrDefault(key, new double[rows.size()]);
    }

    private Optional<List<Stamp>> datesFromCounts() {
        if (!counts.keySet().containsAll(List.of("month", "day"))) {
            return Optional.empty();
        }
        if (!counts.containsKey("year")) {
            throw InvalidInputException.wrongOnLine(
                    header.line(), "the table has months and days, but no years; add a column year");
        }
        return Optional.of(IntStream.range(0, rows.size())
                .mapToObj(k -> {
                    try {
                        return new Stamp(
                                LocalDate.of((int) Math.min(count("year")[k], 9999), (int) count("month")[k], (int)
                                        count("day")[k]),
                                0,
                                null);
                    } catch (DateTimeException e) {
                        throw InvalidInputException.wrongOnLine(
                                rows.get(k).line(), "this row's year, month and day are no date; correct them");
                    }
                })
                .toList());
    }

    /** Numbered periods of a day. They count from 1, unless one is 0. */
    private Times inDays(List<Stamp> days, String key, OptionalLong slotSeconds) {
        double[] numbers = count(key);
        double first = Arrays.stream(numbers).anyMatch(number -> number == 0) ? 0 : 1;
        double most = Arrays.stream(numbers).max().orElseThrow() - first + 1;
        long slot = HOUR_HEADER.matcher(key).matches()
                ? Stamp.HOUR
                : slotSeconds.orElseGet(() -> LongStream.of(3600, 1800, 900, 300)
                        .filter(seconds -> most * (double) seconds <= (double) (Stamp.DAY + Stamp.HOUR))
                        .findFirst()
                        .orElse(60));
        double[] minutes = count("minute");
        return each(
                Source.DATE_AND_COUNT,
                false,
                k -> days.get(k)
                        .plus(Math.round(
                                Math.min(numbers[k] - first, 1e6) * (double) slot + 60 * Math.min(minutes[k], 60))),
                k -> 0);
    }

    private Times each(Source source, boolean areEnds, IntFunction<Stamp> start, IntToLongFunction length) {
        return new Times(
                IntStream.range(0, rows.size())
                        .mapToObj(k -> new When(
                                start.apply(k),
                                length.applyAsLong(k),
                                used.stream().map(rows.get(k)::cell).collect(Collectors.joining(" ")),
                                rows.get(k).line(),
                                k))
                        .toList(),
                source,
                areEnds);
    }
}
