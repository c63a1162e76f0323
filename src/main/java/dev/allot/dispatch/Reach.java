package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.List;

/**
 * The shares that each agent can have in each period, by its bounds, ramps and storage. The arrays are shared: do not change them.
 *
 * <p>Internal: public only for use within Allot.
 */
public final class Reach {
    /** Limits that miss each other by this fraction of their size meet: decimals add up no better. */
    private static final double ROUNDING = 1e-14;

    private final Horizon horizon;
    private final AgentTable agents;
    private final List<UnitRules> rules;
    private final double[][] low;
    private final double[][] high;

    Reach(Horizon horizon, AgentTable agents, List<UnitRules> rules, boolean[] switches) {
        this.horizon = horizon;
        this.agents = agents;
        this.rules = rules;
        low = new double[horizon.periods()][agents.size()];
        high = new double[horizon.periods()][agents.size()];
        Faults faults = new Faults();
        for (int i = 0; i < agents.size(); i++) {
            try {
                if (switches[i]) {
                    allowOff(i);
                } else {
                    follow(i, rules.get(i));
                }
            } catch (InvalidInputException refusal) {
                String place = "/agents/" + i;
                faults.adopt(refusal, fault -> fault.under(place));
            }
        }
        faults.throwIfAny();
    }

    /** The bound that the job states for a period. */
    public double min(int period, int agent) {
        double[] series = rules.get(agent).series().min();
        return series.length > 0 ? Math.max(series[period], agents.cost(agent).pole()) : agents.min()[agent];
    }

    public double max(int period, int agent) {
        double[] series = rules.get(agent).series().max();
        return series.length > 0 ? series[period] : agents.max()[agent];
    }

    public double[] low(int period) {
        return low[period];
    }

    public double[] high(int period) {
        return high[period];
    }

    private void allowOff(int i) {
        for (int t = 0; t < low.length; t++) {
            boolean canRun = min(t, i) <= max(t, i);
            low[t][i] = canRun ? Math.min(0, min(t, i)) : 0;
            high[t][i] = canRun ? Math.max(0, max(t, i)) : 0;
        }
    }

    private void follow(int i, UnitRules unit) {
        Double previous = unit.previous();
        double from = previous == null ? Double.NEGATIVE_INFINITY : previous;
        double to = previous == null ? Double.POSITIVE_INFINITY : previous;
        double pole = agents.cost(i).pole();
        for (int t = 0; t < low.length; t++) {
            double min = min(t, i);
            double max = max(t, i);
            double slack = ROUNDING * (t + 1);
            from -= unit.rampDown();
            to += unit.rampUp();
            if (to < min - slack * (Math.abs(min) + unit.rampUp()) || to <= pole) {
                throw tooSlow(
                        "/rampUp",
                        i,
                        t,
                        "rise only to " + show(to) + horizon.during(t) + ", and its min is " + show(min));
            }
            if (from > max + slack * (Math.abs(max) + unit.rampDown())) {
                throw tooSlow(
                        "/rampDown",
                        i,
                        t,
                        "fall only to " + show(from) + horizon.during(t) + ", and its max is " + show(max));
            }
            from = Doubles.clip(from, min, max);
            to = Doubles.clip(to, min, max);
            low[t][i] = from;
            high[t][i] = to;
        }
        for (int t = low.length - 2; t >= 0; t--) {
            narrow(t, i, low[t + 1][i] - unit.rampUp(), high[t + 1][i] + unit.rampDown());
        }
        Storage store = unit.storage();
        if (store != null) {
            followLevels(i, store, unit.series());
        }
    }

    private void narrow(int t, int i, double from, double to) {
        low[t][i] = Doubles.clip(from, low[t][i], high[t][i]);
        high[t][i] = Doubles.clip(to, low[t][i], high[t][i]);
    }

    private InvalidInputException tooSlow(String field, int i, int t, String fault) {
        return InvalidInputException.wrong(
                field,
                quote(agents.id(i)) + " can " + fault + "; allow a faster ramp, or change that bound"
                        + (t == 0 ? " or previous" : ""));
    }

    private void followLevels(int i, Storage store, Series series) {
        double lowest = store.cyclic() ? 0 : store.level();
        double highest = store.cyclic() ? store.capacity() : store.level();
        double rounding = ROUNDING * low.length * store.capacity();
        for (int t = 0; t < low.length; t++) {
            double hours = horizon.hours(t);
            double least = t == low.length - 1 && !store.cyclic() ? store.finalLevel() : 0;
            double down = lowest * store.kept(horizon, t) - store.drain(high[t][i]) * hours;
            double up = highest * store.kept(horizon, t) + series.inflow(t) * hours - store.drain(low[t][i]) * hours;
            if (up < least - rounding) {
                throw InvalidInputException.wrong(
                        least > 0 ? "/storage/finalLevel" : "/storage",
                        "the level of " + quote(agents.id(i)) + " is at most " + show(up) + horizon.during(t)
                                + ", and must be " + show(least) + "; lower its min"
                                + (least > 0 ? " or finalLevel" : ""));
            }
            if (down > store.capacity() + rounding) {
                throw InvalidInputException.wrong(
                        "/storage",
                        "the level of " + quote(agents.id(i)) + " is at least " + show(down) + horizon.during(t)
                                + ", above its capacity; raise its max");
            }
            // Twice what the level allows: finite, yet never the limit that binds.
            narrow(
                    t,
                    i,
                    -2 * store.capacity() / store.chargeEfficiency() / hours,
                    2 * (store.capacity() / hours + series.inflow(t)));
            lowest = Math.max(down, 0);
            highest = Math.min(up, store.capacity());
        }
    }
}
