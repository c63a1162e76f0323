package dev.allot.solver.vertex;

import dev.allot.dispatch.Dispatch;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.grid.PowerFlow;
import dev.allot.problem.Constraint;
import dev.allot.solver.simplex.Simplex;
import dev.allot.transmission.OutageFactors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
        Constraint.Answer answer = new Constraint.Answer(schedule, whole.links.read(simplex, whole.scale));
        for (int t = 0; t < schedule.length; t++) {
            whole.interruption.run();
            lines.flows(dispatch.injections(t, answer), flows);
            double[] min = lines.min(t);
            double[] max = lines.max(t);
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
        added[t].set(line);
        Line limits = grid.lines().get(line).in(t);
        return endRow(t, line, null, limits.min(), limits.max(), whole.aim.penalty(Aim.OVERLOAD));
    }

    /** Completes a row with the flow on a line, which is that after an outage if there is a {@code pair}. */
    int endRow(int t, int line, OutageFactors.@Nullable Pair pair, double min, double max, double penalty) {
        whole.interruption.run();
        if (loadPeriod != t) {
            loadFlows = lines.refinedFlows(dispatch.injections(t, new double[0]));
            loadPeriod = t;
        }
        int outage = pair == null ? line : pair.outage();
        double part = pair == null ? 0 : pair.factor();
        double byLoads = loadFlows[line] + part * loadFlows[outage];
        double idle = byLoads;
        double[] own = factors.computeIfAbsent(line, this::distributionFactors);
        double[] lost = factors.computeIfAbsent(outage, this::distributionFactors);
        int agents = dispatch.agents().size();
        for (int i = 0; i < own.length; i++) {
            double factor = own[i] + part * lost[i];
            if (Math.abs(factor) > NO_FACTOR * (1 + Math.abs(part))) {
                if (i < agents) {
                    idle += whole.shares.addTerm(t, i, factor);
                } else {
                    whole.links.addTerm(t, i - agents, factor);
                }
            }
        }
        int row = whole.program.endRow(-idle, min, max, penalty);
        whole.shared.add(new SharedRow(
                row,
                t,
                grid.islandOf(lines.from()[line]),
                line,
                shiftFlows[line] + part * shiftFlows[outage] - byLoads,
                pair));
        return row;
    }

    /** By agent, and then by link. */
    private double[] distributionFactors(int line) {
        double[] byBus = new double[grid.buses().size()];
        lines.weigh(line, 1, byBus);
        byBus = lines.refinedAngles(byBus);
        int agents = dispatch.agents().size();
        double[] byAgent = new double[agents + whole.links.from.length];
        for (int i = 0; i < byAgent.length; i++) {
            byAgent[i] = i < agents
                    ? byBus[dispatch.busOf(i)]
                    : byBus[whole.links.to[i - agents]] - byBus[whole.links.from[i - agents]];
        }
        return byAgent;
    }
}
