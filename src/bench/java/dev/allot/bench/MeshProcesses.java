package dev.allot.bench;

import dev.allot.mesh.SiteJob;
import dev.allot.mesh.simulation.Simulation;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import dev.allot.testing.AllotProcess;
import dev.allot.testing.BarePeer;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.SharedCases;
import dev.allot.testing.Sites;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Three sites in real processes on loopback: how long a change of demand takes, what is sent, and kills while they trade. */
public final class MeshProcesses {
    private static final int WARM_UP = 150;
    private static final int CHANGES = 100;
    private static final int KILLS = 20;
    private static final int QUIET_SECONDS = 20;

    private final List<String> addresses =
            Stream.generate(Sites::freeAddress).limit(3).toList();
    private final List<Database> databases =
            Stream.generate(Database::h2).limit(3).toList();
    private final AllotProcess[] processes = new AllotProcess[3];
    private final List<Client> sites = new CopyOnWriteArrayList<>();
    private final List<SiteJob> usual = Simulation.deal(
            SharedCases.grids().stream()
                    .filter(shared -> shared.name().equals("case118"))
                    .findAny()
                    .orElseThrow()
                    .task()
                    .problem(),
            3);
    private final List<SiteJob> jobs = new ArrayList<>(usual);
    private final Random random = new Random(1);

    private MeshProcesses() {}

    public static void main(String[] args) throws Exception {
        MeshProcesses mesh = new MeshProcesses();
        try {
            for (int k = 0; k < 3; k++) {
                mesh.sites.add(mesh.start(k));
                Sites.put(mesh.sites.get(k), mesh.jobs.get(k));
            }
            Sites.assertOptimal(mesh.sites, mesh.jobs);
            mesh.timeChanges();
            mesh.timeLargeMoves();
            mesh.watchQuiet();
            mesh.kill();
        } finally {
            Stream.of(mesh.processes).filter(Objects::nonNull).forEach(AllotProcess::kill);
        }
    }

    private Client start(int k) throws IOException {
        processes[k] = new AllotProcess(
                databases.get(k),
                Sites.settings(
                        "s" + k,
                        addresses.get(k),
                        addresses,
                        "--allot.site.secret=" + Sites.SECRET,
                        "--allot.example-on-start=false"));
        return processes[k].client();
    }

    private void change(int k) {
        jobs.set(
                k,
                new SiteJob(
                        usual.get(k).total() * random.nextDouble(0.8, 1.2),
                        usual.get(k).agents()));
        Sites.put(sites.get(k), jobs.get(k));
    }

    private double timeChange(int k) {
        long start = System.nanoTime();
        change(k);
        while (!Sites.hasConverged(
                Sites.view(sites.get(k)),
                3,
                jobs.stream().mapToDouble(SiteJob::total).sum())) {
            LockSupport.parkNanos(2_000_000);
        }
        return Measure.millisSince(start);
    }

