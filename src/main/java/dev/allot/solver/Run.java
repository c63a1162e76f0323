package dev.allot.solver;

import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.solver.run.RunState;
import dev.allot.solver.run.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One solve of a task, which can be watched, paused, saved, continued and cancelled.
 *
 * <p><b>Threading.</b> One thread at a time may use a run. Its callbacks are made on that thread, so another thread
 * cancels by setting a flag that {@code wishes} reads. A large run borrows helper threads if its {@link Resources} allow.
 *
 * <p><b>Results and failures</b> are as for {@link Solver}.
 */
public final class Run {
    /** Settling and certifying cost about as much as an iteration, so they are done only this many apart. */
    private static final int ASSESSMENT_SPACING = 10;

    private static final int EARLY_ASSESSMENT_SPACING = 4;

    /** What the caller wants of a run, asked before every iteration. */
    public enum Signal {
        GO,
        /** Honoured at the next assessment, a few iterations later. */
        PAUSE,
        CANCEL
    }

    private final Task task;
    private final Resources resources;
    private long clockStart;
    private boolean isPaused;
    private boolean askedForFirst;
    private final Engine engine;
    private final SnapshotSchedule schedule;

    private @Nullable Snapshot latest;
    private Supplier<Signal> signal = () -> Signal.GO;
    private boolean keepsSnapshots = true;
    private long iteration;
    private double secondsBefore;

    /** Prepares snapshot 0, if the method has one; the network is not built until the run proceeds. */
    public Run(Task task, Resources resources) {
        this(task, resources, null);
    }

    private Run(Task task, Resources resources, @Nullable Snapshot stored) {
        this.task = task;
        this.resources = resources;
        clockStart = resources.nanoTime().getAsLong();
        engine = Engines.of(task).start(task, resources, this::interruptIfDue, stored);
        schedule = new SnapshotSchedule(task, resources.snapshotBytes());
        latest = stored;
    }

    /**
     * Goes on with a run of which {@code last} is the latest snapshot, or null if it has none yet.
     *
     * @param snapshots how many it has had
     * @param seconds how long it has been solving
     * @param saved from {@link #save()}, to go on exactly as if it had not paused; null to start over from the snapshot
     */
    public static Run resume(
            Task task,
            Resources resources,
            @Nullable Snapshot last,
            long snapshots,
            double seconds,
            byte @Nullable [] saved) {
        Run run = new Run(task, resources, last);
        run.secondsBefore = seconds;
        run.schedule.continueFrom(snapshots, last == null ? 0 : last.iteration(), seconds);
        boolean restored = saved != null && run.isResumable() && RunState.restore(saved, run::exchange);
        if (!restored && last != null && last.iteration() > 0) {
            run.iteration = last.iteration();
            run.engine.continueFrom(last);
        }
        return run;
    }

    /**
     * The latest snapshot that was handed out; at first that of iteration 0.
     *
     * @throws java.util.NoSuchElementException if {@code interior-point} has not found a safe point yet
     */
    public Snapshot latest() {
        return latestIfAny().orElseThrow();
    }

    public Optional<Snapshot> latestIfAny() {
        if (latest == null && !askedForFirst && iteration == 0) {
            askedForFirst = true;
            latest = engine.first();
            check(latest);
        }
        return Optional.ofNullable(latest);
    }

    /** Offers an answer for the first snapshot, such as that of a similar job. It is used only if it is safe. */
    public void suggest(Constraint.Answer answer) {
        engine.suggest(answer);
    }

    /** Whether {@link #save()} keeps all that it knows. If not, only this object can go on after a pause without loss. */
    public boolean isResumable() {
        return !engine.takesFewLongSteps();
    }

    /** What the user should know so far; the outcome may add to it. */
    public List<Notice> notices() {
        List<Notice> notices = new ArrayList<>(engine.startNotices());
        if (schedule.isWidened()) {
            notices.add(Notice.Code.SNAPSHOTS_THINNED.of(
                    "Snapshots were spaced more widely to stay within the storage budget for one job."));
        }
        return notices;
    }

    /** The texts of the {@link #notices()}. */
    public List<String> warnings() {
        return Notice.texts(notices());
    }

    /** Runs to the end, making no snapshot but the last. */
    public Outcome finish() {
        keepsSnapshots = false;
        return finish(snapshot -> {});
    }

