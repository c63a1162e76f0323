package dev.allot.solver;

import dev.allot.problem.Problem;
import java.util.function.Consumer;

/** Solves a task on the calling thread. {@link Run} gives finer control. */
public final class Solver {
    private Solver() {}

    public static Outcome solve(Problem problem) {
        return solve(Task.of(problem));
    }

    public static Outcome solve(Task task) {
        return new Run(task, Resources.DEFAULT).finish();
    }

    /** Hands every snapshot to {@code snapshots}, from iteration 0 to the last. */
    public static Outcome solve(Task task, Consumer<Snapshot> snapshots) {
        Run run = new Run(task, Resources.DEFAULT);
        snapshots.accept(run.latest());
        return run.finish(snapshots);
    }
}
