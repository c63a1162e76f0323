package dev.allot.solver;

import dev.allot.problem.Constraint;
import org.jspecify.annotations.Nullable;

/** A way to solve jobs, and the constraints that it keeps. {@link Engines} lists them. */
public interface EngineType {
    boolean serves(Method method);

    boolean keeps(Constraint constraint);

    /**
     * Prepares a run.
     *
     * @param interruption throws if the run must stop
     * @param stored the run's latest snapshot, if it is being resumed
     */
    Engine start(Task task, Resources resources, Runnable interruption, @Nullable Snapshot stored);

    /** The heap that solving takes beyond the task itself, on the high side. */
    default long bytes(Task task) {
        // A method's vectors, the snapshots on their way to the database, and the saved state of a paused run.
        int agents = task.model().agents().size();
        double links = task.algorithm().method().usesNetwork()
                ? task.network().topology().expectedLinks(agents)
                : 0;
        return 120L * agents + (long) (80 * links);
    }

    /** How many numbers a snapshot holds, about. */
    default long snapshotNumbers(Task task) {
        return (task.algorithm().method().isPublished() ? 2L : 1L)
                * task.model().agents().size();
    }
}
