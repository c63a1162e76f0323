package dev.allot.formats.json;

import dev.allot.dispatch.Horizon;
import dev.allot.formats.catalogue.Catalogue;
import dev.allot.formats.draft.Footprint;
import dev.allot.formats.draft.InputLimits;
import dev.allot.formats.draft.JobDraft;
import dev.allot.formats.draft.JobRequest;
import dev.allot.formats.draft.Parent;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Stop;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads a job from JSON in UTF-8, UTF-16 or UTF-32, as a stream. */
public final class JobReader {
    private static final List<String> FIELDS = List.of(
            "name",
            "total",
            "agents",
            "initialPrice",
            "network",
            "algorithm",
            "stop",
            "snapshots",
            "totals",
            "times",
            "periodMinutes",
            "grid",
            "totalMode",
            "shortfall",
            "step");
    private static final List<String> CHANGE_FIELDS = Stream.concat(
                    FIELDS.stream(), Stream.of("updateAgents", "removeAgents", "removeLines"))
            .toList();
    private static final List<String> STOP_FIELDS = Catalogue.fields(Catalogue.STOP);
    private static final int LONGEST_STRING = 10_000;

    /** A factory learns field names and recycles buffers, so one is kept for each limit on nesting. */
    private static final Map<Integer, JsonFactory> FACTORIES = new ConcurrentHashMap<>();

    private final JsonCursor json;
    private final InputLimits limits;
    private final @Nullable Parent parent;
    private final JobDraft draft = new JobDraft();

    private JobReader(JsonCursor json, InputLimits limits, @Nullable Parent parent) {
        this.parent = parent;
        draft.sharing = parent == null ? SharingRules.DEFAULT : parent.sharing();
        this.json = json;
        this.limits = limits;
    }

    /** Reads and checks a whole job, or throws {@link InvalidInputException} with every fault found. */
    public static JobRequest read(InputStream in, InputLimits limits) {
        Faults faults = new Faults();
        JobDraft draft = readDraft(in, limits, faults, null, List.of("agents"));
        if (!draft.statesTotal) {
            faults.add("/total", "total is missing; it is required, unless the job has totals or a grid");
        }
        return draft.complete(limits, faults);
    }

    /** Reads an imported job, whose total may come from a parameter. */
    static JobDraft readImport(InputStream in, InputLimits limits, Faults faults) {
        return readDraft(in, limits, faults, null, List.of("agents"));
    }

    /** Reads the changes of a redispatch, all of which are optional. */
    public static JobDraft readChanges(InputStream in, Parent parent, InputLimits limits, Faults faults) {
        return readDraft(in, limits, faults, parent, List.of());
    }

