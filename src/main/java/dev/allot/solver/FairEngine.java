package dev.allot.solver;

import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.Constraint;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.sharing.SharingConstraint;
import dev.allot.solver.fair.DominantShares;
import dev.allot.solver.fair.TierDivider;
import dev.allot.solver.run.Verdict;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves {@link FairShares}. Its one snapshot is the answer, which it makes at once unless that takes long. */
final class FairEngine implements Engine {
    /** The events or steps that the first snapshot may take. A longer job is left to its first iteration, which can be stopped. */
    private static final long WORK_AT_ONCE = 3_000_000;

    private final FairShares job;
    private final Runnable interruption;
    private @Nullable Snapshot answer;
    private boolean hasTried;
    private long work;

    static final class Type implements EngineType {
        @Override
        public boolean serves(Method method) {
            return method == Method.EXACT;
        }

        @Override
        public boolean keeps(Constraint constraint) {
            return constraint instanceof SharingConstraint || constraint instanceof FairnessConstraint;
        }

        @Override
        public Engine start(Task task, Resources resources, Runnable interruption, @Nullable Snapshot stored) {
            return new FairEngine((FairShares) task.model(), interruption, stored);
        }
    }

    private FairEngine(FairShares job, Runnable interruption, @Nullable Snapshot stored) {
        this.job = job;
        this.interruption = interruption;
        answer = stored;
    }

    @Override
    public @Nullable Snapshot first() {
        if (answer == null && !hasTried) {
            hasTried = true;
            try {
                answer = solve(0, () -> {
                    if (++work > WORK_AT_ONCE) {
                        throw new CancellationException();
                    }
                });
            } catch (CancellationException takesLong) {
                return null;
            }
        }
        return answer;
    }

    /** The rule leaves no choice, so the answer is its own bound. */
    private Snapshot solve(long iteration, Runnable check) {
        if (!job.resources().isEmpty()) {
            return new Snapshot(iteration, DominantShares.of(job, check), 0, 0, 0, 0, null);
        }
        TierDivider divider = new TierDivider(job);
        double cost = job.agents().totalCost(divider.shares());
        if (!Double.isFinite(cost)) {
            throw InvalidInputException.wrong(
                    "/agents", "the costs are too large for double precision; use larger units, or tighter bounds");
        }
        return new Snapshot(iteration, divider.shares(), cost, cost, divider.price(), 0, null);
    }

    @Override
    public @Nullable Verdict assessStart() {
        return first() == null ? null : Verdict.CONVERGED;
    }

    @Override
    public void step(long iteration) {
        answer = solve(iteration + 1, () -> {
            if (++work % 1024 == 0) {
                interruption.run();
            }
        });
    }

    @Override
    public Verdict assess(long iterations) {
        return Verdict.CONVERGED;
    }

    @Override
    public @Nullable Snapshot snapshot(long iterations) {
        return answer;
    }

    @Override
    public List<Notice> startNotices() {
        Snapshot known = answer;
        int[] scaled = known == null
                ? new int[0]
                : IntStream.range(0, job.agents().size())
                        .filter(i -> known.allocation()[i] < job.low(i) * (1 - FairShares.ROUNDING))
                        .toArray();
        return scaled.length == 0
                ? List.of()
                : List.of(Notice.Code.MINIMA_SCALED.of(
                        "The minima exceed what there is, so it was divided in proportion to them. Below their min are "
                                + Text.someQuoted(job.agents().ids(scaled)) + ".",
                        job.agents().ids(scaled)));
    }

    @Override
    public List<Notice> endNotices(@Nullable Verdict verdict) {
        return answer != null
                ? List.of()
                : List.of(Notice.Code.NO_SAFE_POINT.of(
                        "The job ended before all tasks were placed. Give it more time, or a larger step."));
    }

    @Override
    public void continueFrom(Snapshot stored) {
        answer = stored;
    }
}
