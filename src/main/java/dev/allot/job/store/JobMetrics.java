package dev.allot.job.store;

import dev.allot.document.result.JobStatus;
import dev.allot.solver.StopReason;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

/** What operators see of the jobs in Prometheus. */
@Component
public class JobMetrics {
    private final Timer solveTime;
    private final Counter iterations;
    private final Map<StopReason, Counter> outcomes = new EnumMap<>(StopReason.class);

    JobMetrics(MeterRegistry registry, JobQueries queries) {
        Gauge.builder("allot.queue.depth", () -> queries.count(JobStatus.QUEUED))
                .description("Jobs waiting for a worker, over all instances")
                .register(registry);
        Gauge.builder("allot.jobs.running", () -> queries.count(JobStatus.RUNNING))
                .description("Jobs being solved, over all instances")
                .register(registry);
        solveTime = Timer.builder("allot.solve")
                .description("Solving time of the jobs that ended here")
                .serviceLevelObjectives(LongStream.of(10, 100, 1_000, 10_000, 100_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
        iterations = Counter.builder("allot.iterations")
                .description("Iterations made here")
                .register(registry);
        for (StopReason reason : StopReason.values()) {
            outcomes.put(
                    reason,
                    Counter.builder("allot.jobs.ended")
                            .description("Jobs that ended here")
                            .tag("reason", reason.name())
                            .register(registry));
        }
    }

    public void iterated(long count) {
        iterations.increment((double) count);
    }

    void ended(StopReason reason, double seconds) {
        Objects.requireNonNull(outcomes.get(reason)).increment();
        solveTime.record((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
    }
}
