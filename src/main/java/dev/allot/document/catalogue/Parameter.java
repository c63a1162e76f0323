package dev.allot.document.catalogue;

import dev.allot.problem.Text;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value that a job or an import may state.
 *
 * @param fallback what holds if it is missing, as it would be written; null if nothing does
 * @param range the values that it may have, in words; null for any
 * @param choices the texts that it may be; empty for any
 */
public record Parameter(
        String name,
        Kind kind,
        String meaning,
        @Nullable String fallback,
        @Nullable String range,
        List<String> choices) {
    public static final String NO_LIMIT = "no limit";

    /** Its type in JSON. */
    public enum Kind {
        NUMBER,
        SMALL_COUNT,
        COUNT,
        SWITCH,
        TEXT,
        NUMBERS,
        TEXTS,
        SWITCHES,
        AMOUNTS,
        NUMBER_TABLE,
        SWITCH_TABLE,
        POINTS,
        OBJECT,
        OBJECTS
    }

    public static Parameter of(String name, Kind kind, String meaning) {
        return new Parameter(name, kind, meaning, null, null, List.of());
    }

    public static Parameter number(String name, String meaning) {
        return of(name, Kind.NUMBER, meaning);
    }

    public static Parameter text(String name, String meaning) {
        return of(name, Kind.TEXT, meaning);
    }

    public static <E extends Enum<E>> Parameter choice(String name, String meaning, E fallback) {
        return new Parameter(
                name,
                Kind.TEXT,
                meaning,
                Text.label(fallback),
                null,
                Arrays.stream(fallback.getDeclaringClass().getEnumConstants())
                        .map(Text::label)
                        .toList());
    }

    public Parameter orElse(String value) {
        return new Parameter(name, kind, meaning, value, range, choices);
    }

    public Parameter orElse(double value) {
        return orElse(Text.show(value));
    }

    public Parameter within(String words) {
        return new Parameter(name, kind, meaning, fallback, words, choices);
    }

    public Parameter named(String other) {
        return new Parameter(other, kind, meaning, fallback, range, choices);
    }

    Parameter usedBy(String users) {
        return new Parameter(name, kind, users + ": " + meaning, fallback, range, choices);
    }

    /** NaN if it has none. */
    public double fallbackNumber() {
        return fallback == null
                ? Double.NaN
                : fallback.equals(NO_LIMIT) ? Double.POSITIVE_INFINITY : Double.parseDouble(fallback);
    }

    /** The meaning, range and default together. */
    public String describe() {
        return meaning + "." + (range == null ? "" : " Must be " + range + ".")
                + (fallback == null ? "" : " Default: " + fallback + ".");
    }

    public static List<String> names(List<Parameter> parameters) {
        return parameters.stream().map(Parameter::name).distinct().toList();
    }
}
