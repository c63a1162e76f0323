package dev.allot.solver;

/** Decides which iterations are kept as snapshots, within a budget of bytes. */
final class SnapshotSchedule {
    /** What a stored snapshot takes besides its vectors. */
    private static final int ROW_BYTES = 128;

    /** By default each snapshot is this fraction further on than the last: even steps on a logarithmic axis. */
    private static final double GROWTH = 0.25;

    private static final double SECONDS_APART = 1;

    private final Task task;
    private final long capacity;
    private long taken = 1;
    private long lastIteration;
    private double lastSeconds;
    private boolean widened;

    SnapshotSchedule(Task task, long budgetBytes) {
        this.task = task;

        capacity = budgetBytes / (ROW_BYTES + Double.BYTES * task.snapshotNumbers());
    }

    /** Whether a fixed spacing needs this iteration assessed. */
    boolean isOnGrid(long iteration) {
        return task.snapshotEvery() > 0 && iteration % task.snapshotEvery() == 0;
    }

    /** Whether to keep an assessed iteration. */
    boolean isDue(long iteration, double seconds, boolean isUrgent) {
        boolean due = task.snapshotEvery() > 0
                ? isOnGrid(iteration)
                : (double) iteration >= (1 + GROWTH) * (double) lastIteration || seconds - lastSeconds >= SECONDS_APART;
        if (!due && !isUrgent) {
            return false;
        }
        if (!isAffordable(iteration, seconds)) {
            widened = true;
            return false;
        }
        return true;
    }

    void count(long iteration, double seconds) {
        continueFrom(taken + 1, iteration, seconds);
    }

    /** Half the budget is spent freely. The rest is spread over the way to whichever limit comes first. */
    private boolean isAffordable(long iteration, double seconds) {
        if (taken < capacity / 2) {
            return true;
        }
        double slots = (double) (capacity - taken);
        return slots > 1
                && ((double) (iteration - lastIteration)
                                >= (double) (task.stop().maxIterations() - lastIteration) / slots
                        || seconds - lastSeconds >= (task.stop().timeLimitSeconds() - lastSeconds) / slots);
    }

    /** Whether the budget has made it leave out a snapshot. */
    boolean isWidened() {
        return widened;
    }

    void continueFrom(long snapshots, long iteration, double seconds) {
        taken = snapshots;
        lastIteration = iteration;
        lastSeconds = seconds;
    }
}
