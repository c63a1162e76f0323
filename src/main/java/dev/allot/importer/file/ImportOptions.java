package dev.allot.importer.file;

import static dev.allot.problem.Text.quote;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.ClusterFormat;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.constraints.PlacementFormat;
import dev.allot.document.constraints.StepFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.InputLimits;
import dev.allot.document.request.JobChecks;
import dev.allot.network.Generated;
import dev.allot.network.NetworkSpec;
import dev.allot.network.Topology;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import dev.allot.solver.Stop;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an import is told besides its file, by the names of the query parameters. */
public final class ImportOptions {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    public static final String STRICT_COLUMNS = "strictColumns";

    /** The parameters that every format takes. */
    public static final List<Parameter> GENERAL = Stream.of(
                    List.of(
                            Parameter.number(
                                    "total",
                                    "The amount to divide: required for CSV, and a MATPOWER case's load if missing"),
                            Parameter.text("name", "The job's name"),
                            Catalogue.PERIOD_MINUTES,
                            Catalogue.find(Catalogue.ALGORITHM, "method")),
                    Catalogue.SHARING,
                    Catalogue.STOP,
                    List.of(
                            Catalogue.find(Catalogue.GENERATE, "type").named("network"),
                            Parameter.of(
                                            "graphCount",
                                            Parameter.Kind.COUNT,
                                            Catalogue.find(Catalogue.GENERATE, "count")
                                                    .meaning())
                                    .orElse(Generated.EXPANDER.count()),
                            Catalogue.find(Catalogue.NETWORK, "dropProbability"),
                            Catalogue.find(Catalogue.NETWORK, "seed"),
                            Parameter.text("encoding", "The code page of a file that is not Unicode")
                                    .orElse("windows-1252"),
                            Parameter.of(
                                            STRICT_COLUMNS,
                                            Parameter.Kind.SWITCH,
                                            "Tables: refuses any column of numbers whose meaning is not known")
                                    .orElse("false")),
                    Catalogue.ALGORITHM.subList(1, Catalogue.ALGORITHM.size()))
            .flatMap(List::stream)
            .toList();

    private final Map<String, String> values = new HashMap<>();
    private final boolean isSchedule;
    private @Nullable Double minutesOfTotals;

    /** How the file is read, as far as that is known yet. */
    private @Nullable Reading reading;

    /** An empty value counts as missing, as forms send it. */
    public ImportOptions(Map<String, String> given, List<Parameter> known, boolean isSchedule) {
        this.isSchedule = isSchedule;
        List<String> names = Parameter.names(known);
        Faults faults = new Faults();
        given.forEach((name, value) -> {
            if (!names.contains(name)) {
                faults.add(
                        "",
                        "the parameter " + quote(name) + " is unknown; the parameters are wait, "
                                + String.join(", ", names));
            } else if (!value.isBlank()) {
                values.put(name, value);
            }
        });
        faults.throwIfAny();
        isOn(STRICT_COLUMNS);
    }

    @Nullable
    public String text(String name) {
        return values.get(name);
    }

