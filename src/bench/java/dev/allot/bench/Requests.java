package dev.allot.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.solver.Task;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Jobs over HTTP on loopback, from request to result, on the default H2 store. */
public final class Requests {
    private static final String SOLVE = Client.JOBS + "?wait=100";
    private static final int WARM_UP = 6000;
    private static final int MEASURED = 2000;
    private static final int CLIENTS = 4;

    private Requests() {}

    public static void main(String[] args) {
        try (Allot allot = new Allot(
                Database.h2(), "--logging.threshold.console=warn", "--logging.file.name=target/requests.log")) {
            smallJobs(allot.client());
            double small = largeJob(allot.client(), 20_000);
            double large = largeJob(allot.client(), 200_000);
            System.out.printf(
                    "request to result: 20,000 agents %.0f ms, 200,000 agents %.0f ms: %.1f times%n",
                    small, large, large / small);
        }
    }

    private static double millis(Client client, String path, byte[] body) {
        long start = System.nanoTime();
        Client.Answer answer = client.post(path, body);
        double millis = Measure.millisSince(start);
        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.text()).containsAnyOf("CONVERGED", "rows");
        return millis;
    }

    private static void smallJobs(Client client) {
        byte[] job = Jobs.write(Task.of(Problems.paperFamily(50, 1))).getBytes(UTF_8);
        double[] bare = new double[MEASURED];
        double[] solved = new double[MEASURED];
        // In alternating blocks, so that both see the same machine and neither pays for the other's leftovers.
        for (int block = 0; block < WARM_UP + MEASURED; block += 100) {
            for (int k = block; k < block + 100; k++) {
                bare[k % MEASURED] = millis(client, "/bare", job);
            }
            for (int k = block; k < block + 100; k++) {
                solved[k % MEASURED] = millis(client, SOLVE, job);
            }
        }
        double bareMedian = Measure.median(Arrays.stream(bare));
        double median = Measure.median(Arrays.stream(solved));
        System.out.printf(
                "50 agents with wait: median %.2f ms, p99 %.2f ms; bare endpoint %.2f ms: %.1f times%n",
                median, Measure.percentile(Arrays.stream(solved), 99), bareMedian, median / bareMedian);

        long start = System.nanoTime();
        Stream.generate(() -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, MEASURED / CLIENTS).forEach(k -> millis(client, SOLVE, job)),
                        work -> new Thread(work).start()))
                .limit(CLIENTS)
                .toList()
                .forEach(CompletableFuture::join);
        System.out.printf("%d clients: %.0f jobs a second%n", CLIENTS, MEASURED * 1000 / Measure.millisSince(start));
    }

    private static double largeJob(Client client, int agents) {
        byte[] job = Jobs.write(Task.of(Problems.paperFamily(agents, 1))).getBytes(UTF_8);
        return Measure.median(DoubleStream.of(IntStream.range(0, 8)
                        .mapToDouble(k -> millis(client, SOLVE, job))
                        .toArray())
                .skip(3));
    }
}
