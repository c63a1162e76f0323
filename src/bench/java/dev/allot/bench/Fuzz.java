package dev.allot.bench;

import dev.allot.importer.Fuzzer;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs one {@link Fuzzer} for some minutes, as in {@code WORKBOOKS 10}, and prints each seed that fails. */
public final class Fuzz {
    private Fuzz() {}

    public static void main(String[] args) {
        Fuzzer fuzzer = Fuzzer.valueOf(args[0]);
        long start = System.nanoTime();
        long jobs = 0;
        long failures = 0;
        long seed = 0;
        double slowest = 0;
        for (; Measure.millisSince(start) < 60_000 * Double.parseDouble(args[1]); seed++) {
            long before = System.nanoTime();
            try {
                jobs += fuzzer.run(seed) ? 1 : 0;
            } catch (AssertionError failure) {
                failures++;
                Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
                System.out.println(seed + ": " + cause + " at "
                        + Stream.of(cause.getStackTrace())
                                .filter(call -> call.getClassName().startsWith("dev.allot"))
                                .limit(2)
                                .toList());
            }
            slowest = Math.max(slowest, seed < 100 ? 0 : Measure.millisSince(before));
        }
        System.out.printf(
                "%s: %d files, %d jobs, %d failures; the slowest took %.0f ms%n",
                fuzzer, seed, jobs, failures, slowest);
    }
}
