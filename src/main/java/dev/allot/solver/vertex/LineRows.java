package dev.allot.solver.vertex;

import dev.allot.dispatch.Dispatch;
import dev.allot.grid.Grid;
import dev.allot.grid.PowerFlow;
import dev.allot.solver.simplex.Simplex;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The rows min ≤ flow ≤ max, with each flow written through the line's distribution factors. */
final class LineRows implements LazyRows {
    /** Lines that a first look may add to a period. Mending the worst relieves many others. */
    private static final int FEWEST_ADDED = 8;

    /** A smaller distribution factor is the rounding of a 0. */
    private static final double NO_FACTOR = 1e-14;

    private final DispatchProgram whole;
    private final Dispatch dispatch;
    private final Grid grid;
    private final PowerFlow lines;
    private final BitSet[] added;
    private final double[] flows;
    private final Map<Integer, double[]> factors = new HashMap<>();

    /** The flows that phase shifts cause by themselves. */
    private final double[] shiftFlows;

    /** The flows that the loads of one period cause, kept while its rows are added. */
    private double[] loadFlows = {};

    private int loadPeriod = -1;

    LineRows(DispatchProgram whole, Grid grid) {
        this.whole = whole;
        this.grid = grid;
        dispatch = whole.dispatch;
        lines = grid.powerFlow();
        added = Stream.generate(BitSet::new).limit(dispatch.periods()).toArray(BitSet[]::new);
        flows = new double[grid.lines().size()];
        shiftFlows = lines.refinedFlows(new double[grid.buses().size()]);
    }

    /** The most lines that have a row in one period. */
    int most() {
        return Stream.of(added).mapToInt(BitSet::cardinality).max().orElseThrow();
    }

    @Override
    public void addBroken(Simplex simplex, double[][] schedule, double margin) {
        for (int t = 0; t < schedule.length; t++) {
            whole.interruption.run();
            lines.flows(dispatch.injections(t, schedule[t]), flows);
            double[] min = lines.min();
            double[] max = lines.max();
            double[] severity = new double[flows.length];
            List<Integer> broken = new ArrayList<>();
            for (int line = 0; line < flows.length; line++) {
                if ((flows[line] > max[line] + margin || flows[line] < min[line] - margin) && !added[t].get(line)) {
                    double excess = Math.max(flows[line] - max[line], min[line] - flows[line]);
                    severity[line] = excess / (Math.abs(flows[line]) + Math.abs(excess) + Double.MIN_NORMAL);
                    broken.add(line);
                }
            }
            broken.sort(Comparator.comparingDouble(line -> -severity[line]));
            int count = margin < 0 ? broken.size() : Math.max(FEWEST_ADDED, added[t].cardinality() / 2);
            for (int line : broken.subList(0, Math.min(count, broken.size()))) {
                add(t, line);
            }
        }
    }

    int add(int t, int line) {
        whole.interruption.run();
        added[t].set(line);
        if (loadPeriod != t) {
            loadFlows = lines.refinedFlows(dispatch.injections(t, new double[0]));
            loadPeriod = t;
        }
        double idle = loadFlows[line];
        double[] byAgent = factors.computeIfAbsent(line, this::distributionFactors);
        for (int i = 0; i < byAgent.length; i++) {
            idle += Math.abs(byAgent[i]) > NO_FACTOR ? whole.shares.addTerm(t, i, byAgent[i]) : 0;
        }
        int row = whole.program.endRow(-idle, lines.min()[line], lines.max()[line], whole.aim.penalty(Aim.OVERLOAD));
        whole.shared.add(
                new SharedRow(row, t, grid.islandOf(lines.from()[line]), line, shiftFlows[line] - loadFlows[line]));
        return row;
    }

    private double[] distributionFactors(int line) {
        double[] byBus = new double[grid.buses().size()];
        lines.weigh(line, 1, byBus);
        byBus = lines.refinedAngles(byBus);
        double[] byAgent = new double[dispatch.agents().size()];
        for (int i = 0; i < byAgent.length; i++) {
            byAgent[i] = byBus[dispatch.busOf(i)];
        }
        return byAgent;
    }
}
