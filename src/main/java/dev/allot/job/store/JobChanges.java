package dev.allot.job.store;

import dev.allot.document.result.JobStatus;
import dev.allot.job.JobException;
import dev.allot.job.JobSettings;
import dev.allot.job.Progress;
import dev.allot.job.StoredRequest;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.database.Transactions;
import dev.allot.problem.Notice;
import dev.allot.solver.StopReason;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Every write to the store. Each is one transaction under the lock of the job's row. All but a small job's first claim
 * are durable before they are announced.
 */
@Component
public class JobChanges {
    private static final long HARMLESS_BYTES = 1 << 20;

    private final Transactions transactions;
    private final JobWatch watch;
    private final JobMetrics metrics;
    private final JobSettings settings;
    private final Clock clock;

    JobChanges(Transactions transactions, JobWatch watch, JobMetrics metrics, JobSettings settings, Clock clock) {
        this.transactions = transactions;
        this.watch = watch;
        this.metrics = metrics;
        this.settings = settings;
        this.clock = clock;
    }

    /** Stores a job and its snapshot 0, if it has one; {@code enqueue} runs in the same transaction. */
    public void create(JobEntity job, StoredRequest request, @Nullable StoredSnapshot first, Runnable enqueue) {
        transactions.write(store -> {
            if (JobQueries.count(store, JobStatus.QUEUED) >= settings.limits().queue()) {
                throw JobException.busy("The queue is full: "
                        + settings.limits().queue() + " jobs are waiting (allot.limits.queue). Try again shortly.");
            }
            job.advance(first == null ? -1 : 0, 0, 0);
            store.persist(job);
            store.persist(new RequestEntity(job.id(), request));
            insert(store, job.id(), Stream.ofNullable(first).toList());
            enqueue.run();
            return job;
        });
    }

    /** Takes the job from whoever had it. Empty if it is gone or has ended, also if it ends here. */
    public Optional<Claim> claim(JobEntity seen) {
        UUID id = seen.id();
        // If a first claim is lost in a crash the job is merely queued again. It only has to be durable to count that
        // crash against the job, and a small one cannot have caused it.
        boolean durable = seen.progress().lease() > 0 || seen.solveBytes() > HARMLESS_BYTES;
        return change(id, durable, (store, job) -> {
            job.claim(clock.instant());
            Progress progress = job.progress();
            if (progress.cancelRequested()) {
                end(store, job, StopReason.CANCELLED, List.of());
                return Optional.empty();
            }
            if (job.interruptions() >= settings.attempts()) {
                end(
                        store,
                        job,
                        StopReason.ERROR,
                        List.of(Notice.Code.GIVEN_UP.of(
                                "The job was given up after its worker died " + job.interruptions()
                                        + " times in a row. It keeps its best allocation; see the service's log.")));
                return Optional.empty();
            }
            long last = progress.lastSequence();
            PausedRunEntity paused = progress.lease() > 1 ? store.find(PausedRunEntity.class, id) : null;
            byte[] state = paused == null ? null : paused.stateAt(last);
            if (state == null && last > 0) {
                job.warn(List.of(
                        Notice.Code.INTERRUPTED.of("The job was interrupted, and went on from its last snapshot.")));
            }
            return Optional.of(new Claim(
                    new Lease(id, progress.lease()),
                    store.find(RequestEntity.class, id).toRequest(),
                    last < 0
                            ? null
                            : JobQueries.snapshots(store, id, last, last, true).get(0),
                    job.solveSeconds(),
                    state));
        });
    }

    /** This and the next two write nothing and give false if the lease has lapsed. */
    public boolean record(Lease lease, Report report) {
        return fenced(lease, report, (store, job) -> {});
    }

    /** Without a {@code state} the job has made no step, and keeps the one that it had. */
    public boolean handBack(Lease lease, Report report, byte @Nullable [] state) {
        return fenced(lease, report, (store, job) -> {
            if (state != null) {
                dropPausedRun(store, job);
                store.persist(new PausedRunEntity(job.id(), job.progress().lastSequence(), state));
            }
            job.handBack();
        });
    }

