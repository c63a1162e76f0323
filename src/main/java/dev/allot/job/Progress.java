package dev.allot.job;

import dev.allot.document.result.JobStatus;
import java.util.UUID;

/**
 * The little that watchers of a job need to know.
 *
 * @param lease counts the times that a worker has taken the job
 */
public record Progress(UUID id, JobStatus status, long lastSequence, long lease, boolean cancelRequested) {
    /** A deleted job looks ended. */
    public static Progress gone(UUID id) {
        return new Progress(id, JobStatus.CANCELLED, -1, 0, true);
    }
}
