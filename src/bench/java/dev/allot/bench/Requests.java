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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Jobs over HTTP on loopback, from request to result, on the default H2 store. */
public final class Requests {
    private static final String SOLVE = Client.JOBS + "?wait=100";

    /** On two cores the compiler is busy for about this many jobs. */
    private static final int WARM_UP = 10_000;

    private static final int MEASURED = 2000;
    private static final int CLIENTS = 4;
    private static final int LARGE_WARM_UP = 6;
    private static final int LARGE_MEASURED = 11;

    private Requests() {}

    public static void main(String[] args) {
        try (Allot allot = new Allot(
                Database.h2(), "--logging.threshold.console=warn", "--logging.file.name=target/requests.log")) {
            smallJobs(allot.client());
            largeJobs(allot.client());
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
        byte[] job = request(50);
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

    /** The two sizes take turns too. */
    private static void largeJobs(Client client) {
        byte[] small = request(20_000);
        byte[] large = request(200_000);
        double[] smallMillis = new double[LARGE_MEASURED];
        double[] largeMillis = new double[LARGE_MEASURED];
        for (int round = 0; round < LARGE_WARM_UP + LARGE_MEASURED; round++) {
            smallMillis[round % LARGE_MEASURED] =
                    Measure.median(IntStream.range(0, 5).mapToDouble(k -> millis(client, SOLVE, small)));
            largeMillis[round % LARGE_MEASURED] = millis(client, SOLVE, large);
        }
        double smallMedian = Measure.median(Arrays.stream(smallMillis));
        double largeMedian = Measure.median(Arrays.stream(largeMillis));
        System.out.printf(
                "request to result: 20,000 agents %.0f ms, 200,000 agents %.0f ms: %.1f times%n",
                smallMedian, largeMedian, largeMedian / smallMedian);
    }

    private static byte[] request(int agents) {
        return Jobs.write(Task.of(Problems.paperFamily(agents, 1))).getBytes(UTF_8);
    }
}
