package dev.allot.solver.decisions;

import dev.allot.problem.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An agent with a decision in each period: on or off, or for a store, discharge or charge. */
final class Decider {
    /** A weight below this is what rounding leaves of 0. */
    static final double NO_WEIGHT = 1e-9;

    final int agent;

    /** Null for a store whose shares are variables of the master. */
    final @Nullable Responder responder;

    /** For one that answers prices, the bus that it feeds, among those of the master. Otherwise its place among the master's agents. */
    final int place;

    final List<UnitPlan> plans = new ArrayList<>();

    /** What the job itself forces. */
    final byte[] given;

    byte[] forced;

    /** How many of its last answers were plans that it had given before. Such a unit is asked less often. */
    int quietAnswers;

    /** For each period, how much of the master's mix is on, among the part that is not idle. */
    final double[] fractions;

    Decider(int agent, @Nullable Responder responder, int place, int periods, boolean mustRun) {
        this.agent = agent;
        this.responder = responder;
        this.place = place;
        given = new byte[periods];
        Arrays.fill(given, mustRun ? UnitPlan.ON : UnitPlan.EITHER);
        forced = given;
        fractions = new double[periods];
    }

    void force(byte[] states) {
        if (!Arrays.equals(states, forced)) {
            for (UnitPlan plan : plans) {
                plan.isAllowed = plan.obeys(states);
                quietAnswers = plan.weight > 0 && !plan.isAllowed ? 0 : quietAnswers;
            }
        }
        forced = states;
    }

    boolean isMixedIn(int t) {
        return fractions[t] > NO_WEIGHT && fractions[t] < 1 - NO_WEIGHT;
    }

    void setFraction(int t, double on, double off) {
        fractions[t] = off <= NO_WEIGHT
                ? (on <= NO_WEIGHT && forced[t] == UnitPlan.OFF ? 0 : 1)
                : on <= NO_WEIGHT ? 0 : Doubles.clip(on / (on + off), 2 * NO_WEIGHT, 1 - 2 * NO_WEIGHT);
    }

    void mixPlans() {
        List<UnitPlan> used = new ArrayList<>(plans);
        used.removeIf(plan -> plan.weight <= 0);
        for (int t = 0; t < fractions.length; t++) {
            double on = 0;
            double off = 0;
            for (UnitPlan plan : used) {
                on += plan.states[t] == UnitPlan.ON ? plan.weight : 0;
                off += plan.states[t] == UnitPlan.OFF ? plan.weight : 0;
            }
            setFraction(t, on, off);
        }
    }
}
