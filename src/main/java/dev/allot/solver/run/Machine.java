package dev.allot.solver.run;

/**
 * The threads of a run.
 *
 * @param interruption throws if the run must stop; only the run's own thread may call it
 */
public record Machine(ParallelLoops loops, Runnable interruption) {
    public void over(int items, boolean worthSharing, ParallelLoops.Part work) {
        if (worthSharing) {
            loops.share(items, work);
        } else {
            work.run(0, 0, items);
        }
    }
}
