package dev.allot.solver.interior;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.LineLimits;
import dev.allot.dispatch.PeriodValues;
import dev.allot.dispatch.Periods;
import dev.allot.dispatch.Ramps;
import dev.allot.dispatch.Safety;
import dev.allot.dispatch.Stores;
import dev.allot.solver.interior.program.Columns;
import dev.allot.solver.interior.program.DualBound;
import dev.allot.solver.interior.program.PredictorCorrector;
import dev.allot.solver.plans.Guess;
import dev.allot.solver.run.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Takes a dispatch close to its optimum, adding lines on the way. The simplex method finishes from there. */
public final class InteriorPoint {
    /** Flows say little about the optimum's until the method is this close to it. */
    private static final double WATCH_DISTANCE = 0.05;

    /** From here on it is usually clear which bounds hold. */
    private static final double POLISH_DISTANCE = 1e-6;

    /** A dense polish is dear, so it waits until it is all but sure to work. */
    private static final double DENSE_POLISH_DISTANCE = 1e-9;

    /** Beyond this many periods, its dense Schur complement costs more than pivots do. */
    private static final int MOST_PERIODS = 1000;

    /** Closer than this, a polished point is the optimum, and iterating is rounding. */
    private static final double EXACT = 1e-11;

    /** Iterations without progress after which there will be none. */
    private static final int PATIENCE = 30;

    private static final Set<Class<?>> KEPT =
            Set.of(Periods.class, Ramps.class, PeriodValues.class, Stores.class, LineLimits.class);

    /** How it stands. */
    public enum State {
        GOING,
        /** The iterate is the polished optimum. */
        EXACT,
        /** The iterate is as close as the method gets, and could not be polished. */
        CLOSE,
        /** The iterate is of no use: the job may be infeasible or unbounded, or have too many lines that bind. */
        FAILED
    }

    private final PredictorCorrector method;
    private final LineWatch lines;
    private final double scale;
    private final long mostRows;
    private final Runnable interruption;
    private double polishDistance = POLISH_DISTANCE;
    private double leastDistance = Double.POSITIVE_INFINITY;
    private double leastInfeasibility = Double.POSITIVE_INFINITY;
    private int idle;

    public InteriorPoint(Dispatch dispatch, double scale, Machine machine) {
        this.scale = scale;
        Columns columns = new Columns(dispatch);
        interruption = machine.interruption();
        method = new PredictorCorrector(columns, scale, machine);
        lines = new LineWatch(dispatch, columns.tied() == 0);
        mostRows = InteriorFootprint.mostRows(dispatch);
    }

    /** Whether the method can take this dispatch, and is a good way to. */
    public static boolean suits(Dispatch dispatch) {
        return dispatch.periods() <= MOST_PERIODS
                && dispatch.horizon().lengths().length == 0
                && dispatch.constraint(Stores.class).map(Stores::arePlain).orElse(true)
                && !dispatch.constraint(LineLimits.class)
                        .map(lines -> lines.grid().powerFlow().hasVaryingLimits())
                        .orElse(false)
                && dispatch.constraints().stream().allMatch(constraint -> KEPT.contains(constraint.getClass()));
    }

    public Guess iterate() {
        return method.iterate();
    }

    /** The cost of a period that the present duals prove. */
    public double bound() {
        return method.bound().value();
    }

    /** Whether the iterate meets its rows well enough to be worth checking. */
    public boolean maybeSafe() {
        return method.infeasibility() < 1e-2 * Safety.TOLERANCE;
    }

    public State step() {
        method.step();
        double distance = method.distance();
        double infeasibility = method.infeasibility();

        if (!Double.isFinite(distance + infeasibility)) {
            return State.FAILED;
        }
        if (infeasibility > EXACT && method.wasHeldBack() && method.bound().showsInfeasible()) {
            return State.FAILED;
        }
        if (distance < WATCH_DISTANCE && infeasibility < 0.01) {
            List<PredictorCorrector.Flow> overloaded = overloaded();
            if (!overloaded.isEmpty()) {
                return watch(overloaded);
            }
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
                return method.pressesOnBox() ? State.CLOSE : State.EXACT;
            }
            if (!overloaded.isEmpty()) {
                return watch(overloaded);
            }
        }

        boolean progress =
                distance < 0.9 * leastDistance || (infeasibility > EXACT && infeasibility < 0.9 * leastInfeasibility);
        leastDistance = progress ? Math.min(leastDistance, distance) : leastDistance;
        leastInfeasibility = progress ? Math.min(leastInfeasibility, infeasibility) : leastInfeasibility;
        idle = progress ? 0 : idle + 1;
        if (idle > PATIENCE || distance < 1e-3 * EXACT) {
            return infeasibility < Safety.TOLERANCE && distance < WATCH_DISTANCE ? State.CLOSE : State.FAILED;
        }
        return State.GOING;
    }

    private boolean isOptimal() {
        DualBound bound = method.bound();
        return method.cost() - bound.withinBox() <= EXACT * method.worth() + 1e-14 * bound.size();
    }

    private List<PredictorCorrector.Flow> overloaded() {
        return lines.take(method, EXACT * scale, interruption);
    }

    private State watch(List<PredictorCorrector.Flow> flows) {
        if (method.rowCount() + (long) flows.size()
                > (method.takesManyRows() ? InteriorFootprint.MOST_SPARSE_ROWS + mostRows : mostRows)) {
            return State.FAILED;
        }
        method.watch(flows);
        polishDistance = POLISH_DISTANCE;
        leastDistance = Double.POSITIVE_INFINITY;
        leastInfeasibility = Double.POSITIVE_INFINITY;
        idle = 0;
        return State.GOING;
    }
}
