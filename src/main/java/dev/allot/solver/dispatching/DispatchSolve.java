package dev.allot.solver.dispatching;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Plan;
import dev.allot.dispatch.Switching;
import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Text;
import dev.allot.solver.decisions.DecisionSearch;
import dev.allot.solver.interior.InteriorPoint;
import dev.allot.solver.plans.BestPlan;
import dev.allot.solver.plans.Guess;
import dev.allot.solver.plans.Magnitude;
import dev.allot.solver.plans.MeritOrder;
import dev.allot.solver.run.Machine;
import dev.allot.solver.run.Tolerance;
import dev.allot.solver.run.Verdict;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.vertex.Aim;
import dev.allot.solver.vertex.Explanation;
import dev.allot.solver.vertex.VertexSolve;
import dev.allot.transmission.Outages;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a dispatch one step at a time. Pivots from the merit order are quickest where few limits bind and costs are
 * linear. Otherwise interior-point iterations come first, and pivots only take their result to a vertex.
 */
public final class DispatchSolve {
    /** With more lines near their limits in one period, the interior point's sparse system beats the pivots. */
    private static final int MOST_PIVOTED_LINES = 150;

    /** With more binding lines, rounding leaves some a little off, and shares that are held cannot make up for it. */
    private static final int MOST_PINNED_LINES = 50;

    private final Dispatch dispatch;
    private final Tolerance tolerance;
    private final Machine machine;
    private final BestPlan best;
    private final double scale;
    private final MeritOrder order;
    private final List<Notice> notices = new ArrayList<>();

    private Runnable next = this::begin;
    private @Nullable InteriorPoint interior;
    private @Nullable Verdict verdict;

    /** An exact interior point, for a second crossover in which the shares with smooth costs may move too. */
    private @Nullable Guess exact;

    private boolean mayUseInterior;
    private boolean hasTriedMeritOrder;

    public DispatchSolve(Dispatch dispatch, Tolerance tolerance, Machine machine) {
        this.dispatch = dispatch;
        this.tolerance = tolerance;
        this.machine = machine;
        best = new BestPlan(dispatch);
        scale = Magnitude.of(dispatch);
        order = new MeritOrder(dispatch, scale);
        mayUseInterior = InteriorPoint.suits(dispatch);
    }

    /** Tries the plans that take no iterations: the merit order's, and one that the caller has. */
    public void tryAtOnce(Constraint.@Nullable Answer known) {
        hasTriedMeritOrder = true;
        if (dispatch.hasTransfers()
                || dispatch.constraint(Outages.class)
                        .isPresent()) { // The merit order knows no links, and checking outages is too slow for a guess.
            return;
        }

        boolean switches = dispatch.constraint(Switching.class).isPresent();

        double[][] prices = order.prices();
        best.offerBound(order.bound(prices));
        if (!switches) {
            best.offer(Plan.of(dispatch, order.schedule(), prices, List.of()), false);
        }
        if (known != null
                && known.shares().length == dispatch.periods()
                && switches == known.arrays().containsKey(Switching.DECISIONS)) {
            best.offer(Plan.of(dispatch, known.shares(), prices, List.of(), known.arrays()), false);
        }
    }

    public void step() {
        next.run();
    }

    private void begin() {
        if (dispatch.constraint(Switching.class).isPresent()) {
            decide();
        } else if (mayUseInterior && (hasSmoothCosts() || overloadsManyLines())) {
            beginInterior();
        } else {
            pivot(fromMeritOrder(), Attempt.FIRST);
        }
    }

    private boolean hasSmoothCosts() {
        return IntStream.range(0, dispatch.agents().size())
                .mapToObj(dispatch.agents()::cost)
                .anyMatch(cost ->
                        !(cost instanceof PiecewiseLinear || (cost instanceof Quadratic line && line.a() == 0)));
    }

    private boolean overloadsManyLines() {
        Grid grid = dispatch.grid();
        if (grid == null || dispatch.periods() > 1) {
            return false;
        }
        double[] flows = new double[grid.lines().size()];
        grid.powerFlow().flows(dispatch.injections(0, order.schedule()[0]), flows);
        return IntStream.range(0, flows.length)
                        .filter(k -> grid.lines().get(k).overload(flows[k]) > 0)
                        .count()
                > MOST_PIVOTED_LINES;
    }

    /** How a solve by pivots was started. Each that fails leads to the next. */
    private enum Attempt {
        CROSSOVER,
        FIRST,
        LOOSE
    }

    private VertexSolve fromMeritOrder() {
        return vertex().from(order.prices());
    }

    private VertexSolve vertex() {
        return new VertexSolve(dispatch, Aim.COST, scale, machine.interruption());
    }

    private void beginInterior() {
        mayUseInterior = false;
        iterate(new InteriorPoint(dispatch, scale, machine));
    }

