package dev.allot.job;

import dev.allot.document.field.InputLimits;
import java.time.Duration;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** The settings for solving and storing. application.yaml holds their defaults, docs/settings.md their meaning. */
@ConfigurationProperties("allot")
public record JobSettings(
        int workers,
        int threads,
        Duration timeSlice,
        int attempts,
        @Nullable Duration retention,
        Limits limits) {
    public JobSettings {
        workers = workers == 0 ? Math.max(2, Runtime.getRuntime().availableProcessors()) : workers;
        threads = threads == 0 ? Runtime.getRuntime().availableProcessors() : threads;
        requirePositive("workers", workers);
        requirePositive("threads", threads);
        requirePositive("time-slice", timeSlice.toMillis());
        requirePositive("attempts", attempts);
        requirePositive("retention", retention == null ? 1 : retention.toMillis());
    }

    /** What clients may ask for. */
    public record Limits(
            DataSize bodySize,
            int nesting,
            int agents,
            long links,
            long iterations,
            Duration time,
            int queue,
            int streams,
            DataSize jobStorage,
            double requestMemory,
            double solverMemory) {
        public Limits {
            requirePositive("limits.body-size", bodySize.toBytes());
            requirePositive("limits.nesting", nesting);
            requirePositive("limits.agents", agents);
            requirePositive("limits.links", links);
            requirePositive("limits.iterations", iterations);
            requirePositive("limits.time", time.toMillis());
            requirePositive("limits.queue", queue);
            requirePositive("limits.streams", streams);
            requirePositive("limits.job-storage", jobStorage.toBytes());
            if (!(requestMemory > 0 && solverMemory > 0 && requestMemory + solverMemory < 1)) {
                throw new IllegalArgumentException(
                        "allot.limits.request-memory and solver-memory are shares of the heap: each above 0, together below 1");
            }
        }

        public InputLimits forInput(LongConsumer memory) {
            return new InputLimits(agents, links, nesting, iterations, (double) time.toMillis() / 1000, memory);
        }
    }

    private static void requirePositive(String name, long value) {
        if (value <= 0) {
            throw new IllegalArgumentException("allot." + name + " must be above 0");
        }
    }
}
