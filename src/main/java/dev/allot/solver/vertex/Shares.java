package dev.allot.solver.vertex;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Switching;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Constraint;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The variables that hold the agents' shares. A fixed share has none, and a store has one for each direction. */
final class Shares {
    private static final int FIXED = -1;

    private final Dispatch dispatch;
    private final SparseProgram program;
    private final double[][] low;
    private final double[][] high;
    private final int[][] variables;
    private final boolean[] isStore;

    private final Constraint.Answer decisions;

    /** {@code decisions} says which agents are on. */
    Shares(Dispatch dispatch, Constraint.Answer decisions, SparseProgram program, Aim aim) {
        this.decisions = decisions;
        this.dispatch = dispatch;
        this.program = program;
        int agents = dispatch.agents().size();
        low = IntStream.range(0, dispatch.periods())
                .mapToObj(dispatch.reach()::low)
                .toArray(double[][]::new);
        high = IntStream.range(0, dispatch.periods())
                .mapToObj(dispatch.reach()::high)
                .toArray(double[][]::new);
        if (dispatch.constraint(Switching.class).isPresent()) {
            Arrays.setAll(low, t -> low[t].clone());
            Arrays.setAll(high, t -> high[t].clone());
            IntStream.range(0, agents).filter(dispatch::switches).forEach(this::followDecisions);
        }
        variables = new int[dispatch.periods()][agents];
        isStore = new boolean[agents];
        for (int i = 0; i < agents; i++) {
            isStore[i] = dispatch.rules(i).storage() != null;
        }
        for (int t = 0; t < variables.length; t++) {
            double weight = aim == Aim.COST ? dispatch.horizon().weight(t) : 0;
            for (int i = 0; i < agents; i++) {
                variables[t][i] = isOn(t, i) ? addCell(t, i, weight) : FIXED;
            }
        }
    }

    boolean isOn(int t, int i) {
        return dispatch.isOn(decisions, t, i);
    }

    /** Narrows a unit's bounds to what its decisions, limits and ramps leave. */
    private void followDecisions(int i) {
        Commitment unit = Commitments.of(dispatch, i);
        UnitRules rules = dispatch.rules(i);
        Double previous = rules.previous();
        for (int t = 0; t < low.length; t++) {
            low[t][i] = isOn(t, i) ? dispatch.reach().min(t, i) : 0;
            high[t][i] = isOn(t, i) ? Math.max(low[t][i], Commitments.ceiling(dispatch, unit, decisions, t, i)) : 0;
            if (t > 0 && isOn(t, i) && isOn(t - 1, i)) {
                narrow(t, i, low[t - 1][i] - rules.rampDown(), high[t - 1][i] + rules.rampUp());
            } else if (t == 0 && previous != null && isOn(t, i) && Commitments.wasOn(dispatch, unit, decisions, t, i)) {
                narrow(t, i, previous - rules.rampDown(), previous + rules.rampUp());
            }
        }
        for (int t = low.length - 2; t >= 0; t--) {
            if (isOn(t, i) && isOn(t + 1, i)) {
                narrow(t, i, low[t + 1][i] - rules.rampUp(), high[t + 1][i] + rules.rampDown());
            }
        }
    }

    private void narrow(int t, int i, double from, double to) {
        low[t][i] = Doubles.clip(from, low[t][i], high[t][i]);
        high[t][i] = Doubles.clip(to, low[t][i], high[t][i]);
    }

    private int addCell(int t, int i, double weight) {
        double min = low[t][i];
        double max = high[t][i];
        if (isStore[i]) {
            // Charging and discharging at once is allowed here, which keeps the program convex.
            int discharge = add(Math.max(0, min), Math.max(0, max), dispatch.cost(t, i, 1), max > 0 ? weight : 0);
            add(Math.min(0, min), Math.min(0, max), dispatch.cost(t, i, -1), min < 0 || max <= 0 ? weight : 0);
            program.addConstant(
                    min < 0 && max > 0 ? -weight * dispatch.cost(t, i, 0).value(0) : 0);
            return discharge;
        }
        if (min == max) {
            program.addConstant(weight * dispatch.cost(t, i, min).value(min));
            return FIXED;
        }
        return add(min, max, dispatch.cost(t, i, min), weight);
    }

    private int add(double min, double max, Cost cost, double weight) {
        return weight == 0 ? program.addVariable(min, max, 0) : program.addVariable(min, max, cost, weight);
    }

    /** Adds a multiple of a share to the row being built. Gives what a fixed share adds, which has no term. */
    double addTerm(int t, int i, double coefficient) {
        int variable = variables[t][i];
        if (variable == FIXED) {
            return coefficient * low[t][i];
        }
        program.addTerm(variable, coefficient);
        if (isStore[i]) {
            program.addTerm(variable + 1, coefficient);
        }
        return 0;
    }

    /** A store's variable for discharging, which is 0 or more. The next one is for charging, and 0 or less. */
    int discharge(int t, int store) {
        return variables[t][store];
    }

    /** −1 for a share that is fixed. */
    int variable(int t, int i) {
        return variables[t][i];
    }

    double low(int t, int i) {
        return low[t][i];
    }

    double high(int t, int i) {
        return high[t][i];
    }

    void read(Simplex simplex, double[][] schedule) {
        for (int t = 0; t < schedule.length; t++) {
            int[] own = variables[t];
            for (int i = 0; i < own.length; i++) {
                schedule[t][i] = own[i] == FIXED
                        ? low[t][i]
                        : simplex.value(own[i]) + (isStore[i] ? simplex.value(own[i] + 1) : 0);
            }
        }
    }

    /** The shares without the traces of rounding, and exactly within their bounds. */
    double[][] tidy(Simplex simplex, double scale) {
        double[][] schedule = new double[variables.length][isStore.length];
        read(simplex, schedule);
        for (int t = 0; t < schedule.length; t++) {
            for (int i = 0; i < isStore.length; i++) {
                double x = schedule[t][i];
                if (variables[t][i] != FIXED
                        && (isStore[i] || simplex.isBasic(variables[t][i]) || program.isSmooth(variables[t][i]))) {
                    x = Doubles.tidy(x, scale);
                }
                schedule[t][i] = Doubles.clip(x, low[t][i], high[t][i]) + 0.0;
            }
        }
        return schedule;
    }

    void guess(Simplex simplex, double[][] schedule) {
        for (int t = 0; t < schedule.length; t++) {
            for (int i = 0; i < isStore.length; i++) {
                if (variables[t][i] != FIXED) {
                    simplex.guessValue(variables[t][i] + (isStore[i] && schedule[t][i] < 0 ? 1 : 0), schedule[t][i]);
                }
            }
        }
    }
}
