package dev.allot.document.json;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.JsonCursor;
import dev.allot.document.request.JobChecks;
import dev.allot.document.request.JobRequest;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.solver.Stop;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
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
    /** Agents of a redispatch's parent with some fields changed, each with the fields that the change gave. */
    public static final Field<JobDraft> UPDATES = Field.key("updateAgents");

    /** Set if the input has an algorithm, even an empty one, which asks for the default. */
    public static final Field<Boolean> NAMES_ALGORITHM = Field.key("algorithm");

    public static final Field<List<String>> REMOVALS =
            Field.labels("removeAgents", "The ids of agents to remove").with(Field.Trait.CHANGE_ONLY);

    private static final Map<String, Field<?>> DECLARED = Stream.concat(
                    Stream.<Field<?>>of(JobDraft.TOTAL, JobDraft.INITIAL_PRICE, REMOVALS),
                    ConstraintFormats.JOB_FIELDS.stream())
            .collect(Collectors.toMap(
                    Field::name,
                    field -> field,
                    (one, other) -> {
                        throw new IllegalStateException("Two fields are called " + one.name());
                    },
                    LinkedHashMap::new));
    private static final List<String> CHANGE_FIELDS = Stream.concat(
                    Stream.of("name", "agents", "network", "algorithm", "stop", "snapshots", "updateAgents"),
                    DECLARED.keySet().stream())
            .toList();
    private static final List<String> FIELDS = CHANGE_FIELDS.stream()
            .filter(name -> !name.equals(UPDATES.name())
                    && !DECLARED.getOrDefault(name, UPDATES).is(Field.Trait.CHANGE_ONLY))
            .toList();
    private static final List<String> STOP_FIELDS = Catalogue.fields(Catalogue.STOP);
    private static final int LONGEST_STRING = 10_000;

    /** A factory learns field names and recycles buffers, so one is kept for each limit on nesting. */
    private static final Map<Integer, JsonFactory> FACTORIES = new ConcurrentHashMap<>();

    private final JsonCursor json;
    private final InputLimits limits;
    private final @Nullable Model parent;

    /** Whether the input says how much to divide, even if wrongly. */
    private boolean statesTotal;

    private final JobDraft draft = new JobDraft();

    private JobReader(JsonCursor json, InputLimits limits, @Nullable Model parent) {
        this.parent = parent;

        this.json = json;
        this.limits = limits;
    }

    /** Reads and checks a whole job, or throws {@link InvalidInputException} with every fault found. */
    public static JobRequest read(InputStream in, InputLimits limits) {
        Faults faults = new Faults();
        JobReader reader = readAll(in, limits, faults, null, List.of("agents"));
        if (!reader.statesTotal) {
            faults.add("/total", "total is missing; it is required, unless the job has totals or a grid");
        }
        return JobChecks.complete(reader.draft, limits, faults);
    }

    /** Reads an imported job, whose total may come from a parameter. */
    public static JobDraft readImport(InputStream in, InputLimits limits, Faults faults) {
        return readAll(in, limits, faults, null, List.of("agents")).draft;
    }

    /** Reads the changes of a redispatch, all of which are optional. */
    public static JobDraft readChanges(InputStream in, Model parent, InputLimits limits, Faults faults) {
        return readAll(in, limits, faults, parent, List.of()).draft;
    }

    private static JobReader readAll(
            InputStream in, InputLimits limits, Faults faults, @Nullable Model parent, List<String> required) {
        JsonFactory factory = FACTORIES.computeIfAbsent(limits.nesting(), JobReader::factory);
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), in)) {
            JobReader reader = new JobReader(new JsonCursor(parser, faults), limits, parent);
            if (parser.nextToken() != null) { // Of anything but an object, one fault says enough.
                reader.statesTotal = parser.currentToken() != JsonToken.START_OBJECT;
                reader.json.object(parent == null ? FIELDS : CHANGE_FIELDS, required, reader::field);
            } else if (!required.isEmpty()) {
                throw InvalidInputException.unreadable(1, "the body is empty; send a job as JSON");
            }
            if (parser.nextToken() != null) {
                throw InvalidInputException.unreadable(
                        parser.currentLocation().getLineNr(), "more follows the end of the job; send one JSON object");
            }
            return reader;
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
        switch (name) {
            case "name" -> draft.set(JobDraft.NAME, json.text());
            case "agents" -> new AgentsReader(json, limits, null).readInto(draft);
            case "updateAgents" -> {
                JobDraft updates = new JobDraft();
                new AgentsReader(json, limits, parent).readInto(updates);
                draft.set(UPDATES, updates);
                draft.notices().addAll(updates.notices());
            }
            case "network" -> draft.set(JobDraft.NETWORK, new NetworkReader(json, limits).read());
            case "algorithm" -> {
                draft.set(JobDraft.ALGORITHM, new AlgorithmReader(json).read());
                draft.set(NAMES_ALGORITHM, true);
            }
            case "stop" -> readStop();
            case "snapshots" -> json.object(List.of("every"), List.of(), every -> readSnapshotSpacing());
            default -> {
                Field<?> field = Objects.requireNonNull(DECLARED.get(name));
                int mark = json.mark();
                draft.read(field, json, limits);
                statesTotal |=
                        field.is(Field.Trait.GIVES_TOTAL) && (draft.fields().has(field) || json.mark() > mark);
            }
        }
    }

    private void readStop() {
        Stop defaults = limits.defaultStop();
        double[] numbers = {defaults.tolerance(), defaults.timeLimitSeconds()};
        long[] iterations = {defaults.maxIterations()};
        int mark = json.mark();
        json.object(STOP_FIELDS, List.of(), name -> {
            switch (name) {
                case "tolerance" -> {
                    numbers[0] = json.number();
                    draft.set(JobDraft.STATES_TOLERANCE, true);
                }
                case "timeLimitSeconds" -> numbers[1] = json.number();
                default -> iterations[0] = json.count();
            }
        });
        draft.set(JobDraft.STOP, json.build(mark, () -> new Stop(numbers[0], iterations[0], numbers[1])));
    }

    private void readSnapshotSpacing() {
        int mark = json.mark();
        long every = json.count();
        if (every >= 1) {
            draft.set(JobDraft.SNAPSHOT_EVERY, every);
        } else if (json.mark() == mark) {
            json.fault("", "every is " + every + "; it must be 1 or more");
        }
    }
}
