package dev.allot.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.UnitRules;
import dev.allot.document.field.InputLimits;
import dev.allot.document.json.JobReader;
import dev.allot.document.json.JobWriter;
import dev.allot.document.request.JobRequest;
import dev.allot.importer.JobImporter;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Quadratic;
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Jobs as JSON. */
public final class Jobs {
    /** Its optimum is (6, 3), at a cost of 54 and a price of 12. */
    public static final String SMALL = json(
            "{'total': 9, 'agents': [{'id': 'a', 'min': 0, 'max': 9, 'cost': {'a': 1}}, {'id': 'b', 'min': 0, 'max': 9, 'cost': {'a': 2}}]}");

    private Jobs() {}

    /** Lets a test write JSON with single quotes. */
    public static String json(String text) {
        return text.replace('\'', '"');
    }

    /** {@link #SMALL} with more fields. */
    public static String small(String fields) {
        return "{" + json(fields) + ", " + SMALL.substring(1);
    }

    /** A job that runs for a given time and stores a snapshot at least every second. */
    public static String lasting(double seconds) {
        return write(Task.of(Problems.paperFamily(200, 1)).with(new Stop(0, 1_000_000_000, seconds)));
    }

    /** Some hundreds of periods take seconds. */
    public static String longSchedule(int periods) {
        Dispatch.Builder month = Dispatch.over(Horizon.hourly(IntStream.range(0, periods)
                .mapToDouble(t -> 1000 + 300 * Math.sin(t / 9.0))
                .toArray()));
        IntStream.range(0, 40)
                .forEach(i -> month.unit(
                        new Agent("unit" + i, 0, 50, new Quadratic(0.01, 10 + i, 0)),
                        UnitRules.NONE.withRamps(1.5, 1.5)));
        return write(Task.of(month.build()).with(Stop.DEFAULT.withTimeLimit(Duration.ofMinutes(5))));
    }

    public static String endless() {
        return lasting(600);
    }

    public static String write(Task task) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        JobWriter.write(null, task, out);
        return out.toString(UTF_8);
    }

    public static JobRequest read(String json) {
        return JobReader.read(new ByteArrayInputStream(json.getBytes(UTF_8)), InputLimits.NONE);
    }

    public static JobRequest imported(byte[] file, String... options) {
        return imported(file, Map.of(), InputLimits.NONE, options);
    }

    public static JobRequest imported(byte[] file, Map<String, byte[]> parts, InputLimits limits, String... options) {
        Map<String, InputStream> streams = new HashMap<>();
        parts.forEach((name, bytes) -> streams.put(name, new ByteArrayInputStream(bytes)));
        Map<String, String> named = new HashMap<>();
        for (int k = 0; k < options.length; k += 2) {
            named.put(options[k], options[k + 1]);
        }
        return JobImporter.read(new ByteArrayInputStream(file), named, streams, limits);
    }

    public static List<Agent> agents(JobRequest request) {
        AgentTable agents = request.task().model().agents();
        return IntStream.range(0, agents.size()).mapToObj(agents::get).toList();
    }

    public static String example(String file) {
        try {
            return Files.readString(Path.of("examples", file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
