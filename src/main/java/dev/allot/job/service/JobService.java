package dev.allot.job.service;

import static dev.allot.problem.Text.quote;

import dev.allot.document.result.JobStatus;
import dev.allot.job.Job;
import dev.allot.job.JobException;
import dev.allot.job.JobSettings;
import dev.allot.job.StoredRequest;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.Submission;
import dev.allot.job.store.JobChanges;
import dev.allot.job.store.JobEntity;
import dev.allot.job.store.JobQueries;
import dev.allot.job.work.JobQueue;
import dev.allot.job.work.Workers;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Task;
import jakarta.persistence.PersistenceException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.hibernate.id.uuid.UuidVersion7Strategy;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Service;

/** What clients can do with jobs. A job is found only through its owner. */
@Service
public class JobService {

    /** How long a worker gets to store its best before a cancelled job is ended without it. */
    private static final Duration CANCEL_GRACE = Duration.ofSeconds(3);

    private static final Logger LOG = LoggerFactory.getLogger(JobService.class);

    private final JobQueries queries;
    private final JobChanges changes;
    private final JobQueue queue;
    private final JobWaits waits;
    private final Workers workers;
    private final JobSettings settings;
    private final Clock clock;

    JobService(
            JobQueries queries,
            JobChanges changes,
            JobQueue queue,
            JobWaits waits,
            Workers workers,
            JobSettings settings,
            Clock clock) {
        this.queries = queries;
        this.changes = changes;
        this.queue = queue;
        this.waits = waits;
        this.workers = workers;
        this.settings = settings;
        this.clock = clock;
    }

    /** Stores and queues a job, or finds the one that an earlier try with the same key made. */
    public Job submit(Submission submission) {
        String fingerprint = submission.idempotencyKey() == null ? null : StoredRequest.fingerprint(submission);
        return earlier(submission, fingerprint).orElseGet(() -> {
            try {
                return create(submission, fingerprint);
            } catch (PersistenceException | DataIntegrityViolationException e) {
                // Two tries at once: the unique index let the other one win.
                return earlier(submission, fingerprint).orElseThrow(() -> e);
            }
        });
    }

    private Optional<Job> earlier(Submission submission, @Nullable String fingerprint) {
        String key = submission.idempotencyKey();
        if (key == null) {
            return Optional.empty();
        }
        return queries.findByKey(submission.owner(), key).flatMap(job -> {
            if (!Objects.equals(job.fingerprint(), fingerprint)) {
                throw InvalidInputException.wrong(
                        "",
                        "the Idempotency-Key " + quote(key) + " was used for a different job, " + job.id()
                                + "; use a new key for each new job");
            }
            return queries.find(submission.owner(), job.id());
        });
    }

    private Job create(Submission submission, @Nullable String fingerprint) {
        Task task = submission.request().task();
        workers.requireRoomFor(task);
        Run run = new Run(task, Resources.DEFAULT);
        Optional.ofNullable(submission.request().suggestion()).ifPresent(run::suggest);
        StoredSnapshot first = run.latestIfAny()
                .map(snapshot -> StoredSnapshot.of(0, snapshot, task.model()))
                .orElse(null);
        UUID id = UuidVersion7Strategy.INSTANCE.generateUuid(null);
        JobEntity row = new JobEntity(id, submission, fingerprint, clock.instant());
        row.warn(run.notices());
        Job job = row.toJob(first);
        if (2 * job.vectorBytes() > settings.limits().jobStorage().toBytes()) {
            throw InvalidInputException.tooLarge(
                    "/agents",
                    "the first and last snapshot of " + job.agentCount() + " agents take " + 2 * job.vectorBytes()
                            + " bytes, and a job may store "
                            + settings.limits().jobStorage().toBytes()
                            + " (allot.limits.job-storage); use fewer agents or periods");
        }
        changes.create(row, StoredRequest.of(submission.request()), first, () -> queue.add(id));
        queue.wake();
        try (MDC.MDCCloseable unused = MDC.putCloseable(Job.LOG_KEY, id.toString())) {
            LOG.info("Accepted from {}: {} agents, {}", submission.owner(), job.agentCount(), Text.label(job.method()));
        }
        return job;
    }

    public Job get(String owner, UUID id) {
        return queries.find(owner, id).orElseThrow(() -> JobException.noSuchJob(id.toString()));
    }

    public List<Job> list(
            String owner, @Nullable JobStatus status, @Nullable String name, @Nullable UUID before, int limit) {
        return queries.list(owner, status, name, before, limit);
    }

    /** Up to {@code limit} snapshots from {@code first} on, and none later than the job's latest. */
    public List<StoredSnapshot> snapshots(Job job, long first, int limit, boolean vectors) {
        long count = Math.min(limit, job.lastSequence() - first + 1);
        if (count <= 0) {
            return List.of();
        }
        List<StoredSnapshot> found = queries.snapshots(job.id(), first, first + count - 1, vectors);
        if (found.size() < count) {
            throw JobException.noSuchJob(job.id().toString());
        }
        return found;
    }

    /** The latest snapshot with its vectors. */
    public Optional<StoredSnapshot> latest(Job job) {
        return Optional.ofNullable(job.latest())
                .map(latest -> latest.allocation() != null
                        ? latest
                        : snapshots(job, latest.sequence(), 1, true).get(0));
    }

    public StoredRequest request(Job job) {
        return queries.request(job.id())
                .orElseThrow(() -> JobException.noSuchJob(job.id().toString()));
    }

    /** Returns once the job has ended. */
    public void cancel(Job job) {
        changes.cancel(job.id(), false);
        if (!waits.untilEnded(job.id(), CANCEL_GRACE).join()) {
            changes.cancel(job.id(), true);
        }
    }

    public void delete(Job job) {
        changes.delete(List.of(job.id()));
    }

    public boolean isStoreEmpty() {
        return queries.isEmpty();
    }
}
