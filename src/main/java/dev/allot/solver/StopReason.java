package dev.allot.solver;

/** Why a run ended. */
public enum StopReason {
    CONVERGED,
    ITERATION_LIMIT,
    TIME_LIMIT,
    CANCELLED,
    DIVERGED,
    ERROR
}
