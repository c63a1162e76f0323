package dev.allot.document.result;

import dev.allot.solver.StopReason;

/** Where a job is in its life. */
public enum JobStatus {
    QUEUED,
    RUNNING,
    COMPLETED,
    CANCELLED,
    FAILED;

    public boolean hasEnded() {
        return this != QUEUED && this != RUNNING;
    }

    public static JobStatus after(StopReason reason) {
        return switch (reason) {
            case CONVERGED, ITERATION_LIMIT, TIME_LIMIT -> COMPLETED;
            case CANCELLED -> CANCELLED;
            case DIVERGED, ERROR, INFEASIBLE -> FAILED;
        };
    }
}
