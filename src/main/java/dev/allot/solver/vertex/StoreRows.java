package dev.allot.solver.vertex;

import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.Stores;
import dev.allot.problem.Doubles;
import dev.allot.solver.plans.Guess;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.Arrays;
import java.util.Map;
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
    private final int[] spills;
    private final boolean isCyclic;

    StoreRows(DispatchProgram whole, int agent, Storage store) {
        this.whole = whole;
        this.agent = agent;
        hasLosses = store.hasLosses();
        SparseProgram program = whole.program;
        int periods = whole.dispatch.periods();
        Horizon horizon = whole.dispatch.horizon();
        Series series = whole.dispatch.rules(agent).series();
        isCyclic = store.cyclic();
        spills = Arrays.stream(series.inflow())
                .mapToInt(inflow -> program.addVariable(0, inflow, 0))
                .toArray();
        levels = new int[periods];
        rows = new int[periods];
        boolean isSoft = whole.aim == Aim.SHORTFALL
                && (whole.dispatch.rules(agent).hasRamp() || !Stores.isPlain(whole.dispatch.rules(agent)));
        for (int t = 0; t < periods; t++) {
            double least = t == periods - 1 && !isCyclic ? store.finalLevel() : 0;
            levels[t] = isSoft
                    ? program.addVariable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0)
                    : program.addVariable(least, store.capacity(), 0);
            if (isSoft) {
                program.addTerm(levels[t], 1);
                program.endRow(0, least, store.capacity(), LEVEL_PENALTY / horizon.hours(t));
            }
        }
        for (int t = 0; t < periods; t++) {
            double hours = horizon.hours(t);
            int discharge = whole.shares.discharge(t, agent);
            program.addTerm(discharge, store.drain(hours));
            program.addTerm(discharge + 1, -store.drain(-hours));
            // In a cycle of one period, the level before is the level after.
            double kept = t > 0 || isCyclic ? store.kept(horizon, t) : 0;
            program.addTerm(levels[t], periods == 1 ? 1 - kept : 1);
            if (kept > 0 && periods > 1) {
                program.addTerm(levels[(t + periods - 1) % periods], -kept);
            }
            if (spills.length > 0) {
                program.addTerm(spills[t], hours);
            }
            rows[t] = program.endRow((t == 0 && !isCyclic ? store.level() : 0) + series.inflow(t) * hours, 0, 0);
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

    /** Adds the level that it starts from and what it spills, where those are chosen, to the arrays of an answer. */
    void read(Simplex simplex, Map<String, double[][]> arrays) {
        int agents = whole.dispatch.agents().size();
        if (isCyclic) {
            arrays.computeIfAbsent(Stores.START_LEVELS, name -> new double[1][agents])[0][agent] =
                    simplex.value(levels[levels.length - 1]);
        }
        for (int t = 0; t < spills.length; t++) {
            arrays.computeIfAbsent(Stores.SPILLS, name -> new double[spills.length][agents])[t][agent] =
                    Doubles.clip(Doubles.tidy(simplex.value(spills[t]), whole.scale), 0, whole.program.max(spills[t]));
        }
    }

    void guess(Simplex simplex, Guess guess) {
        double[] values = whole.dispatch.levels(agent, guess.plan().schedule());
        for (int t = 0; t < rows.length; t++) {
            simplex.guessValue(levels[t], values[t]);
            simplex.guessDual(rows[t], guess.levelDuals()[t][agent]);
        }
    }
}
