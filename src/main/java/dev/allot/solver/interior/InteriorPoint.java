package dev.allot.solver.interior;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Safety;
import dev.allot.grid.Grid;
import dev.allot.problem.Doubles;
import dev.allot.problem.Notice;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.solver.interior.program.Columns;
import dev.allot.solver.interior.program.DualBound;
import dev.allot.solver.interior.program.Goal;
import dev.allot.solver.interior.program.Machine;
import dev.allot.solver.interior.program.PredictorCorrector;
import dev.allot.solver.run.Tolerance;
import dev.allot.solver.run.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a dispatch, one iteration at a time. One descent is usually enough. Others follow  where missing bounds were
 * replaced too tightly, where a store would charge and discharge at once, and to explain an infeasible job.
 */
public final class InteriorPoint {

    private static final double BOX_GROWTH = 100;

    /** Shares this many times the totals, and still growing, are taken to grow for ever. */
    private static final double LARGEST_BOX = 1e13;

    /** A relative gap this small is what double precision leaves of an exact optimum. */
    private static final double NO_GAP = 1e-9;

    /** A dual bound is uncertain by this fraction of its terms. */
    private static final double BOUND_ROUNDING = 1e-13;

    /** A shortfall proves infeasibility only above this fraction of the totals, which rounding cannot reach. */
    private static final double LEAST_PROOF = 1e-11;

    private final Dispatch dispatch;
    private final Tolerance tolerance;
    private final Machine machine;
    private final BestPlan best;

    private final double scale;
    private final List<Notice> notices = new ArrayList<>();
    private final Columns columns;
    private Goal goal;
    private @Nullable Descent descent;
    private @Nullable Verdict verdict;
    private int restrictions;

    public InteriorPoint(Dispatch dispatch, Tolerance tolerance, Machine machine) {
        this.dispatch = dispatch;
        this.tolerance = tolerance;
        this.machine = machine;
        best = new BestPlan(dispatch);
        columns = new Columns(dispatch);
        scale = scale(dispatch);
        goal = new Goal(Goal.Aim.COST, scale, new byte[0][], false);
    }

    /** The size of what must be placed; where that is nothing, of what can be. */
    private static double scale(Dispatch dispatch) {
        double placed = 0;
        double bounds = 0;
        Grid grid = dispatch.grid();
        double loads = grid == null ? 0 : Sum.ofSizes(grid.powerFlow().loads());
        for (int t = 0; t < dispatch.periods(); t++) {
            double[] low = dispatch.reach().low(t);
            double[] high = dispatch.reach().high(t);
            double forced = 0;
            for (int i = 0; i < low.length; i++) {
                forced += Math.abs(Doubles.clip(0, low[i], high[i]));
                double range = high[i] - low[i];
                bounds = range > 0 && range < Double.POSITIVE_INFINITY && (bounds == 0 || range < bounds)
                        ? range
                        : bounds;
            }
            placed = Math.max(
                    placed,
                    Math.max(
                            forced,
                            Math.max(
                                    Math.abs(dispatch.horizon().totals()[t]),
                                    loads * Math.abs(dispatch.loadFactor(t)))));
        }
        return placed > 0 ? placed : bounds > 0 ? Math.min(bounds, 1) : 1;
    }

    public void step() {
        if (descent == null) {
            descent = new Descent(dispatch, columns, goal, machine);
        }
        Descent current = descent;
        Descent.State state = current.step();
        if (state == Descent.State.GOING) {
            return;
        }
        descent = null;
        if (state == Descent.State.TOO_MANY_LINES) {
            notices.add(
                    Notice.Code.TOO_MANY_LINES.of(
                            "More lines bind than the method has room for, over all periods together. Split the schedule, or use longer periods."));
            verdict = Verdict.EXHAUSTED;
        } else if (goal.aim() == Goal.Aim.COST) {
            afterCost(current.method, state);
        } else {
            afterDiagnosis(current.method, state);
        }
    }

    private void afterCost(PredictorCorrector method, Descent.State state) {
        if (state == Descent.State.STUCK || state == Descent.State.INFEASIBLE) {
            takeStock(method);
            if (best.hasSafePoint()) {
                retryOrFinish();
            } else {
                goal = goal.with(Goal.Aim.SHORTFALL);
            }
            return;
        }
        if (!goal.restrictsStorage()) {
            best.offerBound(method);
        }
        Safety.Breach breach = best.offer(method, state == Descent.State.EXACT);
        if (pressesOnBox(method)) {
            if (!widenBox()) {
                notices.add(
                        Notice.Code.UNBOUNDED.of(
                                "The cost seems to fall without end, as agents without bounds trade ever more. Give them a min and a max."));
                verdict = best.plan() == null ? Verdict.DIVERGED : Verdict.EXHAUSTED;
            }
        } else if (breach == Safety.Breach.LEVEL && restrictions < 2) {
            restrictStorage(method.schedule());
        } else if (best.plan() != null
                && state == Descent.State.EXACT
                && (goal.restrictsStorage() || best.gap() <= Math.max(tolerance.value(), NO_GAP))) {
            finish();
        } else {
            retryOrFinish();
        }
    }

