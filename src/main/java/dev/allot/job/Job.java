package dev.allot.job;

import dev.allot.document.result.JobStatus;
import dev.allot.document.result.ResultView;
import dev.allot.problem.Notice;
import dev.allot.solver.Method;
import dev.allot.solver.StopReason;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A stored job with its latest snapshot, without vectors.
 *
 * @param readBytes the heap that reading its request takes
 * @param vectorBytes the size of one snapshot's vectors
 * @param latest null until a safe point is found
 */
public record Job(
        UUID id,
        @Nullable String name,
        @Nullable UUID parentId,
        Method method,
        int agentCount,
        double total,
        double placed,
        double tolerance,
        JobStatus status,
        @Nullable StopReason stopReason,
        List<Notice> notices,
        Instant createdAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        double solveSeconds,
        long readBytes,
        long vectorBytes,
        long iteration,
        @Nullable StoredSnapshot latest) {
    /** The key under which log lines carry the job's id. */
    public static final String LOG_KEY = "job";

    public double leftOver() {
        return ResultView.leftOver(total, placed);
    }

    /** −1 until it has a snapshot. */
    public long lastSequence() {
        return latest == null ? -1 : latest.sequence();
    }

    /** How many snapshots with vectors fit a size: at least one, and at most {@code most}. */
    public int snapshotsWithin(long bytes, int most) {
        return (int) Math.max(1, Math.min(most, bytes / vectorBytes()));
    }
}
