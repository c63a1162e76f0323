package dev.allot.solver.interior;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Safety;
import dev.allot.solver.interior.program.Columns;
import dev.allot.solver.interior.program.DualBound;
import dev.allot.solver.interior.program.Goal;
import dev.allot.solver.interior.program.Machine;
import dev.allot.solver.interior.program.PredictorCorrector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Takes one program to its optimum, adding lines on the way, or finds that it cannot. */
final class Descent {
    /** Flows say little about the optimum's until the method is this close to it. */
    private static final double WATCH_DISTANCE = 0.05;

    /** From here on it is usually clear which bounds hold. */
    private static final double POLISH_DISTANCE = 1e-6;

    /** A dense polish is dear, so it waits until it is all but sure to work. */
    private static final double DENSE_POLISH_DISTANCE = 1e-9;

    /** A careful descent does not trust the sparse system beyond this. */
    private static final double SPARSE_DISTANCE = 1e-5;

    /** An explanation needs no more digits. */
    static final double EXPLAINED = 1e-7;

    /** Closer than this, a polished point is the optimum, and iterating is rounding. */
    private static final double EXACT = 1e-11;

    /** Iterations without progress after which there will be none. */
    private static final int PATIENCE = 30;

    /** How it stands. */
    enum State {
        GOING,
        /** The iterate is the polished optimum. */
        EXACT,
        /** The iterate is as close as the method gets, and could not be polished. */
        CLOSE,
        /** No point within the artificial bounds is feasible. */
        INFEASIBLE,
        /** The iterations lead nowhere. */
        STUCK,
        /** More lines bind than there is memory for. */
        TOO_MANY_LINES
    }

    private final Goal goal;
    final PredictorCorrector method;
    private final LineWatch lines;
    private final double scale;
    private final long mostRows;
    private final Runnable interruption;
    private double polishDistance = POLISH_DISTANCE;
    private double leastDistance = Double.POSITIVE_INFINITY;
    private double leastInfeasibility = Double.POSITIVE_INFINITY;
    private int idle;

    Descent(Dispatch dispatch, Columns columns, Goal goal, Machine machine) {
        this.goal = goal;
        scale = goal.scale();
        interruption = machine.interruption();
        method = new PredictorCorrector(columns, goal, machine);
        lines = new LineWatch(dispatch, columns.tied() == 0);
        mostRows = InteriorFootprint.mostRows(dispatch);
    }

    State step() {
        method.step();
        double distance = method.distance();
        double infeasibility = method.infeasibility();

        if (!Double.isFinite(distance + infeasibility)) {
            return State.STUCK;
        }
        if (infeasibility > EXACT && method.wasHeldBack() && method.bound().showsInfeasible()) {
            return State.INFEASIBLE;
        }
        if (distance < WATCH_DISTANCE && infeasibility < 0.01) {
            List<PredictorCorrector.Flow> overloaded = overloaded();
            if (!overloaded.isEmpty()) {
                return watch(overloaded);
            }
        }
        if (goal.aim() != Goal.Aim.COST
                && infeasibility < EXACT
                && distance * method.worth() < EXPLAINED * method.cost()) {
            return State.CLOSE;
        }
        if (distance < polishDistance && infeasibility < 1e3 * polishDistance) {
            polishDistance = distance / 3;
            List<PredictorCorrector.Flow> overloaded = new ArrayList<>();
            BooleanSupplier accepts = () -> isOptimal() && !overloaded.addAll(overloaded()) && lines.isClear();
            if (method.polish(accepts)
                    || (overloaded.isEmpty()
                            && method.isSparse()
                            && distance < DENSE_POLISH_DISTANCE
                            && method.polishDensely(accepts, mostRows))) {
                return State.EXACT;
            }
            if (!overloaded.isEmpty()) {
                return watch(overloaded);
            }
        }
        if (goal.careful() && method.isSparse() && distance < SPARSE_DISTANCE) {
            lines.forget(method.useDense(mostRows));
        }
        boolean progress =
                distance < 0.9 * leastDistance || (infeasibility > EXACT && infeasibility < 0.9 * leastInfeasibility);
        leastDistance = progress ? Math.min(leastDistance, distance) : leastDistance;
        leastInfeasibility = progress ? Math.min(leastInfeasibility, infeasibility) : leastInfeasibility;
        idle = progress ? 0 : idle + 1;
        if (idle > PATIENCE || distance < 1e-3 * EXACT) {
            return infeasibility < Safety.TOLERANCE && distance < WATCH_DISTANCE ? State.CLOSE : State.STUCK;
        }
        return State.GOING;
    }

    private boolean isOptimal() {
        DualBound bound = method.bound();
        return method.cost() - bound.withinBox() <= EXACT * method.worth() + 1e-14 * bound.size();
    }

    private List<PredictorCorrector.Flow> overloaded() {
        return goal.aim() == Goal.Aim.SHORTFALL ? List.of() : lines.take(method, EXACT * scale, interruption);
    }

    private State watch(List<PredictorCorrector.Flow> flows) {
        if (method.rowCount() + (long) flows.size()
                > (method.takesManyRows() ? InteriorFootprint.MOST_SPARSE_ROWS + mostRows : mostRows)) {
            return State.TOO_MANY_LINES;
        }
        method.watch(flows);
        polishDistance = POLISH_DISTANCE;
        leastDistance = Double.POSITIVE_INFINITY;
        leastInfeasibility = Double.POSITIVE_INFINITY;
        idle = 0;
        return State.GOING;
    }
}
