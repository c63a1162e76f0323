package dev.allot.job.work;

import dev.allot.document.field.Footprint;
import dev.allot.job.Job;
import dev.allot.job.JobSettings;
import dev.allot.job.MemoryPool;
import dev.allot.job.store.Claim;
import dev.allot.job.store.JobChanges;
import dev.allot.job.store.JobEntity;
import dev.allot.job.store.JobMetrics;
import dev.allot.job.store.JobQueries;
import dev.allot.job.store.JobWatch;
import dev.allot.solver.Task;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** What this instance's worker threads do with a job that the queue gives them, and how they share the machine. */
@Component
public class Workers implements Attempt.Pool {
    private static final Logger LOG = LoggerFactory.getLogger(Workers.class);

    private final JobQueries queries;
    private final JobChanges changes;
    private final JobWatch watch;
    private final JobMetrics metrics;
    private final JobSettings settings;
    private final MemoryPool memory;
    private final AtomicInteger busy = new AtomicInteger();
    private final Set<UUID> inHand = ConcurrentHashMap.newKeySet();
    private final ParkedRuns parkedRuns = new ParkedRuns();
    private volatile boolean stopping;
    private volatile boolean contended;

    Workers(JobQueries queries, JobChanges changes, JobWatch watch, JobMetrics metrics, JobSettings settings) {
        this.queries = queries;
        this.changes = changes;
        this.watch = watch;
        this.metrics = metrics;
        this.settings = settings;
        memory = MemoryPool.shareOfHeap(settings.limits().solverMemory());
    }

    public void requireRoomFor(Task task) {
        memory.requireRoomFor(Footprint.toSolve(task), "solving this job");
    }

    Attempt.Result work(UUID id) {
        busy.incrementAndGet();
        inHand.add(id);
        MDC.put(Job.LOG_KEY, id.toString());
        try {
            Optional<JobEntity> job =
                    queries.findRow(id).filter(row -> !row.progress().status().hasEnded());
            return job.isEmpty() ? Attempt.Result.ENDED : admit(job.get());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Attempt.Result.HANDED_BACK;
        } finally {
            MDC.remove(Job.LOG_KEY);
            inHand.remove(id);
            busy.decrementAndGet();
        }
    }

    boolean isWorkingOn(UUID id) {
        return inHand.contains(id);
    }

    private Attempt.Result admit(JobEntity job) throws InterruptedException {
        long bytes = job.solveBytes();
        if (stopping || !memory.take(bytes, this::isStopping)) {
            return Attempt.Result.HANDED_BACK;
        }
        try {
            return changes.claim(job).map(this::attempt).orElse(Attempt.Result.ENDED);
        } finally {
            memory.release(bytes);
        }
    }

    private Attempt.Result attempt(Claim claim) {
        Attempt attempt = new Attempt(claim.lease(), changes, metrics, settings, this);
        try (JobWatch.Subscription unused = watch.watch(claim.lease().jobId(), attempt::hear)) {
            Attempt.Result result = attempt.run(claim);
            if (result == Attempt.Result.LOST) {
                LOG.warn("Another worker has taken the job over; this one writes no more");
                changes.pardon(claim.lease().jobId());
            }
            return result;
        }
    }

    /** Finds out whether running jobs keep others waiting, for a thread or for memory. */
    void checkContention() {
        contended = memory.hasWaiters() || (busy.get() >= settings.workers() && queries.isAnyJobWaiting());
    }

    @Override
    public boolean isContended() {
        return contended;
    }

    /** A job borrows only cores that no other job wants, and gives them up within an iteration when one does. */
    @Override
    public int threadsPerJob() {
        return Math.max(1, settings.threads() / Math.max(1, busy.get()));
    }

    @Override
    public ParkedRuns parkedRuns() {
        return parkedRuns;
    }

    @Override
    public void refresh(UUID jobId) {
        watch.poll(jobId);
    }

    @EventListener(ContextClosedEvent.class)
    void stop() {
        stopping = true;
    }

    @Override
    public boolean isStopping() {
        return stopping;
    }
}
