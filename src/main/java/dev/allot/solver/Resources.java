package dev.allot.solver;

import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * What a run may use.
 *
 * @param snapshotBytes the size of all its snapshots together; the first and the last are taken regardless
 * @param threads how many threads a large run may use now; it is asked throughout, and never changes the result
 * @param nanoTime the clock for the time limit
 */
public record Resources(long snapshotBytes, IntSupplier threads, LongSupplier nanoTime) {
    public static final Resources DEFAULT = new Resources(Long.MAX_VALUE, () -> 1, System::nanoTime);

    public Resources withSnapshotBytes(long bytes) {
        return new Resources(bytes, threads, nanoTime);
    }

    public Resources withThreads(IntSupplier count) {
        return new Resources(snapshotBytes, count, nanoTime);
    }

    public Resources withClock(LongSupplier clock) {
        return new Resources(snapshotBytes, threads, clock);
    }
}
