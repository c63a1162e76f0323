package dev.allot.formats;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import dev.allot.solver.Stop;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an import is told besides its file, by the names of the query parameters. */
public final class ImportOptions {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final List<String> GENERAL = Stream.concat(
                    Stream.of("total", "name", "method", "tolerance", "maxIterations", "timeLimitSeconds", "encoding"),
                    Arrays.stream(Setting.values()).map(Setting::field))
            .toList();
    private static final List<String> FOR_TABLES = Stream.concat(
                    Stream.of("decimal"),
                    Arrays.stream(TableField.values())
                            .flatMap(field -> field == TableField.ID
                                    ? Stream.of(field.columnOption())
                                    : Stream.of(field.columnOption(), field.scaleOption())))
            .toList();

    private final Map<String, String> values = new HashMap<>();

    /** An empty value counts as missing, as forms send it. */
    public ImportOptions(Map<String, String> given) {
        Faults faults = new Faults();
        given.forEach((name, value) -> {
            if (!names().contains(name)) {
                faults.add(
                        "",
                        "the parameter " + quote(name) + " is unknown; the parameters are wait, "
                                + String.join(", ", names()));
            } else if (!value.isBlank()) {
                values.put(name, value);
            }
        });
        faults.throwIfAny();
    }

    public static List<String> names() {
        return Stream.concat(GENERAL.stream(), FOR_TABLES.stream()).toList();
    }

    @Nullable
    String text(String name) {
        return values.get(name);
    }

    @Nullable
    Double number(String name) {
        String value = values.get(name);
        if (value == null) {
            return null;
        }
        if (!NUMBER.matcher(value.strip()).matches() || !Faults.isUsable(Double.parseDouble(value))) {
            throw InvalidInputException.wrong(
                    "/" + name,
                    "the parameter " + name + " is " + quote(value)
                            + "; write a number such as 1250.5, with no separators");
        }
        return Double.valueOf(value);
    }

    /** Options that only a table can use would otherwise be ignored in silence. */
    void refuseTableOptions(String format) {
        FOR_TABLES.stream().filter(values::containsKey).findFirst().ifPresent(name -> {
            throw InvalidInputException.wrong(
                    "/" + name,
                    "the parameter " + name + " is for CSV tables, and this file is " + format + "; remove it");
        });
    }

    /** Overrides what the file said. */
    void applyTo(JobDraft draft, InputLimits limits, Faults faults) {
        draft.name = values.getOrDefault("name", draft.name);
        Double total = number("total");
        draft.total = total == null ? draft.total : total;
        Algorithm fromFile = Objects.requireNonNullElse(draft.algorithm, Algorithm.DEFAULT);
        Method method = method(fromFile.method());
        Algorithm base = method == fromFile.method() ? fromFile : Algorithm.of(method);
        Map<Setting, Double> settings = new HashMap<>(base.settings());
        for (Setting setting : Setting.values()) {
            Optional.ofNullable(number(setting.field())).ifPresent(value -> settings.put(setting, value));
        }
        draft.algorithm = faults.attempt("/algorithm", () -> new Algorithm(method, settings, base.penalty()));
        if (method != fromFile.method() && !method.usesNetwork()) {
            draft.network = null;
        }
        Stop stop = Objects.requireNonNullElse(draft.stop, limits.defaultStop());
        double tolerance = Objects.requireNonNullElse(number("tolerance"), stop.tolerance());
        double iterations = Objects.requireNonNullElse(number("maxIterations"), (double) stop.maxIterations());
        double seconds = Objects.requireNonNullElse(number("timeLimitSeconds"), stop.timeLimitSeconds());
        faults.check("maxIterations", iterations, iterations == Math.rint(iterations), "a whole number");
        draft.stop = faults.attempt("/stop", () -> new Stop(tolerance, (long) iterations, seconds));
    }

    private Method method(Method fallback) {
        String label = values.get("method");
        return label == null
                ? fallback
                : Arrays.stream(Method.values())
                        .filter(method -> Text.label(method).equals(label))
                        .findAny()
                        .orElseThrow(() -> InvalidInputException.wrong(
                                "/method",
                                "the parameter method is " + quote(label) + "; it must be one of "
                                        + Text.labels(Method.values())));
    }
}
