package dev.allot.solver.vertex;

import dev.allot.solver.simplex.Simplex;

/** Limits of which few bind. Each gets a row only once a schedule reaches it. */
interface LazyRows {
    /** Adds rows for limits that the schedule exceeds by more than {@code margin}. Below 0, that includes all that it just meets. */
    void addBroken(Simplex simplex, double[][] schedule, double margin);
}
