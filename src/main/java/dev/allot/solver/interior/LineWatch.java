package dev.allot.solver.interior;

import dev.allot.dispatch.Dispatch;
import dev.allot.grid.Grid;
import dev.allot.grid.PowerFlow;
import dev.allot.solver.interior.program.PredictorCorrector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Finds the lines that a program must take in. Most lines never bind, and get no row. */
final class LineWatch {
    /** Lines that a first look may add to a period. Mending the worst relieves many others. */
    private static final int FEWEST_ADDED = 20;

    private static final int MOST_ROUNDS = 4;

    private final Dispatch dispatch;
    private final int firstCount;
    private final BitSet[] watched;
    private final double[] flows;

    /** Later looks may add this many times the lines that a period has. */
    private final int growth;

    /** A line within this fraction of its range from a limit is taken in along with those beyond theirs. */
    private final double margin;

    private int additions;
    private boolean isClear = true;

    /** Rows are cheap unless agents tie the periods together. */
    LineWatch(Dispatch dispatch, boolean rowsAreCheap) {
        growth = rowsAreCheap ? 100 : 1;
        margin = rowsAreCheap ? 0.05 : 0.02;
        firstCount = rowsAreCheap ? FEWEST_ADDED : Math.max(5, 10 * FEWEST_ADDED / dispatch.periods());
        this.dispatch = dispatch;
        Grid grid = dispatch.grid();
        flows = new double[grid == null ? 0 : grid.lines().size()];
        watched = Stream.generate(BitSet::new).limit(dispatch.periods()).toArray(BitSet[]::new);
    }

    /** The worst of the lines that have no row yet and are overloaded by more than {@code allowed}. They count as watched from now on. */
    List<PredictorCorrector.Flow> take(PredictorCorrector method, double allowed, Runnable interruption) {
        List<PredictorCorrector.Flow> taken = new ArrayList<>();
        isClear = true;
        // Where lines keep coming, rows for all of them cost less than another round.
        boolean takesAll = method.isSparse()
                && (long) watched.length * flows.length <= InteriorFootprint.MOST_SPARSE_ROWS
                && additions >= MOST_ROUNDS;
        Grid grid = dispatch.grid();
        for (int t = 0; t < watched.length && grid != null; t++) {
            interruption.run();
            PowerFlow lines = grid.powerFlow();
            lines.flows(dispatch.injections(t, method.shares(t)), flows);
            List<PredictorCorrector.Flow> found =
                    find(lines, t, allowed, takesAll ? 1 : method.isSparse() ? 3 * margin : margin);
            found.sort(Comparator.comparingDouble(flow -> -severity(lines, flow.line(), flow.value())));
            for (PredictorCorrector.Flow flow : found.subList(
                    0,
                    Math.min(
                            found.size(),
                            takesAll ? flows.length : Math.max(firstCount, growth * watched[t].cardinality())))) {
                watched[t].set(flow.line());
                taken.add(flow);
            }
        }
        additions += taken.isEmpty() ? 0 : 1;
        return taken;
    }

    /** Whether the last look found every line within its limits, watched or not. */
    boolean isClear() {
        return isClear;
    }

    private List<PredictorCorrector.Flow> find(PowerFlow lines, int t, double allowed, double within) {
        List<PredictorCorrector.Flow> found = new ArrayList<>();
        boolean overloaded = false;
        double[] min = lines.min();
        double[] max = lines.max();
        for (int line = 0; line < flows.length; line++) {
            double near = within * (max[line] - min[line]);
            near = near < Double.POSITIVE_INFINITY ? near : 0;
            if (flows[line] > max[line] - near || flows[line] < min[line] + near) {
                boolean isBeyond = flows[line] > max[line] + allowed || flows[line] < min[line] - allowed;
                isClear &= !isBeyond;
                if (!watched[t].get(line)) {
                    found.add(new PredictorCorrector.Flow(t, line, flows[line]));
                    overloaded |= isBeyond;
                }
            }
        }
        return overloaded ? found : new ArrayList<>();
    }

    private static double severity(PowerFlow lines, int line, double flow) {
        double beyond = Math.max(flow - lines.max()[line], lines.min()[line] - flow);
        return beyond / (Math.abs(flow) + Math.abs(beyond) + Double.MIN_NORMAL);
    }
}