    /** Runs to the end, handing over each snapshot after the first. */
    public Outcome finish(Consumer<Snapshot> snapshots) {
        return proceed(snapshots, () -> Signal.GO).orElseThrow();
    }

    /** Runs until it ends or is paused, which gives no outcome, handing over each snapshot after the first. */
    public Optional<Outcome> proceed(Consumer<Snapshot> snapshots, Supplier<Signal> wishes) {
        signal = wishes;
        if (isPaused) {
            isPaused = false;
            clockStart = resources.nanoTime().getAsLong();
        }
        if (engine.isTrivial()) {
            return Optional.of(outcome(StopReason.CONVERGED, engine.startNotices()));
        }
        long assessed = iteration;
        Verdict verdict = engine.assessStart();
        StopReason reason = verdict == null ? null : StopReason.of(verdict);
        while (reason == null) {
            reason = iteration >= task.stop().maxIterations() ? StopReason.ITERATION_LIMIT : step();
            if (reason != null ? assessed < iteration : isAssessed(iteration)) {
                assessed = iteration;
                verdict = engine.assess(iteration);
                reason = verdict != null ? StopReason.of(verdict) : reason;
            }
            if (reason == null && assessed == iteration) {
                if (keepsSnapshots
                        && iteration < task.stop().maxIterations()
                        && schedule.isDue(iteration, seconds(), engine.hasBetterPlan())) {
                    handOver(snapshots);
                }
                if (signal.get() == Signal.PAUSE) {
                    if (!isResumable()) {
                        secondsBefore = seconds();
                        isPaused = true;
                    }
                    return Optional.empty();
                }
            }
        }
        handOver(snapshots);
        return Optional.of(outcome(
                reason,
                Stream.concat(notices().stream(), engine.endNotices(verdict).stream())
                        .toList()));
    }

    private void handOver(Consumer<Snapshot> snapshots) {
        Snapshot best = engine.snapshot(iteration);
        if (best != null && best.iteration() > (latest == null ? 0 : latest.iteration())) {
            check(best);
            latest = best;
            schedule.count(iteration, seconds());
            snapshots.accept(best);
        }
    }

    /** No snapshot leaves that breaks a constraint. For a plain problem, the engine has just checked the one there is. */
    private void check(@Nullable Snapshot snapshot) {
        String breach = snapshot == null || task.model().plain() != null
                ? null
                : task.model().breach(snapshot.answer());
        if (breach != null) {
            throw new IllegalStateException("The answer breaks " + breach);
        }
    }

    private Outcome outcome(StopReason reason, List<Notice> notices) {
        return new Outcome(
                reason,
                latestIfAny().orElse(null),
                Notice.texts(notices),
                notices,
                task.model().agents().ids());
    }

    /** Makes one iteration, unless there is a reason not to. */
    private @Nullable StopReason step() {
        try {
            interruptIfDue();
            engine.step(iteration);
            iteration++;
            return null;
        } catch (Interruption interruption) {
            return interruption.reason;
        }
    }

    private void interruptIfDue() {
        if (signal.get() == Signal.CANCEL) {
            throw new Interruption(StopReason.CANCELLED);
        }
        if (seconds() >= task.stop().timeLimitSeconds()) {
            throw new Interruption(StopReason.TIME_LIMIT);
        }
    }

    /** Depends on the iteration alone, never on the clock, so that a seed always gives the same result. */
    private boolean isAssessed(long count) {
        long spacing = count <= 2 ? 1 : count < 100 ? EARLY_ASSESSMENT_SPACING : ASSESSMENT_SPACING;
        return engine.takesFewLongSteps() || count % spacing == 0 || schedule.isOnGrid(count);
    }

    /** The time spent solving, over all parts of a resumed run. */
    public double seconds() {
        return isPaused
                ? secondsBefore
                : secondsBefore + (double) (resources.nanoTime().getAsLong() - clockStart) / 1e9;
    }

    public long iteration() {
        return iteration;
    }

    /** All that a paused run knows. A version that cannot read it goes on from the last snapshot instead. */
    public byte[] save() {
        return RunState.save(this::exchange);
    }

    private void exchange(RunState saved) {
        iteration = saved.exchange(iteration);
        engine.exchange(saved);
    }

    /** Unwinds from the middle of an iteration that has changed nothing yet. */
    private static final class Interruption extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final StopReason reason;

        Interruption(StopReason reason) {
            super(null, null, false, false);
            this.reason = reason;
        }
    }
}
