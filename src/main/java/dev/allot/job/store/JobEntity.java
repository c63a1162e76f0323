package dev.allot.job.store;

import dev.allot.document.field.Footprint;
import dev.allot.document.result.JobStatus;
import dev.allot.job.Job;
import dev.allot.job.Progress;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.Submission;
import dev.allot.problem.Notice;
import dev.allot.solver.Method;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's row, and the changes of state that it allows. */
@Entity
@Table(name = "job")
public class JobEntity {

    @Id
    private UUID id;

    @SuppressWarnings("UnusedVariable") // Queries read it.
    private String owner;

    @SuppressWarnings("UnusedVariable") // Queries read it.
    private @Nullable String idempotencyKey;

    private @Nullable String fingerprint;
    private @Nullable String name;
    private @Nullable UUID parentId;

    @Enumerated(EnumType.STRING)
    private Method method;

    private int agentCount;
    private double total;

    /** Null where it is the total. */
    private @Nullable Double placed;

    private double tolerance;

    @Enumerated(EnumType.STRING)
    private JobStatus status;

    @Enumerated(EnumType.STRING)
    private @Nullable StopReason stopReason;

    private String warnings = "";
    private byte @Nullable [] notices;
    private Instant createdAt;
    private @Nullable Instant startedAt;
    private @Nullable Instant finishedAt;
    private double solveSeconds;
    private long readBytes;
    private long solveBytes;
    private long vectorBytes;
    private long iteration;
    private long lastSequence = -1;
    private long lease;
    private int interruptions;
    private boolean cancelRequested;

    protected JobEntity() {}

    public JobEntity(UUID id, Submission submission, @Nullable String fingerprint, Instant now) {
        Task task = submission.request().task();
        this.id = id;
        this.fingerprint = fingerprint;
        owner = submission.owner();
        idempotencyKey = submission.idempotencyKey();
        name = submission.request().name();
        parentId = submission.parentId();
        method = task.algorithm().method();
        agentCount = task.model().agents().size();
        total = task.model().total();
        placed = task.model().placed();
        tolerance = task.stop().tolerance();
        status = JobStatus.QUEUED;

        createdAt = now;
        readBytes = Footprint.toRead(task);
        solveBytes = Footprint.toSolve(task);
        vectorBytes = Double.BYTES * task.snapshotNumbers();
        warn(submission.request().notices());
    }

    /** A worker takes the job. Finding it running means that the last one never gave it back. */
    void claim(Instant now) {
        interruptions += status == JobStatus.RUNNING ? 1 : 0;
        status = JobStatus.RUNNING;
        startedAt = startedAt == null ? now : startedAt;
        lease++;
    }

    boolean isHeldBy(long holder) {
        return status == JobStatus.RUNNING && lease == holder;
    }

    void advance(long sequence, long iterations, double seconds) {
        iteration = Math.max(iteration, iterations);
        lastSequence = sequence;
        solveSeconds = seconds;
    }

    void forgiveInterruptions() {
        interruptions = 0;
    }

    void handBack() {
        status = JobStatus.QUEUED;
        forgiveInterruptions();
    }

    void requestCancel() {
        cancelRequested = true;
    }

    void end(StopReason reason, Instant now) {
        status = JobStatus.after(reason);
        stopReason = reason;
        finishedAt = now;
    }

    public final void warn(List<Notice> added) {
        if (!added.isEmpty()) {
            List<Notice> all = List.copyOf(Stream.concat(notices().stream(), added.stream())
                    .collect(
                            Collectors.toMap(Notice::text, notice -> notice, (old, again) -> again, LinkedHashMap::new))
                    .values());
            warnings = StoredNotices.texts(all);
            notices = StoredNotices.details(all);
        }
    }

    private List<Notice> notices() {
        return StoredNotices.read(warnings, notices);
    }

    public UUID id() {
        return id;
    }

    @Nullable
    public String fingerprint() {
        return fingerprint;
    }

    @Nullable
    StopReason stopReason() {
        return stopReason;
    }

    public long solveBytes() {
        return solveBytes;
    }

    double solveSeconds() {
        return solveSeconds;
    }

    int interruptions() {
        return interruptions;
    }

    public Progress progress() {
        return new Progress(id, status, lastSequence, lease, cancelRequested);
    }

    public Job toJob(@Nullable StoredSnapshot latest) {
        return new Job(
                id,
                name,
                parentId,
                method,
                agentCount,
                total,
                placed == null ? total : placed,
                tolerance,
                status,
                stopReason,
                notices(),
                createdAt,
                startedAt,
                finishedAt,
                solveSeconds,
                readBytes,
                vectorBytes > 0 ? vectorBytes : (method.isPublished() ? 2L : 1L) * Double.BYTES * agentCount,
                Math.max(iteration, latest == null ? 0 : latest.iteration()),
                latest);
    }
}
