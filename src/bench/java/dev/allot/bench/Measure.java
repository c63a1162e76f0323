package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Timing and statistics for the drivers. */
final class Measure {
    private Measure() {}

    /** The median milliseconds of a solve over about a second, after as long a warm-up. Each answer is checked. */
    static double millis(DoubleSupplier solve, double optimum, double tolerance) {
        sample(solve, optimum, tolerance);
        return median(sample(solve, optimum, tolerance));
    }

    private static DoubleStream sample(DoubleSupplier solve, double optimum, double tolerance) {
        DoubleStream.Builder times = DoubleStream.builder();
        long end = System.nanoTime() + 1_500_000_000L;
        for (int count = 0; count < 5 || System.nanoTime() < end; count++) {
            long start = System.nanoTime();
            double cost = solve.getAsDouble();
            times.add(millisSince(start));
            assertThat(cost).isCloseTo(optimum, within(tolerance * Math.abs(optimum)));
        }
        return times.build();
    }

    static double millisSince(long start) {
        return (double) (System.nanoTime() - start) / 1e6;
    }

    static double median(DoubleStream values) {
        return percentile(values, 50);
    }

    static double percentile(DoubleStream values, int percent) {
        double[] sorted = values.sorted().toArray();
        return sorted[Math.min(sorted.length - 1, sorted.length * percent / 100)];
    }

    /** The bytes that survive a full collection. */
    static long liveHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