    private static boolean pressesOnBox(PredictorCorrector method) {
        DualBound bound = method.bound();
        return method.pressesOnBox()
                && !(bound.withinBox() - bound.value() <= NO_GAP * method.worth() + BOUND_ROUNDING * bound.size());
    }

    private boolean widenBox() {
        goal = new Goal(Goal.Aim.COST, goal.scale() * BOX_GROWTH, goal.directions(), goal.careful());
        return goal.box() < LARGEST_BOX * scale;
    }

    /** Lets each store go only the way of its share: at first where it has one, then everywhere. */
    private void restrictStorage(double[][] schedule) {
        byte[][] directions = new byte[schedule.length][schedule[0].length];
        for (int t = 0; t < schedule.length; t++) {
            for (int i = 0; i < schedule[t].length; i++) {
                directions[t][i] = (byte) (schedule[t][i] < 0 ? -1 : schedule[t][i] > 0 || restrictions > 0 ? 1 : 0);
            }
        }
        restrictions++;
        goal = new Goal(Goal.Aim.COST, goal.scale(), directions, goal.careful());
    }

    private void afterDiagnosis(PredictorCorrector method, Descent.State state) {
        if (state == Descent.State.STUCK || state == Descent.State.INFEASIBLE) {
            retryOrFinish();
            return;
        }
        if (pressesOnBox(method) && !(method.bound().value() > 0.99 * method.cost())) {
            if (!widenBox()) {
                finish();
            }
            return;
        }
        Diagnosis diagnosis = new Diagnosis(dispatch, method.schedule());
        // Only the bound shows that nothing better exists.
        boolean proven = method.bound().value() > LEAST_PROOF * goal.scale();
        Optional<Notice> cause = !proven
                ? Optional.empty()
                : goal.aim() == Goal.Aim.SHORTFALL ? diagnosis.totals().or(diagnosis::levels) : diagnosis.lines();
        if (cause.isPresent()) {
            notices.add(cause.get());
            if (goal.restrictsStorage()) {
                notices.add(
                        Notice.Code.STORAGE_RESTRICTED.of(
                                "The limits could be met if stores charged and discharged at once. With the directions that were tried they cannot, though others might do."));
            }
            verdict = Verdict.INFEASIBLE;
        } else if (goal.aim() == Goal.Aim.SHORTFALL && dispatch.grid() != null) {
            goal = goal.with(Goal.Aim.OVERLOAD);
        } else {
            best.offer(method, false);
            retryOrFinish();
        }
    }

    /** A descent has failed on a job that may be feasible: perhaps by a short cut, perhaps because its artificial bounds were too tight. */
    private void retryOrFinish() {
        if (!goal.careful()) {
            goal = new Goal(Goal.Aim.COST, goal.scale(), goal.directions(), true);
        } else if (best.plan() != null || !exceedsBox() || !widenBox()) {
            finish();
        }
    }

    private boolean exceedsBox() {
        return IntStream.range(0, dispatch.periods())
                .anyMatch(t -> Sum.ofSizes(dispatch.reach().low(t))
                                + Sum.ofSizes(dispatch.reach().high(t))
                        > goal.box());
    }

    private void finish() {
        if (best.plan() == null) {
            notices.add(
                    Notice.Code.NO_SAFE_POINT.of(
                            "The method found no safe point, and could not prove that there is none. The job may be on the very edge of its limits; loosen them a little, or use units that keep the numbers closer in size."));
            verdict = Verdict.EXHAUSTED;
        } else if (best.gap() <= tolerance.value()) {
            verdict = Verdict.CONVERGED;
        } else {
            String gap = Text.roughly(best.gap());
            notices.add(
                    goal.restrictsStorage()
                            ? Notice.Code.STORAGE_RESTRICTED.of(
                                    "It would pay a store to charge and discharge at once, which it cannot. Each period's direction was fixed instead, and the gap of "
                                            + gap + " is the most that other directions could save.")
                            : Notice.Code.GAP_OPEN.of(
                                    "The schedule is safe, but double precision proves a gap of only " + gap
                                            + ". Raise the tolerance, or use units that keep the numbers closer in size."));
            verdict = Verdict.EXHAUSTED;
        }
    }

    private void takeStock(PredictorCorrector method) {
        if (goal.aim() == Goal.Aim.COST && method.infeasibility() < 1e-2 * Safety.TOLERANCE) {
            if (!goal.restrictsStorage()) {
                best.offerBound(method);
            }
            best.offer(method, false);
        }
    }

    /** The best so far, the present iterate included. */
    public BestPlan best() {
        if (descent != null) {
            takeStock(descent.method);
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
