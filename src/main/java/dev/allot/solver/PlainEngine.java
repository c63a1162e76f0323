package dev.allot.solver;

import dev.allot.dispatch.Ramps;
import dev.allot.problem.Constraint;
import dev.allot.problem.Curve;
import dev.allot.problem.Notice;
import dev.allot.problem.Problem;
import dev.allot.sharing.Division;
import dev.allot.sharing.SharingConstraint;
import dev.allot.solver.exact.ExactMethod;
import dev.allot.solver.exact.Optimum;
import dev.allot.solver.feasible.ProportionalSplit;
import dev.allot.solver.guarded.GuardedSignum;
import dev.allot.solver.guarded.Tuning;
import dev.allot.solver.published.BoundPenalty;
import dev.allot.solver.published.PenalizedProblem;
import dev.allot.solver.published.PublishedMethod;
import dev.allot.solver.run.Dynamics;
import dev.allot.solver.run.Incumbent;
import dev.allot.solver.run.ParallelLoops;
import dev.allot.solver.run.RunState;
import dev.allot.solver.run.Tolerance;
import dev.allot.solver.run.Verdict;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Solves a problem of one total and bounds, by the method that its task names. */
final class PlainEngine implements Engine {
    private final Task task;
    private final Problem problem;
    private final Tolerance tolerance;
    private final IntSupplier threads;
    private final Runnable interruption;
    private final double[] start;
    private final double[] coldStart;
    private final Incumbent best;
    private final @Nullable PenalizedProblem penalized;
    private final List<Notice> startNotices;
    private @Nullable Dynamics dynamics;

    /** Ramps and a total mode become bounds and a total in the model's plain problem. */
    static final class Type implements EngineType {
        @Override
        public boolean serves(Method method) {
            return method != Method.INTERIOR_POINT;
        }

        @Override
        public boolean keeps(Constraint constraint) {
            return constraint instanceof Ramps || constraint instanceof SharingConstraint.Placement;
        }

        @Override
        public Engine start(Task task, Resources resources, Runnable interruption, @Nullable Snapshot stored) {
            return new PlainEngine(task, resources.threads(), interruption, stored);
        }
    }

    /** Builds no network yet. {@code interruption} throws if the run must stop. */
    PlainEngine(Task task, IntSupplier threads, Runnable interruption, @Nullable Snapshot stored) {
        this.task = task;
        this.threads = threads;
        this.interruption = interruption;
        problem = task.problem();
        tolerance = new Tolerance(task.stop().tolerance());
        coldStart = ProportionalSplit.coldStart(problem);
        start = Objects.requireNonNullElse(task.start().allocation(), coldStart);
        best = new Incumbent(problem, start, coldStart);
        best.offerPrice(Objects.requireNonNullElse(task.start().price(), Double.NaN));
        if (task.algorithm().polishes() && (stored == null ? tolerance.accepts(best.gap()) : stored.polished())) {
            Optimum.polish(problem, best);
        } else if (problem.size() == 1) {
            Optimum.find(problem, start, Double.NaN, () -> {}).offerTo(best);
        }
        penalized = task.algorithm().method().isPublished()
                ? penalize(task, start, stored == null ? null : stored.iterate())
                : null;
        startNotices = Stream.concat(
                        task.model() instanceof Division division ? division.scalings(start).stream() : Stream.of(),
                        penalized == null ? Stream.of() : penalized.assumptionNotices().stream())
                .toList();
    }

    private static PenalizedProblem penalize(Task task, double[] start, Snapshot.@Nullable Iterate known) {
        Penalty penalty = Objects.requireNonNullElse(task.algorithm().penalty(), Penalty.DEFAULT);
        return new PenalizedProblem(
                task.problem(),
                new BoundPenalty(
                        new PenaltyCurve(penalty),
                        penalty instanceof Penalty.Softplus soft
                                ? new BoundPenalty.Softplus(soft.sigma(), soft.rho())
                                : null),
                start,
                known == null
                        ? null
                        : new PenalizedProblem.Measured(known.state(), known.residual(), known.boundViolation()));
    }

    private Dynamics dynamics() {
        if (dynamics == null) {
            Algorithm algorithm = task.algorithm();
            if (penalized != null) {
                dynamics = new PublishedMethod(
                        penalized,
                        task.network(),
                        algorithm.method().update(algorithm),
                        tolerance,
                        start,
                        new ParallelLoops(threads));
            } else if (algorithm.method() == Method.EXACT) {
                dynamics = new ExactMethod(problem, tolerance, start, interruption);
            } else {
                Tuning tuning = new Tuning(
                        algorithm.get(Setting.ALPHA),
                        algorithm.get(Setting.BETA),
                        algorithm.settings().get(Setting.ETA),
                        algorithm.polishes());
                dynamics = new GuardedSignum(
                        problem,
                        task.network(),
                        tuning,
                        tolerance,
                        new GuardedSignum.Origin(start, task.start().price(), coldStart),
                        new ParallelLoops(threads));
            }
        }
        return dynamics;
    }

    @Override
    public Snapshot first() {
        return bestAt(0, penalized == null ? null : penalized.describe(start.clone()));
    }

    @Override
    public boolean isTrivial() {
        return problem.size() == 1;
    }

    @Override
    public void step(long iteration) {
        dynamics().step(iteration);
    }

    @Override
    public @Nullable Verdict assessStart() {
        return dynamics().assessStart(best);
    }

    @Override
    public @Nullable Verdict assess(long iterations) {
        return dynamics().assess(iterations, best);
    }

    @Override
    public Snapshot snapshot(long iterations) {
        return dynamics() instanceof PublishedMethod published
                ? bestAt(published.soundIteration(), published.soundState())
                : bestAt(iterations, null);
    }

    private Snapshot bestAt(long iteration, PenalizedProblem.@Nullable Measured raw) {
        return new Snapshot(
                iteration,
                best.checkedAllocation(),
                best.cost(),
                best.lowerBound(),
                best.price(),
                best.gap(),
                raw == null ? null : new Snapshot.Iterate(raw.state(), raw.residual(), raw.boundViolation()),
                best.isPolished());
    }

    @Override
    public List<Notice> startNotices() {
        return startNotices;
    }

    @Override
    public List<Notice> endNotices(@Nullable Verdict verdict) {
        return dynamics().notices(verdict, best);
    }

    @Override
    public void continueFrom(Snapshot stored) {
        best.continueFrom(stored.allocation(), stored.cost(), stored.lowerBound(), stored.price());
        if (dynamics() instanceof PublishedMethod published) {
            published.continueFrom(
                    stored.iteration(), Objects.requireNonNull(stored.iterate()).state());
        } else {
            dynamics().continueFrom(stored.iteration(), best);
        }
    }

    @Override
    public void exchange(RunState saved) {
        best.exchange(saved);
        dynamics().exchange(saved);
    }

    private record PenaltyCurve(Penalty penalty) implements Curve {
        @Override
        public double value(double u) {
            return penalty.value(u);
        }

        @Override
        public double slope(double u) {
            return penalty.slope(u);
        }

        @Override
        public double curvature(double u) {
            return penalty.curvature(u);
        }

        @Override
        public double farSlope(int direction) {
            return direction > 0 ? penalty.steepest() : 0;
        }
    }
}