    @Nullable
    public Double number(String name) {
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

    public boolean isOn(String name) {
        String value = values.getOrDefault(name, "false").strip().toLowerCase(Locale.ROOT);
        if (!Set.of("true", "false").contains(value)) {
            throw InvalidInputException.wrong(
                    "/" + name, "the parameter " + name + " is " + quote(value) + "; it must be true or false");
        }
        return value.equals("true");
    }

    /** Keeps what is known of the file, so that a refusal can show it. */
    public void note(Reading soFar) {
        reading = soFar;
    }

    public Optional<Reading> reading() {
        return Optional.ofNullable(reading);
    }

    public void notePeriodMinutes(double ofTotals) {
        minutesOfTotals = ofTotals;
    }

    /** As the parameter or the times of the totals give it. */
    public @Nullable Double periodMinutes() {
        return values.containsKey("periodMinutes") ? number("periodMinutes") : minutesOfTotals;
    }

    /** Whether the import has a part {@code totals}. */
    public boolean isSchedule() {
        return isSchedule;
    }

    /** Overrides what the file said. */
    public void applyTo(JobDraft draft, InputLimits limits, Faults faults) {
        draft.set(JobDraft.NAME, values.getOrDefault("name", draft.get(JobDraft.NAME)));
        Optional.ofNullable(number(PeriodsFormat.MINUTES.name()))
                .ifPresent(minutes -> draft.set(PeriodsFormat.MINUTES, new double[] {minutes}));
        Stream.of(JobDraft.TOTAL, StepFormat.STEP)
                .filter(field -> values.containsKey(field.name()))
                .forEach(field -> draft.set(field, number(field.name())));
        if (draft.fields().has(ClusterFormat.RESOURCES)) {
            draft.setIfMissing(PlacementFormat.TOTAL_MODE, SharingRules.TotalMode.UP_TO);
        }
        draft.set(
                PlacementFormat.TOTAL_MODE,
                choice(
                        "totalMode",
                        SharingRules.TotalMode.values(),
                        draft.fields().get(PlacementFormat.TOTAL_MODE, SharingRules.DEFAULT.totalMode())));
        draft.set(
                PlacementFormat.SHORTFALL,
                choice(
                        "shortfall",
                        SharingRules.Shortfall.values(),
                        draft.fields().get(PlacementFormat.SHORTFALL, SharingRules.DEFAULT.shortfall())));

        Algorithm fromFile = JobChecks.algorithmOf(draft);
        Method method = choice("method", Method.values(), fromFile.method());
        Algorithm base = method == fromFile.method() ? fromFile : Algorithm.of(method);
        Map<Setting, Double> settings = new HashMap<>(base.settings());
        for (Setting setting : Setting.values()) {
            String name = setting.field();
            if (values.containsKey(name)) {
                settings.put(setting, setting.isSwitch() ? (isOn(name) ? 1 : 0) : number(name, 0));
            }
        }
        draft.set(
                JobDraft.ALGORITHM,
                faults.attempt("/algorithm", () -> new Algorithm(method, settings, base.penalty())));
        if (method != fromFile.method() && !method.usesNetwork()) {
            draft.set(JobDraft.NETWORK, null);
        }
        if (Stream.of("network", "graphCount", "dropProbability", "seed").anyMatch(values::containsKey)) {
            NetworkSpec before = Objects.requireNonNullElse(draft.get(JobDraft.NETWORK), NetworkSpec.DEFAULT);
            Topology topology = faults.attempt("/network/generate", () -> topology(before.topology()));
            double loss = number("dropProbability", before.dropProbability());
            long seed = count("seed", before.seed());
            draft.set(
                    JobDraft.NETWORK,
                    topology == null
                            ? null
                            : faults.attempt(
                                    "/network",
                                    () -> new NetworkSpec(
                                            topology, before.weights(), before.switchEvery(), loss, seed)));
        }
        Stop stop = Objects.requireNonNullElse(draft.get(JobDraft.STOP), limits.defaultStop());
        double tolerance = number("tolerance", stop.tolerance());
        draft.setIfMissing(JobDraft.STATES_TOLERANCE, values.containsKey("tolerance") ? true : null);
        long iterations = count("maxIterations", stop.maxIterations());
        double seconds = number("timeLimitSeconds", stop.timeLimitSeconds());
        draft.set(JobDraft.STOP, faults.attempt("/stop", () -> new Stop(tolerance, iterations, seconds)));
    }

    private Topology topology(Topology fromFile) {
        if (!values.containsKey("network") && !values.containsKey("graphCount")) {
            return fromFile;
        }
        long graphs = count("graphCount", 1);
        return new Generated(choice("network", Generated.Type.values(), Generated.Type.EXPANDER), null, (int)
                Math.max(0, Math.min(graphs, Integer.MAX_VALUE)));
    }

    private double number(String name, double fallback) {
        return Objects.requireNonNullElse(number(name), fallback);
    }

    private long count(String name, long fallback) {
        Double value = number(name);
        if (value == null) {
            return fallback;
        }
        new Faults()
                .check(name, value, value == Math.rint(value) && Math.abs(value) <= 0x1p53, "a whole number")
                .throwIfAny();
        return value.longValue();
    }

    public <E extends Enum<E>> E choice(String name, E[] options, E fallback) {
        String label = values.get(name);
        return label == null
                ? fallback
                : Arrays.stream(options)
                        .filter(option -> Text.label(option).equals(label))
                        .findAny()
                        .orElseThrow(() -> InvalidInputException.wrong(
                                "/" + name,
                                "the parameter " + name + " is " + quote(label) + "; it must be one of "
                                        + Text.labels(options)));
    }
}