    public boolean finish(Lease lease, Report report, StopReason reason, List<Notice> notices) {
        return fenced(lease, report, (store, job) -> end(store, job, reason, notices));
    }

    private boolean fenced(Lease lease, Report report, BiConsumer<EntityManager, JobEntity> then) {
        return change(lease.jobId(), true, (store, job) -> {
                    if (!job.isHeldBy(lease.number())) {
                        return Optional.empty();
                    }
                    // A write whose answer was lost is tried again, and may turn out to have been committed.
                    long last = job.progress().lastSequence();
                    List<StoredSnapshot> fresh = report.snapshots().stream()
                            .filter(snapshot -> snapshot.sequence() > last)
                            .toList();
                    insert(store, job.id(), fresh);
                    job.advance(last + fresh.size(), report.iteration(), report.seconds());
                    job.warn(report.notices());
                    if (report.steady()) {
                        job.forgiveInterruptions();
                    }
                    then.accept(store, job);
                    return Optional.of(job);
                })
                .isPresent();
    }

    /** A worker that was taken for dead has lived, so the job did not kill it. */
    public void pardon(UUID id) {
        change(id, true, (store, job) -> {
            job.forgiveInterruptions();
            return Optional.empty();
        });
    }

    /** Ends a waiting job. A running one is asked to stop, so that it can store its best, unless {@code force}. */
    public void cancel(UUID id, boolean force) {
        change(id, true, (store, job) -> {
            job.requestCancel();
            if (force || job.progress().status() == JobStatus.QUEUED) {
                end(store, job, StopReason.CANCELLED, List.of());
            }
            return Optional.empty();
        });
    }

    /** The job's other rows go with it. Its place in the queue goes when a worker finds nothing behind it. */
    public void delete(List<UUID> ids) {
        transactions.write(store -> store.createQuery("delete from JobEntity where id in :ids")
                .setParameter("ids", ids)
                .executeUpdate());
        ids.forEach(id -> watch.announce(Progress.gone(id)));
    }

    /** Applies a change to a job that has not ended. */
    private <T> Optional<T> change(UUID id, boolean durable, BiFunction<EntityManager, JobEntity, Optional<T>> change) {
        AtomicReference<@Nullable JobEntity> changed = new AtomicReference<>();
        Optional<T> result = transactions.write(durable, store -> {
            JobEntity job = store.find(JobEntity.class, id, LockModeType.PESSIMISTIC_WRITE);
            if (job == null || job.progress().status().hasEnded()) {
                return Optional.empty();
            }
            changed.set(job);
            return change.apply(store, job);
        });
        JobEntity job = changed.get();
        if (job != null) {
            StopReason reason = job.stopReason();
            if (reason != null) {
                metrics.ended(reason, job.solveSeconds());
            }
            watch.announce(job.progress());
        }
        return result;
    }

    private void end(EntityManager store, JobEntity job, StopReason reason, List<Notice> notices) {
        // Only a job that waits, or has been claimed more than once, can have been paused.
        if (job.progress().lease() > 1 || job.progress().status() == JobStatus.QUEUED) {
            dropPausedRun(store, job);
        }
        job.warn(notices);
        job.end(reason, clock.instant());
    }

    private static void dropPausedRun(EntityManager store, JobEntity job) {
        store.createQuery("delete from PausedRunEntity where jobId = :id")
                .setParameter("id", job.id())
                .executeUpdate();
    }

    private static void insert(EntityManager store, UUID id, List<StoredSnapshot> snapshots) {
        snapshots.forEach(snapshot -> store.persist(new SnapshotEntity(id, snapshot)));
        snapshots.forEach(snapshot -> store.persist(new VectorsEntity(id, snapshot)));
    }
}
