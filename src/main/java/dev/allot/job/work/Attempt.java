package dev.allot.job.work;

import dev.allot.job.JobException;
import dev.allot.job.JobSettings;
import dev.allot.job.Progress;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.store.Claim;
import dev.allot.job.store.JobChanges;
import dev.allot.job.store.JobMetrics;
import dev.allot.job.store.Lease;
import dev.allot.job.store.Report;
import dev.allot.problem.Notice;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Snapshot;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One worker's turn at a job: solves it until it ends, is handed back, or is taken away. */
final class Attempt {
    private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

    /** Snapshots are batched for up to this long, to save writes. */
    private static final long BATCH_NANOS = Duration.ofMillis(50).toNanos();

    private static final int BATCH_SNAPSHOTS = 500;
    private static final long BATCH_SHARES = 100_000;

    /** A job that has run this long is not what killed its earlier workers. */
    private static final long STEADY_NANOS = Duration.ofSeconds(30).toNanos();

    /** A job that is still looking for a safe point reports its iteration this often. */
    private static final long PROGRESS_NANOS = Duration.ofMillis(300).toNanos();

    private static final long RETRY_MILLIS = 250;

    /** What became of the job. */
    enum Result {
        ENDED,
        HANDED_BACK,
        /** Another worker has it now. */
        LOST
    }

    /** What the attempt needs to know of the worker pool. */
    interface Pool {
        boolean isStopping();

        boolean isContended();

        /** Has the job's watchers, the attempt among them, hear how it stands now. */
        void refresh(UUID jobId);

        /** The threads that one job may use now, its own among them. */
        int threadsPerJob();

        ParkedRuns parkedRuns();
    }

    private final Lease lease;
    private final JobChanges changes;
    private final JobMetrics metrics;
    private final JobSettings settings;
    private final Pool pool;
    private final List<StoredSnapshot> unwritten = new ArrayList<>();
    private long began = System.nanoTime();
    private long sliceEnd;
    private long lastReport = began;
    private long batchDeadline;
    private AtomicLong stalledNanos = new AtomicLong();
    private long sequence;
    private long countedIterations;
    private volatile boolean cancelled;
    private volatile boolean superseded;

    Attempt(Lease lease, JobChanges changes, JobMetrics metrics, JobSettings settings, Pool pool) {
        this.lease = lease;
        this.changes = changes;
        this.metrics = metrics;
        this.settings = settings;
        this.pool = pool;
    }

    /** Cancels by flag: interrupting a thread that is inside H2 would close the database for everyone. */
    void hear(Progress progress) {
        if (progress.lease() > lease.number()) {
            superseded = true;
        }
        if (superseded || progress.cancelRequested() || progress.status().hasEnded()) {
            cancelled = true;
        }
    }

    Result run(Claim claim) {
        StoredSnapshot latest = claim.latest();
        sequence = latest == null ? -1 : latest.sequence();
        if (lease.number() == 1) {
            LOG.info("Started");
        }
        Report nothingNew = new Report(List.of(), List.of(), 0, claim.seconds(), false);
        try {
            ParkedRuns.Parked kept = pool.parkedRuns().take(lease);
            ParkedRuns.Parked loaded = kept != null ? kept : load(claim);
            Task task = loaded.task();
            Run run = loaded.run();
            began -= loaded.stalledNanos().get();
            lastReport = began;
            stalledNanos = loaded.stalledNanos();
            leaveIfStopping();
            countedIterations = run.iteration();
            // A job that is slow to load gets a longer turn, or it would spend its life being loaded.
            sliceEnd = now() + Math.max(settings.timeSlice().toNanos(), 4 * (now() - began));
            if (kept == null && !run.isResumable()) {
                // A run that has to begin again gets further each time.
                sliceEnd += (long) (claim.seconds() * 1e9);
            }
            Result result = conclude(run, run.proceed(snapshot -> collect(snapshot, task, run), () -> signal(run)));
            if (result == Result.HANDED_BACK && !run.isResumable()) {
                pool.parkedRuns().park(lease, loaded);
            }
            return result;
        } catch (CancellationException stopping) {
            return write(() -> changes.handBack(lease, nothingNew, null))
                    ? Result.HANDED_BACK
                    : superseded ? Result.LOST : Result.ENDED;
        } catch (JobException storeUnavailable) {
            throw storeUnavailable;
        } catch (RuntimeException bug) {
            LOG.error("The job failed", bug);

            write(
                    () -> changes.finish(
                            lease,
                            nothingNew,
                            StopReason.ERROR,
                            List.of(
                                    Notice.Code.SERVICE_FAULT.of(
                                            "The job failed through a fault in the service; see its log. The stored snapshots are sound."))));
            return superseded ? Result.LOST : Result.ENDED;
        }
    }

