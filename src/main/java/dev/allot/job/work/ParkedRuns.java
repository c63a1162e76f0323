package dev.allot.job.work;

import dev.allot.job.store.Lease;
import dev.allot.solver.Run;
import dev.allot.solver.Task;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Runs that have given up their turn and cannot be saved. They stay in memory while there is room. One that is lost, or
 * whose job goes to another instance, begins again from its best snapshot.
 */
final class ParkedRuns {
    /** {@code stalledNanos} is what the run's clock leaves out. */
    record Parked(Task task, Run run, AtomicLong stalledNanos) {}

    private record Entry(long lease, long since, SoftReference<Parked> parked) {}

    /** A job that has not come back by then was cancelled, or has gone elsewhere. */
    private static final long KEPT_NANOS = Duration.ofMinutes(10).toNanos();

    private final Map<UUID, Entry> entries = new ConcurrentHashMap<>();

    void park(Lease lease, Parked parked) {
        entries.values().removeIf(entry -> System.nanoTime() - entry.since() > KEPT_NANOS);
        entries.put(lease.jobId(), new Entry(lease.number(), System.nanoTime(), new SoftReference<>(parked)));
    }

    /** Null unless the job's last turn was here. */
    @Nullable
    Parked take(Lease lease) {
        Entry entry = entries.remove(lease.jobId());
        return entry == null || entry.lease() + 1 != lease.number()
                ? null
                : entry.parked().get();
    }
}
