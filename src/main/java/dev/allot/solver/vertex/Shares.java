package dev.allot.solver.vertex;

import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.stream.IntStream;

/** The variables that hold the agents' shares. A fixed share has none, and a store has one for each direction. */
public final class Shares {
    private static final int FIXED = -1;

    private final Dispatch dispatch;
    private final SparseProgram program;
    private final double[][] low;
    private final double[][] high;
    private final int[][] variables;
    private final boolean[] isStore;

    Shares(Dispatch dispatch, SparseProgram program, Aim aim) {
        this.dispatch = dispatch;
        this.program = program;
        int agents = dispatch.agents().size();
        low = IntStream.range(0, dispatch.periods())
                .mapToObj(dispatch.reach()::low)
                .toArray(double[][]::new);
        high = IntStream.range(0, dispatch.periods())
                .mapToObj(dispatch.reach()::high)
                .toArray(double[][]::new);
        variables = new int[dispatch.periods()][agents];
        isStore = new boolean[agents];
        for (int i = 0; i < agents; i++) {
            isStore[i] = dispatch.rules(i).storage() != null;
        }
        for (int t = 0; t < variables.length; t++) {
            double weight = aim == Aim.COST ? 1 : 0;
            for (int i = 0; i < agents; i++) {
                variables[t][i] = addCell(t, i, weight);
            }
        }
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
