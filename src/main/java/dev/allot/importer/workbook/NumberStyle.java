package dev.allot.importer.workbook;

import dev.allot.importer.rows.ListedTable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a cell's format makes of its number. */
enum NumberStyle {
    PLAIN,
    /** 0.8 is shown as 80%. */
    PERCENT,
    /** 80 is shown as 80%, since the sign is only text in the format. */
    PERCENT_SIGN,
    DATE,
    TIME;

    /** Quoted and escaped text, padding, and colours, conditions and locales in brackets. */
    private static final Pattern LITERAL =
            Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]++])[^\\]]*+]|general|am/pm");

    private static final int LONGEST_FORMAT = 255;
    private static final double SECONDS_A_DAY = 86_400;

    /** The serial number of 31 December 9999. */
    private static final double LAST_DAY = 2_958_465;

    /** {@code code} is null for a built-in format. */
    static NumberStyle of(int id, @Nullable String code) {
        if (code == null) {
            if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33) {
                return TIME;
            }
            boolean isDate = (id >= 14 && id <= 22)
                    || (id >= 27 && id <= 36)
                    || (id >= 50 && id <= 58)
                    || (id >= 71 && id <= 81);
            return isDate ? DATE : Set.of(9, 10, 67, 68).contains(id) ? PERCENT : PLAIN;
        }
        String signs = LITERAL.matcher(code.substring(0, Math.min(code.length(), LONGEST_FORMAT))
                        .toLowerCase(Locale.ROOT))
                .replaceAll("");
        if (signs.contains("%")) {
            return PERCENT;
        }
        if (!signs.replaceAll("s[.,]0++", "s").matches("(?s).*[0#?].*") && signs.matches("(?s).*[ymdhs].*")) {
            return signs.matches("(?s).*[yd].*") || !signs.matches("(?s).*[hs].*") ? DATE : TIME;
        }
        return code.contains("%") ? PERCENT_SIGN : PLAIN;
    }

    boolean isNumber() {
        return this != DATE && this != TIME;
    }

    /** A date or time becomes ISO text. {@code dayZero} is the day from which the workbook counts. */
    String text(double value, LocalDate dayZero) {
        if (isNumber()) {
            boolean isScaled = this == PERCENT && Double.isFinite(value);
            return ListedTable.text(
                            isScaled
                                    ? BigDecimal.valueOf(value)
                                            .scaleByPowerOfTen(2)
                                            .doubleValue()
                                    : value)
                    + (this == PLAIN ? "" : "%");
        }
        if (!(value >= 0 && value <= LAST_DAY)) {
            return "#DATE!";
        }
        long seconds = Math.round(value * SECONDS_A_DAY);
        if (this == TIME && value <= 366) {
            return String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
        }
        LocalDateTime time = dayZero.atStartOfDay().plusSeconds(seconds);
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }
}