    private double metric(String name) {
        return sites.stream()
                .flatMap(site -> site.get("/actuator/prometheus").text().lines())
                .filter(line -> line.startsWith("allot_mesh_" + name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
                .sum();
    }

    private void timeChanges() throws Exception {
        IntStream.range(0, WARM_UP).forEach(k -> timeChange(k % 3));
        double writes = metric("write_seconds_count");
        double seconds = metric("write_seconds_sum");
        double bytes = metric("sent_bytes_total");
        double[] millis =
                IntStream.range(0, CHANGES).mapToDouble(k -> timeChange(k % 3)).toArray();
        writes = metric("write_seconds_count") - writes;
        double write = 1000 * (metric("write_seconds_sum") - seconds) / writes;
        double median = Measure.median(DoubleStream.of(millis));
        System.out.printf(
                "a change of demand: median %.0f ms, 99th percentile %.0f; %.1f writes and %.0f kB over all sites%n",
                median,
                Measure.percentile(DoubleStream.of(millis), 99),
                writes / CHANGES,
                (metric("sent_bytes_total") - bytes) / CHANGES / 1000);
        System.out.printf(
                "one durable write: %.1f ms, so a change takes %.1f of them; one message: %.2f ms%n",
                write, median / write, messageMillis());
    }

    /** The first site's price jumps back and forth, which moves 40% of the demand each time. */
    private void timeLargeMoves() {
        BiFunction<Double, Double, SiteJob> job =
                (demand, b) -> new SiteJob(demand, List.of(new Agent("unit", 0, 600, new Quadratic(0.02, b, 0))));
        IntStream.range(0, 3).forEach(k -> Sites.put(sites.get(k), job.apply(200.0, 20.0)));
        DoubleStream.Builder millis = DoubleStream.builder();
        Instant since = Instant.now();
        for (int round = 0; round <= 20; round++) {
            long start = System.nanoTime();
            Sites.put(sites.get(0), job.apply(200.0, round % 2 == 0 ? 12.8 : 27.2));
            while (!Sites.hasConverged(Sites.view(sites.get(0)), 3, 600)) {
                LockSupport.parkNanos(2_000_000);
            }
            if (round == 0) {
                since = Instant.now();
            } else {
                millis.add(Measure.millisSince(start));
            }
        }
        double[] times = millis.build().toArray();
        System.out.printf(
                "a change of price that moves 40%% of the demand: median %.0f ms, most %.0f; at worst %.1f%% short%n",
                Measure.median(DoubleStream.of(times)),
                DoubleStream.of(times).max().orElseThrow(),
                Sites.shortfalls(sites, since).getMax() / 6);
        IntStream.range(0, 3).forEach(k -> Sites.put(sites.get(k), jobs.get(k)));
        Sites.assertOptimal(sites, jobs);
    }

    /** Half the round trip of 1 kB between two channels. */
    private static double messageMillis() throws Exception {
        List<String> addresses = List.of(Sites.freeAddress(), Sites.freeAddress());
        try (BarePeer first = new BarePeer("first", addresses.get(0), addresses, Sites.SECRET);
                BarePeer second = new BarePeer("second", addresses.get(1), addresses, Sites.SECRET)) {
            DoubleStream.Builder times = DoubleStream.builder();
            Consumer<byte[]> there = first.awaitLink("second");
            Consumer<byte[]> back = second.awaitLink("first");
            for (int k = 0; k < 5000; k++) {
                long start = System.nanoTime();
                there.accept(new byte[1000]);
                back.accept(second.heard.take());
                first.heard.take();
                times.add(Measure.millisSince(start) / 2);
            }
            return Measure.median(times.build());
        }
    }

    private void watchQuiet() throws InterruptedException {
        Thread.sleep(3000);
        double writes = metric("write_seconds_count");
        double messages = metric("messages_total");
        double bytes = metric("sent_bytes_total");
        Thread.sleep(1000L * QUIET_SECONDS);
        System.out.printf(
                "at rest: %.0f writes in %d s; each site sends %.1f messages and %.0f bytes a second%n",
                metric("write_seconds_count") - writes,
                QUIET_SECONDS,
                (metric("messages_total") - messages) / QUIET_SECONDS / 3,
                (metric("sent_bytes_total") - bytes) / QUIET_SECONDS / 3);
    }

    private void kill() throws Exception {
        int views = 0;
        int midTrade = 0;
        for (int round = 0; round < KILLS; round++) {
            int victim = random.nextInt(3);
            change(random.nextInt(3));
            Thread.sleep(random.nextInt(15));
            processes[victim].kill();
            Thread.sleep(100);
            midTrade += Sites.view(sites.get((victim + 1) % 3)).get("gap").asDouble(1) > 1e-6 ? 1 : 0;
            FutureTask<Client> restart = new FutureTask<>(() -> start(victim));
            new Thread(restart).start();
            for (; !restart.isDone(); views++) {
                Sites.view(sites.get((victim + 1 + views % 2) % 3));
                Thread.sleep(100);
            }
            sites.set(victim, restart.get());
            Sites.assertOptimal(sites, jobs);
        }
        System.out.printf(
                "%d kills, %d before the mesh had converged: %d views checked meanwhile, all in balance, and the optimum reached each time%n",
                KILLS, midTrade, views);
    }
}
