package dev.allot.importer.periods;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A time as a cell gives it.
 *
 * @param date null for a time of day alone
 * @param seconds since midnight, which may be a day or more, as in 24:00
 * @param offset from UTC; null if the cell does not say
 */
record Stamp(
        @Nullable LocalDate date, long seconds, @Nullable ZoneOffset offset) {
    static final long HOUR = 3600;
    static final long DAY = 24 * HOUR;

    /** How 01/03/2025 is read. */
    enum DateOrder {
        DMY,
        MDY
    }

    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String MONTH = "(?:" + String.join("|", MONTHS) + ")[a-z]{0,6}\\.?";
    private static final String DATE = "(?<iso>\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?)|(?<compact>(?:19|20)\\d{6})"
            + "|(?<short>\\d\\d?[-/.]\\d\\d?[-/.](?:\\d{4}|\\d\\d))"
            + "|(?<named>(?:\\d\\d?\\.?[- ]?" + MONTH + "|" + MONTH + " \\d\\d?),?[- ]?(?:\\d{4}|\\d\\d))";
    private static final String CLOCK =
            "(?<hour>\\d{1,4}(?=:)|\\d\\d?(?= ?[ap]m)|\\d\\d(?=\\d\\d))(?::?(?<minute>[0-5]\\d)(?::?(?<second>[0-5]\\d)(?:[.,]\\d{1,9})?)?)? ?(?<half>[ap]m)?(?:h|uhr)?";
    private static final String ZONE = "\\(?(?<zone>[a-z]{1,4})?(?<offset>[+-]\\d\\d?(?::?\\d\\d)?)?\\)?";
    private static final Pattern WHOLE = Pattern.compile("(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?:" + DATE
            + ")?(?:(?:t|,? |_|:)?" + CLOCK + " ?" + ZONE + ")?");
    private static final int LONGEST = 80;

    private static final Map<String, Integer> ZONE_HOURS = new HashMap<>();

    static {
        List.of(
                        "z utc gmt wet=0",
                        "cet bst west mez=1",
                        "cest eet mesz=2",
                        "eest=3",
                        "edt=-4",
                        "est cdt=-5",
                        "cst mdt=-6",
                        "mst pdt=-7",
                        "pst=-8",
                        "jst=9",
                        "aest=10",
                        "aedt=11")
                .forEach(line -> Stream.of(line.split("=", -1)[0].split(" ", -1))
                        .forEach(zone -> ZONE_HOURS.put(zone, Integer.valueOf(line.split("=", -1)[1]))));
    }

    /** Null if the text is no date or time. */
    static @Nullable Stamp parse(String cell, DateOrder order) {
        Matcher parts = WHOLE.matcher(
                cell.length() > LONGEST
                        ? "?"
                        : cell.strip().toLowerCase(Locale.ROOT).replaceAll(" ++", " "));
        if (!parts.matches()) {
            return null;
        }
        try {
            LocalDate date = dateOf(parts, order);
            boolean isClock = parts.group("half") != null || cell.contains(":");
            if (date == null && (!isClock || parts.group("hour") == null || parts.group("offset") != null)) {
                return null;
            }
            long hour = number(parts, "hour");
            if (parts.group("half") != null) {
                hour = hour % 12 + (parts.group("half").equals("pm") ? 12 : 0);
            }
            return date != null && hour > 24
                    ? null
                    : new Stamp(
                            date,
                            HOUR * hour + 60 * number(parts, "minute") + number(parts, "second"),
                            offsetOf(parts));
        } catch (DateTimeException impossible) {
            return null;
        }
    }

    private static long number(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Long.parseLong(parts.group(group));
    }

    private static @Nullable LocalDate dateOf(Matcher parts, DateOrder order) {
        if (parts.group("compact") != null) {
            return LocalDate.parse(parts.group("compact"), DateTimeFormatter.BASIC_ISO_DATE);
        }
        String text = Stream.of("iso", "short", "named")
                .map(parts::group)
                .filter(Objects::nonNull)
                .findAny()
                .orElse(null);
        if (text == null) {
            return null;
        }
        int[] numbers = Stream.of(text.split("\\D++", -1))
                .filter(digits -> !digits.isEmpty())
                .mapToInt(Integer::parseInt)
                .toArray();
        if (parts.group("iso") != null) {
            return LocalDate.of(numbers[0], numbers[1], numbers[2]);
        }
        int last = numbers[numbers.length - 1];
        int year = last >= 100 ? last : last + (last < 70 ? 2000 : 1900);
        if (parts.group("named") != null) {
            return LocalDate.of(
                    year, 1 + MONTHS.indexOf(text.replaceAll("[^a-z]", "").substring(0, 3)), numbers[0]);
        }
        // Nobody who writes dots puts the month first.
        return order == DateOrder.DMY || text.contains(".")
                ? LocalDate.of(year, numbers[1], numbers[0])
                : LocalDate.of(year, numbers[0], numbers[1]);
    }

    private static @Nullable ZoneOffset offsetOf(Matcher parts) {
        String zone = parts.group("zone");
        if (zone != null && !ZONE_HOURS.containsKey(zone)) {
            throw new DateTimeException("The zone is unknown");
        }
        if (parts.group("offset") != null) {
            return ZoneOffset.of(parts.group("offset").replaceFirst("(?<=[+-])(?=\\d:)", "0"));
        }
        return zone == null ? null : ZoneOffset.ofHours(ZONE_HOURS.getOrDefault(zone, 0));
    }

    /** Seconds on the local clock, from 1970 or from midnight. */
    long local() {
        return (date == null ? 0 : DAY * date.toEpochDay()) + seconds;
    }

    /** The same in UTC, if the offset is known. */
    long instant() {
        return local() - (offset == null ? 0 : offset.getTotalSeconds());
    }

    Stamp plus(long more) {
        return new Stamp(date, seconds + more, offset);
    }

    /** In ISO 8601. */
    @Override
    public String toString() {
        LocalDateTime time = LocalDateTime.ofEpochSecond(local(), 0, ZoneOffset.UTC);
        return (date == null ? time.toLocalTime().toString() : time.toString())
                + (offset == null ? "" : offset.toString());
    }
}