    private void iterate(InteriorPoint method) {
        interior = method;
        InteriorPoint.State state = method.step();
        if (state == InteriorPoint.State.GOING) {
            next = () -> iterate(method);
            return;
        }
        interior = null;
        if (state == InteriorPoint.State.FAILED) {
            next = () -> pivot(fromMeritOrder(), Attempt.FIRST);
            return;
        }
        Guess guess = method.iterate();
        best.offerBound(method.bound() * dispatch.horizon().hours());
        best.offer(guess.plan(), state == InteriorPoint.State.EXACT);
        exact = state == InteriorPoint.State.EXACT && hasSmoothCosts() ? guess : null;
        next = exact != null && guess.plan().tolls().size() > MOST_PINNED_LINES
                ? () -> crossOverFinely(guess)
                : () -> pivot(vertex().from(guess, state == InteriorPoint.State.EXACT), Attempt.CROSSOVER);
    }

    private void crossOverFinely(Guess guess) {
        exact = null;
        pivot(vertex().finely().from(guess, false), Attempt.CROSSOVER);
    }

    private void pivot(VertexSolve solve, Attempt attempt) {
        Simplex.Status status = solve.advance();
        next = () -> pivot(solve, attempt);
        if (status == Simplex.Status.GOING) {
            if (!hasTriedMeritOrder) {
                tryAtOnce(null);
            }
            if (mayUseInterior && solve.mostLines() > MOST_PIVOTED_LINES) {
                next = this::beginInterior;
            }
        } else if (status == Simplex.Status.OPTIMAL) {
            conclude(solve, attempt);
        } else if (status == Simplex.Status.UNBOUNDED) {
            notices.add(
                    Notice.Code.UNBOUNDED.of(
                            "The cost seems to fall without end, as agents without bounds trade ever more. Give them a min and a max."));
            verdict = best.plan() == null ? Verdict.DIVERGED : Verdict.EXHAUSTED;
        } else if (solve.hasFixedDirections() && attempt != Attempt.CROSSOVER) {
            decide();
        } else {
            retry(attempt);
        }
    }

    private void conclude(VertexSolve solve, Attempt attempt) {
        if (solve.chargesAndDischarges()) {
            best.offerBound(solve.bound());
            solve.fixDirections();
            return;
        }
        VertexSolve.Priced optimum = solve.price();
        if (optimum == null) {
            retry(attempt);
            return;
        }
        best.offerBound(optimum.bound());
        boolean isSafe = best.offer(optimum.plan(), true);
        if (isSafe && best.plan() != null && best.gap() <= Math.max(tolerance.value(), BestPlan.NO_GAP)) {
            notices.addAll(optimum.notices());
            finish();
        } else if (solve.hasTooManyLines()) {
            notices.add(
                    Notice.Code.TOO_MANY_LINES.of(
                            "More lines bind than the method has room for, over all periods together. Split the schedule, or use longer periods."));
            verdict = Verdict.EXHAUSTED;
        } else if (solve.hasFixedDirections()) {
            decide();
        } else {
            retry(attempt);
        }
    }

    private void decide() {
        Plan known = best.plan();
        next = () -> search(new DecisionSearch(
                dispatch,
                known == null
                                || dispatch.constraint(Switching.class).isPresent()
                                || !known.more().containsKey(Plan.ON_VERTEX)
                        ? order.prices()
                        : known.islandPrices(),
                tolerance.value(),
                best,
                machine));
    }

    private void search(DecisionSearch search) {
        search.step();
        next = () -> search(search);
        notices.clear();
        notices.addAll(search.notices());
        if (search.verdict() == Verdict.INFEASIBLE) {
            verdict = Verdict.INFEASIBLE;
        } else if (search.verdict() != null) {
            finish();
        }
    }

    private void retry(Attempt failed) {
        next = () -> {
            List<Notice> causes = failed == Attempt.FIRST && best.plan() == null
                    ? Explanation.of(dispatch, scale, machine.interruption())
                    : List.of();
            if (!causes.isEmpty()) {
                notices.addAll(causes);
                verdict = Verdict.INFEASIBLE;
            } else if (failed == Attempt.CROSSOVER && exact != null) {
                crossOverFinely(exact);
            } else if (failed == Attempt.CROSSOVER) {
                pivot(fromMeritOrder(), Attempt.FIRST);
            } else if (mayUseInterior) {
                beginInterior();
            } else if (failed == Attempt.FIRST) {
                pivot(fromMeritOrder().loosely(), Attempt.LOOSE);
            } else {
                finish();
            }
        };
    }

    private void finish() {
        if (best.plan() == null) {
            notices.add(
                    Notice.Code.NO_SAFE_POINT.of(
                            "The method found no safe point, and could not prove that there is none. The job may be on the very edge of its limits; loosen them a little, or use units that keep the numbers closer in size."));
        } else if (best.gap() > tolerance.value()) {
            notices.add(Notice.Code.GAP_OPEN.of(
                    "The schedule is safe, but double precision proves a gap of only " + Text.roughly(best.gap())
                            + ". Raise the tolerance, or use units that keep the numbers closer in size."));
        }
        verdict = best.plan() != null && best.gap() <= tolerance.value() ? Verdict.CONVERGED : Verdict.EXHAUSTED;
    }

    /** The best so far, the present interior point included. */
    public BestPlan best() {
        if (interior != null && interior.maybeSafe()) {
            best.offerBound(interior.bound() * dispatch.horizon().hours());
            best.offer(interior.iterate().plan(), false);
        }
        return best;
    }

    /** Null while it goes on. */
    public @Nullable Verdict verdict() {
        return verdict;
    }

    public List<Notice> notices() {
        return notices;
    }
}
