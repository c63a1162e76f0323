package dev.allot.solver.vertex;

/** Limits of which few bind. Each gets a row only once a schedule reaches it. */
interface LazyRows {
    /** Adds rows for limits that the schedule exceeds by more than {@code margin}. Below 0, that includes all that it just meets. */
    void addBroken(double[][] schedule, double margin);
}
