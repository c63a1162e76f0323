package dev.allot.solver;

import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.solver.run.RunState;
import dev.allot.solver.run.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The solving of one kind of task, as {@link Run} drives it. Internal: public only for use within Allot. */
public interface Engine {
    /** The snapshot of iteration 0; null if finding a safe point takes iterations. */
    @Nullable
    Snapshot first();

    /** Takes an answer that may be safe, before {@link #first}. */
    default void suggest(Constraint.Answer answer) {}

    /** If so it is assessed after each, and its state cannot be saved. */
    default boolean takesFewLongSteps() {
        return false;
    }

    /** Whether there is nothing to decide, so that the first snapshot is the answer. */
    default boolean isTrivial() {
        return false;
    }

    /** Makes the iteration with this number, counted from 0. */
    void step(long iteration);

    /** Why the run is over before its first iteration, if it is. */
    default @Nullable Verdict assessStart() {
        return null;
    }

    /** Takes stock after some iterations, and says why the run is over, if it is. */
    @Nullable
    Verdict assess(long iterations);

    /** Whether it has found a plan that should be stored at once. */
    default boolean hasBetterPlan() {
        return false;
    }

    /** The best as of the last assessment; null if nothing safe is known yet, or nothing new. */
    @Nullable
    Snapshot snapshot(long iterations);

    /** What the user should know before the first iteration. */
    default List<Notice> startNotices() {
        return List.of();
    }

    /** What the user should know about a run that ended this way, or without a verdict at a limit. */
    List<Notice> endNotices(@Nullable Verdict verdict);

    /** Goes on from a stored snapshot, having lost all else. */
    void continueFrom(Snapshot stored);

    default void exchange(RunState saved) {}
}
