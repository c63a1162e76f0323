package dev.allot.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.allot.network.Generated;
import dev.allot.network.NetworkSpec;
import dev.allot.solver.Task;
import dev.allot.testing.AllotProcess;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Limits, streams, large jobs and a long steady load against the jar, on loopback. */
public final class Endurance {
    private static final String JOBS = Client.JOBS;
    private static final List<String> SMALL_HEAP = List.of("-Xmx512m");
    private static final String NO_EXAMPLE = "--allot.example-on-start=false";

    private Endurance() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        try (AllotProcess allot = new AllotProcess(
                SMALL_HEAP,
                Database.h2(),
                NO_EXAMPLE,
                "--allot.workers=2",
                "--allot.time-slice=1h",
                "--allot.limits.body-size=32MB",
                "--allot.limits.agents=200000",
                "--allot.limits.queue=10",
                "--allot.limits.streams=500")) {
            refusals(allot.client());
            streamsAndQueue(allot.client());
            assertThat(allot.log()).doesNotContain("OutOfMemoryError");
        }
        largeJobs(SMALL_HEAP, 150_000, 8);
        largeJobs(List.of("-Xmx2g"), 1_000_000, 1);
        steadyLoad();
    }

    private static void refused(String limit, int status, Supplier<Client.Answer> request) {
        long start = System.nanoTime();
        request.get().problem(status);
        System.out.printf("%s: %d after %.0f ms%n", limit, status, Measure.millisSince(start));
    }

    private static void refusals(Client client) {
        client.solve(Jobs.SMALL);
        byte[] spaces = " ".repeat(40 << 20).getBytes(UTF_8);
        Task task = Task.of(Problems.paperFamily(100_000, 1));
        NetworkSpec complete = NetworkSpec.of(new Generated(Generated.Type.COMPLETE, null, 1));
        Map<String, String> tooLarge = new LinkedHashMap<>();
        tooLarge.put("nesting", Jobs.small("'name': " + "[".repeat(100_000)));
        tooLarge.put("agents", Jobs.write(Task.of(Problems.paperFamily(200_001, 1))));
        tooLarge.put("links, complete graph on 100,000 agents", Jobs.write(task.with(complete)));
        tooLarge.put(
                "memory, complete graph on 5,000 agents",
                Jobs.write(Task.of(Problems.paperFamily(5000, 1)).with(complete)));
        refused("body size", 413, () -> client.post(JOBS, spaces));
        refused(
                "body size, chunked",
                413,
                () -> client.send(
                        "POST",
                        JOBS,
                        HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(spaces))));
        tooLarge.forEach((limit, job) -> refused(limit, 413, () -> client.post(JOBS, job)));
        refused("iterations", 422, () -> client.post(JOBS, Jobs.small("'stop': {'maxIterations': 1e12}")));
        refused("time", 422, () -> client.post(JOBS, Jobs.small("'stop': {'timeLimitSeconds': 1e9}")));
    }

    private static void streamsAndQueue(Client client) {
        List<String> running =
                Stream.generate(() -> client.submit(Jobs.endless())).limit(2).toList();
        running.forEach(job -> client.awaitSequence(job, 1));
        IntStream.range(0, 10).forEach(k -> client.submit(Jobs.SMALL));
        refused("queue", 429, () -> client.post(JOBS, Jobs.SMALL));

        String job = running.get(0);
        List<CompletableFuture<Long>> streams = Stream.generate(
                        () -> client.open(job + "/events").body())
                .limit(500)
                .map(body -> CompletableFuture.supplyAsync(
                        () -> new BufferedReader(new InputStreamReader(body, UTF_8))
                                .lines()
                                .filter(line -> line.startsWith("event:"))
                                .count(),
                        work -> new Thread(work).start()))
                .toList();
        refused("streams", 429, () -> client.get(job + "/events"));
        client.awaitSequence(job, client.latestSequence(job) + 5);
        double poll = Measure.median(IntStream.range(0, 200).mapToDouble(k -> {
            long start = System.nanoTime();
            client.status(job);
            return Measure.millisSince(start);
        }));
        double open = metric(client, "allot_streams_open");
        long events = client.post(job + "/cancel", "")
                        .expect(200)
                        .at("/latest/sequence")
                        .asLong()
                + 2;
        System.out.printf(
                "%.0f streams on %.0f connections: %d had all %d events; a poll meanwhile took %.1f ms at the median%n",
                open,
                metric(client, "hikaricp_connections_max"),
                streams.stream().filter(stream -> stream.join() == events).count(),
                events,
                poll);
    }

    /** Each client retries while it is told to. */
    private static void largeJobs(List<String> heap, int agents, int count) throws IOException {
        try (AllotProcess allot = new AllotProcess(heap, Database.h2(), NO_EXAMPLE)) {
            Client client = allot.client();
            byte[] request =
                    Jobs.write(Task.of(Problems.paperFamily(agents, 1))).getBytes(UTF_8);
            AtomicInteger busy = new AtomicInteger();
            Function<Supplier<Client.Answer>, JsonNode> patiently = call -> await().atMost(Duration.ofMinutes(3))
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofSeconds(1))
                    .until(call::get, answer -> answer.status() != 429 || busy.incrementAndGet() < 0)
                    .expect(200);
            long start = System.nanoTime();
            Stream.generate(() -> CompletableFuture.runAsync(
                            () -> {
                                JsonNode job =
                                        patiently.apply(() -> client.post(JOBS + "?wait=100&vectors=false", request));
                                assertThat(job.get("stopReason").asString()).isEqualTo("CONVERGED");
                                assertThat(patiently
                                                .apply(() -> client.get(Client.path(job) + "/result"))
                                                .get("agents")
                                                .size())
                                        .isEqualTo(agents);
                            },
                            work -> new Thread(work).start()))
                    .limit(count)
                    .toList()
                    .forEach(CompletableFuture::join);
            assertThat(allot.log()).doesNotContain("OutOfMemoryError");
            System.out.printf(
                    "%d at once of %d agents under %s: all solved and read in %.0f s, after %d answers of 429%n",
                    count, agents, heap, Measure.millisSince(start) / 1000, busy.get());
        }
    }

    private static void steadyLoad() throws IOException, InterruptedException {
        Database database = Database.h2();
        try (AllotProcess allot = new AllotProcess(SMALL_HEAP, database, NO_EXAMPLE)) {
            Client client = allot.client();
            String request = Jobs.write(Task.of(Problems.paperFamily(50, 1)));
            for (int made = 1; made <= 10_000; made++) {
                String job = Client.path(client.solve(request));
                assertThat(client.get(job + "/events").text()).contains("event: done");
                assertThat(client.delete(job).status()).isEqualTo(204);
                if (made % 2000 == 0) {
                    new ProcessBuilder(
                                    Path.of(System.getProperty("java.home"), "bin", "jcmd")
                                            .toString(),
                                    Long.toString(allot.pid()),
                                    "GC.run")
                            .start()
                            .waitFor();
                    System.out.printf(
                            "after %d jobs made, streamed and deleted: %.0f threads, %.0f MB live heap, %d MB file%n",
                            made,
                            metric(client, "jvm_threads_live_threads"),
                            metric(client, "jvm_gc_live_data_size_bytes") / 1e6,
                            Files.size(database.h2File()) / 1_000_000);
                }
            }
        }
    }

    private static double metric(Client client, String name) {
        return client.get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.startsWith(name))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
