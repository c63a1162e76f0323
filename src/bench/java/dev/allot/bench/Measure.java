package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Timing and statistics for the drivers. */
final class Measure {
    private static final int WARM_UP_ROUNDS = 4;
    private static final int ROUNDS = 7;
    private static final long TURN_NANOS = 300_000_000;

    private Measure() {}

    /** A solve that gives its cost, and how close to the optimum that has to be, relatively. */
    record Contender(String name, DoubleSupplier solve, double tolerance) {}

    /**
     * Each contender's median milliseconds. They take turns, so that all see the same moods of the machine; the first
     * rounds only warm up. Every answer is checked.
     */
    static Map<Contender, Double> race(double optimum, List<Contender> contenders) {
        Map<Contender, DoubleStream.Builder> times = new HashMap<>();
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            for (Contender contender : contenders) {
                DoubleStream.Builder own = times.computeIfAbsent(contender, first -> DoubleStream.builder());
                for (long end = System.nanoTime() + TURN_NANOS; System.nanoTime() < end; ) {
                    long start = System.nanoTime();
                    double cost = contender.solve().getAsDouble();
                    if (round >= 0) {
                        own.add(millisSince(start));
                    }
                    assertThat(cost)
                            .as(contender.name())
                            .isCloseTo(optimum, within(contender.tolerance() * Math.abs(optimum)));
                }
            }
        }
        return times.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, own -> median(own.getValue().build())));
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
