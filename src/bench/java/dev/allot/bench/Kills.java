package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.solver.Task;
import dev.allot.testing.AllotProcess;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Kills the jar again and again under load, on each database, and then looks for what was lost. */
public final class Kills {
    private static final int KILLS = 20;
    private static final String[] SETTINGS = {
        "--allot.example-on-start=false", "--allot.workers=4", "--allot.limits.queue=100000"
    };

    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();

    /** The latest snapshot that a client saw of each job. */
    private final Map<String, JsonNode> seen = new ConcurrentHashMap<>();

    private Kills() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        handOver();
        new Kills().run("H2", Database.h2());
        new Kills().run("PostgreSQL", Database.postgres());
    }

    /** How long a job stands still when its instance is killed, and when it is stopped. */
    private static void handOver() throws IOException, InterruptedException {
        for (boolean kill : List.of(true, false)) {
            Database database = Database.postgres();
            try (AllotProcess first = new AllotProcess(database, SETTINGS)) {
                String job = first.client().submit(Jobs.endless());
                first.client().awaitSequence(job, 3);
                try (AllotProcess second = new AllotProcess(database, SETTINGS)) {
                    Client client = second.client();
                    long start = System.nanoTime();
                    first.signal(kill ? "KILL" : "TERM");
                    assertThat(first.exitsWithin(Duration.ofMinutes(1))).isTrue();
                    double exit = Measure.millisSince(start);
                    client.awaitSequence(job, client.latestSequence(job) + 1);
                    System.out.printf(
                            "%s: exit after %.1f s, the next snapshot from the other instance after %.1f s%n",
                            kill ? "SIGKILL" : "SIGTERM", exit / 1000, Measure.millisSince(start) / 1000);
                }
            }
        }
    }

    private void run(String name, Database database) throws IOException, InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        for (int kill = 0; kill < KILLS; kill++) {
            try (AllotProcess allot = new AllotProcess(database, SETTINGS)) {
                Client client = allot.client();
                List<Thread> load = Stream.of(
                                Jobs.SMALL, Jobs.write(Task.of(Problems.paperFamily(300, kill))), Jobs.lasting(0.1))
                        .map(job -> new Thread(() -> submitUntilKilled(client, job)))
                        .toList();
                load.forEach(Thread::start);
                Thread.sleep(random.nextInt(1500, 3500));
                allot.kill();
                for (Thread thread : load) {
                    thread.join();
                }
            }
        }
        try (AllotProcess allot = new AllotProcess(database, SETTINGS)) {
            verify(name, allot.client());
        }
    }

    private void submitUntilKilled(Client client, String request) {
        try {
            while (true) {
                String job = client.submit(request);
                acknowledged.add(job);
                seen.put(job, client.get(job + "?wait=0.05").expect(200).get("latest"));
            }
        } catch (UncheckedIOException killed) {
            // The end of this round.
        }
    }

    private void verify(String name, Client client) {
        long lost = acknowledged.stream()
                .filter(job -> client.get(job + "?vectors=false").status() != 200)
                .count();
        long changed = seen.entrySet().stream()
                .filter(entry -> !client.get(entry.getKey() + "/snapshots/"
                                + entry.getValue().get("sequence"))
                        .json()
                        .equals(entry.getValue()))
                .count();
        List<String> stored = client.items(Client.JOBS + "?limit=500").stream()
                .map(Client::path)
                .toList();
        long unfinished = stored.stream()
                .filter(job -> !client.get(job + "?wait=100&vectors=false")
                        .expect(200)
                        .get("status")
                        .asString()
                        .equals("COMPLETED"))
                .count();
        long snapshots = stored.stream()
                .mapToLong(job -> client.checkedSnapshots(job).size())
                .sum();
        System.out.printf(
                "%s, %d kills: %d jobs acknowledged, %d lost, %d not completed; %d seen snapshots lost or changed; all %d stored snapshots feasible and in order%n",
                name, KILLS, acknowledged.size(), lost, unfinished, changed, snapshots);
        assertThat(List.of(lost, changed, unfinished)).containsOnly(0L);
    }
}