    private static JobDraft readDraft(
            InputStream in, InputLimits limits, Faults faults, @Nullable Parent parent, List<String> required) {
        JsonFactory factory = FACTORIES.computeIfAbsent(limits.nesting(), JobReader::factory);
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), in)) {
            JobReader reader = new JobReader(new JsonCursor(parser, faults), limits, parent);
            if (parser.nextToken() != null) { // Of anything but an object, one fault says enough.
                reader.draft.statesTotal = parser.currentToken() != JsonToken.START_OBJECT;
                reader.json.object(parent == null ? FIELDS : CHANGE_FIELDS, required, reader::field);
            } else if (!required.isEmpty()) {
                throw InvalidInputException.unreadable(1, "the body is empty; send a job as JSON");
            }
            if (parser.nextToken() != null) {
                throw InvalidInputException.unreadable(
                        parser.currentLocation().getLineNr(), "more follows the end of the job; send one JSON object");
            }
            return reader.draft;
        } catch (StreamConstraintsException e) {
            throw InvalidInputException.tooLarge(
                    "",
                    "the JSON is nested more than " + limits.nesting()
                            + " deep (allot.limits.nesting), or has an overlong string or number: " + reason(e));
        } catch (JacksonIOException e) {
            throw InvalidInputException.unreadable(1, "the body could not be read: " + reason(e));
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            throw InvalidInputException.unreadable(
                    at == null ? 1 : Math.max(1, at.getLineNr()),
                    "this is not valid JSON in UTF-8 or UTF-16" + (at == null ? "" : " at column " + at.getColumnNr())
                            + ": " + reason(e));
        }
    }

    /** Jackson's message without its advice on Jackson's own settings. */
    private static String reason(JacksonException e) {
        return String.valueOf(e.getOriginalMessage())
                .replaceAll(
                        "(?s)(, from `| \\(start marker at | \\(not recognized as one since | \\(for \\w+ starting at ).*",
                        "")
                .replaceAll("\\p{Cntrl}", " ");
    }

    private static JsonFactory factory(int nesting) {
        return JsonFactory.builder()
                // Accepted here so that the refusal can point at the field.
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(nesting)
                        .maxStringLength(LONGEST_STRING)
                        .maxNameLength(LONGEST_STRING)
                        .build())
                .build();
    }

    private void field(String name) {
        draft.statesTotal |= name.equals("total") || name.equals("grid");
        switch (name) {
            case "name" -> draft.name = json.text();
            case "total" -> draft.total = optionalNumber();
            case "initialPrice" -> draft.initialPrice = optionalNumber();
            case "agents" -> new AgentsReader(json, limits).readInto(draft);
            case "network" -> draft.network = new NetworkReader(json, limits).read();
            case "algorithm" -> {
                draft.algorithm = new AlgorithmReader(json).read();
                draft.preferredAlgorithm = Algorithm.DEFAULT;
            }
            case "updateAgents" -> new AgentUpdates(json, Objects.requireNonNull(parent), limits).readInto(draft);
            case "totals" -> {
                int mark = json.mark();
                draft.totals = json.series(limits);
                draft.statesTotal |= draft.totals.length > 0 || json.mark() > mark;
            }
            case "times" -> readTimes();
            case "totalMode" -> draft.sharing = draft.sharing.with(json.choice(SharingRules.TotalMode.values()));
            case "shortfall" -> draft.sharing = draft.sharing.with(json.choice(SharingRules.Shortfall.values()));
            case "step" -> readStep();
            case "periodMinutes" -> draft.periodMinutes = optionalNumber();
            case "grid" -> draft.grid = new GridReader(json, limits).read();
            case "removeLines" -> json.array(() -> readName(json.label(), draft.removeLines));
            case "stop" -> readStop();
            case "snapshots" -> json.object(List.of("every"), List.of(), every -> readSnapshotSpacing());
            default ->
                json.array(() -> {
                    limits.checkAgents(draft.removeAgents.size() + 1L);
                    readName(json.text(), draft.removeAgents);
                });
        }
    }

    private @Nullable Double optionalNumber() {
        double value = json.number();
        return Double.isNaN(value) ? null : value;
    }

    private void readTimes() {
        List<String> times = new ArrayList<>();
        json.array(() -> {
            Horizon.checkSize(times.size() + 1, "/times");
            readName(json.text(), times);
        });
        draft.times = times;
    }

    private void readStep() {
        double step = json.number();
        try {
            draft.sharing = Double.isNaN(step) ? draft.sharing : draft.sharing.withStep(step);
        } catch (InvalidInputException refusal) {
            json.fault("", String.valueOf(refusal.getMessage()));
        }
    }

    private void readStop() {
        Stop defaults = limits.defaultStop();
        double[] numbers = {defaults.tolerance(), defaults.timeLimitSeconds()};
        long[] iterations = {defaults.maxIterations()};
        int mark = json.mark();
        json.object(STOP_FIELDS, List.of(), name -> {
            switch (name) {
                case "tolerance" -> numbers[0] = json.number();
                case "timeLimitSeconds" -> numbers[1] = json.number();
                default -> iterations[0] = json.count();
            }
        });
        draft.stop = json.build(mark, () -> new Stop(numbers[0], iterations[0], numbers[1]));
    }

    private void readSnapshotSpacing() {
        int mark = json.mark();
        long every = json.count();
        if (every >= 1) {
            draft.snapshotEvery = every;
        } else if (json.mark() == mark) {
            json.fault("", "every is " + every + "; it must be 1 or more");
        }
    }

    private void readName(String id, List<String> names) {
        limits.memory().accept(Footprint.ofName(id));
        names.add(id);
    }
}
