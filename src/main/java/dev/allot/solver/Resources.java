package dev.allot.solver;

import java.util.function.LongSupplier;

/**
 * What a run may use.
 *
 * @param snapshotBytes the size of all its snapshots together; the first and the last are taken regardless
 * @param nanoTime the clock for the time limit
 */
public record Resources(long snapshotBytes, LongSupplier nanoTime) {
    public static final Resources DEFAULT = new Resources(Long.MAX_VALUE, System::nanoTime);

    public Resources withSnapshotBytes(long bytes) {
        return new Resources(bytes, nanoTime);
    }

    public Resources withClock(LongSupplier clock) {
        return new Resources(snapshotBytes, clock);
    }
}
