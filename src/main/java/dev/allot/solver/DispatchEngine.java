package dev.allot.solver;

import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.LineLimits;
import dev.allot.dispatch.PeriodValues;
import dev.allot.dispatch.Periods;
import dev.allot.dispatch.Plan;
import dev.allot.dispatch.Ramps;
import dev.allot.dispatch.Stores;
import dev.allot.dispatch.Switching;
import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.sharing.SharingConstraint;
import dev.allot.solver.decisions.DecisionSearch;
import dev.allot.solver.dispatching.DispatchSolve;
import dev.allot.solver.interior.InteriorFootprint;
import dev.allot.solver.interior.InteriorPoint;
import dev.allot.solver.plans.BestPlan;
import dev.allot.solver.run.Machine;
import dev.allot.solver.run.ParallelLoops;
import dev.allot.solver.run.Tolerance;
import dev.allot.solver.run.Verdict;
import dev.allot.solver.vertex.VertexSolve;
import dev.allot.transmission.Links;
import dev.allot.transmission.Outages;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a {@link DispatchSolve}. */
final class DispatchEngine implements Engine {
    private final DispatchSolve method;
    private Constraint.@Nullable Answer suggested;
    private final boolean decides;
    private long changesShown = -1;
    private double costShown = Double.POSITIVE_INFINITY;

    static final class Type implements EngineType {
        private static final Set<Class<?>> KEPT = Set.of(
                Periods.class,
                Ramps.class,
                PeriodValues.class,
                Stores.class,
                LineLimits.class,
                Links.class,
                Outages.class,
                Commitments.class,
                Reserves.class,
                SharingConstraint.Placement.class);

        @Override
        public boolean serves(Method method) {
            return method == Method.INTERIOR_POINT;
        }

        @Override
        public boolean keeps(Constraint constraint) {
            return KEPT.contains(constraint.getClass());
        }

        @Override
        public Engine start(Task task, Resources resources, Runnable interruption, @Nullable Snapshot stored) {
            DispatchEngine engine = new DispatchEngine(task, resources.threads(), interruption);
            if (stored != null) {
                engine.continueFrom(stored);
            }
            return engine;
        }

        @Override
        public long bytes(Task task) {
            Dispatch dispatch = Dispatch.from(task.model());
            boolean decides = dispatch.constraint(Switching.class).isPresent()
                    || dispatch.constraint(Stores.class).isPresent();
            return Math.max(
                            VertexSolve.bytes(dispatch),
                            InteriorPoint.suits(dispatch) ? InteriorFootprint.bytes(dispatch) : 0)
                    + (decides ? DecisionSearch.bytes(dispatch) : 0);
        }

        @Override
        public long snapshotNumbers(Task task) {
            Dispatch dispatch = Dispatch.from(task.model());
            long agents = dispatch.agents().size();
            return agents
                    + dispatch.periods()
                            * ((dispatch.constraint(Switching.class).isPresent() ? 2 : 1) * agents
                                    + 1
                                    + dispatch.islandCount());
        }
    }

    DispatchEngine(Task task, IntSupplier threads, Runnable interruption) {
        decides = task.model().constraint(Switching.class).isPresent();
        method = new DispatchSolve(
                Dispatch.from(task.model()),
                new Tolerance(task.stop().tolerance()),
                new Machine(new ParallelLoops(threads), interruption));
    }

    @Override
    public void suggest(Constraint.Answer answer) {
        suggested = answer;
    }

    @Override
    public @Nullable Snapshot first() {
        method.tryAtOnce(suggested);
        return snapshot(0);
    }

    @Override
    public boolean takesFewLongSteps() {
        return true;
    }

    @Override
    public void step(long iteration) {
        method.step();
    }

    @Override
    public @Nullable Verdict assess(long iterations) {
        return method.verdict();
    }

    @Override
    public boolean hasBetterPlan() {
        return decides && method.best().plan() != null && method.best().cost() < costShown;
    }

    @Override
    public @Nullable Snapshot snapshot(long iterations) {
        BestPlan best = method.best();
        Plan plan = best.plan();
        if (plan == null || best.changes() == changesShown) {
            return null;
        }
        changesShown = best.changes();
        costShown = best.cost();
        return new Snapshot(
                iterations,
                plan.schedule()[0].clone(),
                best.cost(),
                best.lowerBound(),
                plan.prices()[0],
                best.gap(),
                null,
                best.isExact(),
                plan,
                plan.more());
    }

    @Override
    public List<Notice> endNotices(@Nullable Verdict verdict) {
        return verdict == null && method.best().plan() == null
                ? List.of(
                        Notice.Code.NO_SAFE_POINT.of(
                                "The job ended before a safe point was found, so it has no snapshot. Give it more time or iterations."))
                : method.notices();
    }

    @Override
    public void continueFrom(Snapshot stored) {
        method.best().continueFrom(Plan.in(stored.answer()), stored.cost(), stored.lowerBound());
        changesShown = method.best().changes();
    }
}
