package dev.allot.solver.vertex;

import dev.allot.dispatch.Storage;
import dev.allot.solver.plans.Guess;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One store's levels, and the rows level(t) − level(t−1) + what the share drains = 0. */
final class StoreRows {
    /** A store's levels are blamed only for what no total could mend. */
    private static final double LEVEL_PENALTY = 1e3;

    final int agent;
    final boolean hasLosses;
    private final DispatchProgram whole;
    private final int[] levels;
    private final int[] rows;

    StoreRows(DispatchProgram whole, int agent, Storage store) {
        this.whole = whole;
        this.agent = agent;
        hasLosses = store.hasLosses();
        SparseProgram program = whole.program;
        int periods = whole.dispatch.periods();
        double hours = whole.dispatch.horizon().hours();
        levels = new int[periods];
        rows = new int[periods];
        boolean isSoft =
                whole.aim == Aim.SHORTFALL && whole.dispatch.rules(agent).hasRamp();
        for (int t = 0; t < periods; t++) {
            double least = t == periods - 1 ? store.finalLevel() : 0;
            levels[t] = isSoft
                    ? program.addVariable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0)
                    : program.addVariable(least, store.capacity(), 0);
            if (isSoft) {
                program.addTerm(levels[t], 1);
                program.endRow(0, least, store.capacity(), LEVEL_PENALTY / hours);
            }
            int discharge = whole.shares.discharge(t, agent);
            program.addTerm(discharge, store.drain(hours));
            program.addTerm(discharge + 1, -store.drain(-hours));
            program.addTerm(levels[t], 1);
            if (t > 0) {
                program.addTerm(levels[t - 1], -1);
            }
            rows[t] = program.endRow(t == 0 ? store.level() : 0, 0, 0);
        }
    }

    /** Starts with energy worth a typical price, so that the store begins nearly idle. Gives its basic variables. */
    IntStream startIdle(Simplex simplex, double[][] prices) {
        int island = whole.dispatch.islandOf(agent);
        double[] sorted =
                Stream.of(prices).mapToDouble(period -> period[island]).sorted().toArray();
        for (int row : rows) {
            simplex.guessDual(
                    row, -sorted[sorted.length / 2] / whole.dispatch.horizon().hours());
        }
        return Arrays.stream(levels);
    }

    void guess(Simplex simplex, Guess guess) {
        double[] values = whole.dispatch.levels(agent, guess.plan().schedule());
        for (int t = 0; t < rows.length; t++) {
            simplex.guessValue(levels[t], values[t]);
            simplex.guessDual(rows[t], guess.levelDuals()[t][agent]);
        }
    }
}