    private ParkedRuns.Parked load(Claim claim) {
        StoredSnapshot latest = claim.latest();
        AtomicLong stalled = stalledNanos;
        Resources resources = Resources.DEFAULT
                .withSnapshotBytes(settings.limits().jobStorage().toBytes())
                .withThreads(pool::threadsPerJob)
                .withClock(() -> System.nanoTime() - stalled.get());
        Task task = claim.request().read(this::leaveIfStopping).task();
        return new ParkedRuns.Parked(
                task,
                Run.resume(
                        task,
                        resources,
                        latest == null ? null : latest.toSnapshot(),
                        sequence + 1,
                        claim.seconds(),
                        claim.pausedState()),
                stalled);
    }

    /** Loading a large job takes seconds that a shutdown does not have. */
    private void leaveIfStopping() {
        if (pool.isStopping()) {
            throw new CancellationException();
        }
    }

    private Result conclude(Run run, Optional<Outcome> outcome) {
        Report report = report(run);
        if (outcome.isPresent()) {
            Outcome end = outcome.get();
            if (write(() -> changes.finish(lease, report, end.reason(), end.notices()))) {
                LOG.info(
                        "{} after {} iterations: {}",
                        end.reason(),
                        run.iteration(),
                        end.hasSnapshot()
                                ? "cost " + end.last().cost() + ", gap "
                                        + end.last().gap()
                                : "no safe point");
            }
        } else {
            byte[] state = run.isResumable() ? run.save() : null;
            if (write(() -> changes.handBack(lease, report, state))) {
                LOG.debug("Handed back at iteration {}", run.iteration());
                return Result.HANDED_BACK;
            }
        }
        return superseded ? Result.LOST : Result.ENDED;
    }

    private void collect(Snapshot snapshot, Task task, Run run) {
        if (unwritten.isEmpty()) {
            batchDeadline = now() + BATCH_NANOS;
        }
        unwritten.add(StoredSnapshot.of(++sequence, snapshot, task.model()));
        if (unwritten.size() >= BATCH_SNAPSHOTS || unwritten.size() * task.snapshotNumbers() >= BATCH_SHARES) {
            flush(run);
        }
    }

    private Run.Signal signal(Run run) {
        boolean isSilent =
                !run.isResumable() && run.iteration() > countedIterations && now() - lastReport > PROGRESS_NANOS;
        if (isSilent || (!unwritten.isEmpty() && now() - batchDeadline > 0)) {
            flush(run);
        }
        if (cancelled) {
            return Run.Signal.CANCEL;
        }
        return pool.isStopping() || (pool.isContended() && now() - sliceEnd > 0) ? Run.Signal.PAUSE : Run.Signal.GO;
    }

    private void flush(Run run) {
        Report report = report(run);
        if (!write(() -> changes.record(lease, report))) {
            cancelled = true;
        }
    }

    private Report report(Run run) {
        lastReport = now();
        metrics.iterated(run.iteration() - countedIterations);
        countedIterations = run.iteration();
        Report report = new Report(
                List.copyOf(unwritten), run.notices(), run.iteration(), run.seconds(), now() - began > STEADY_NANOS);
        unwritten.clear();
        return report;
    }

    /** Sits out a database outage, with the job's clock stopped. False if the job is no longer this worker's. */
    private boolean write(BooleanSupplier change) {
        for (int tries = 0; ; tries++) {
            long before = System.nanoTime();
            try {
                boolean written = change.getAsBoolean();
                if (!written) {
                    pool.refresh(lease.jobId());
                }
                return written;
            } catch (JobException unavailable) {
                if (pool.isStopping()) {
                    throw unavailable;
                }
                if (tries == 0) {
                    LOG.warn("The database is not available; the job waits for it");
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
                stalledNanos.addAndGet(System.nanoTime() - before);
            }
        }
    }

    private long now() {
        return System.nanoTime() - stalledNanos.get();
    }
}
