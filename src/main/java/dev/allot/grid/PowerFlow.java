package dev.allot.grid;

import dev.allot.problem.Sum;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * A grid's flows as a function of what its buses inject. Arrays that it hands out are shared: do not change them.
 *
 * <p>Internal: public only for use within Allot.
 */
public final class PowerFlow {
    /** A solve that leaves this fraction of the injections unbalanced needs no second one. */
    private static final double ACCURATE = 1e-12;

    private final int[] from;
    private final int[] to;
    private final double[] susceptances;
    private final double[] shiftFlows;
    private final double[] min;
    private final double[] max;
    private final double[] loads;
    private final int[] shifted;
    private final List<Line> lines;
    private final int[] varying;
    private final Elimination factors;

    PowerFlow(List<Bus> buses, List<Line> lines, int[] from, int[] to, LongConsumer memory) {
        this.from = from;
        this.to = to;
        susceptances = new double[from.length];
        shiftFlows = new double[from.length];
        min = new double[from.length];
        max = new double[from.length];
        for (int k = 0; k < from.length; k++) {
            Line line = lines.get(k);
            susceptances[k] = line.susceptance();
            shiftFlows[k] = line.susceptance() * Math.toRadians(line.shift());
            min[k] = line.min();
            max[k] = line.max();
        }
        this.lines = lines;
        varying = IntStream.range(0, from.length)
                .filter(k -> lines.get(k).limits().length > 0)
                .toArray();
        loads = buses.stream().mapToDouble(Bus::load).toArray();
        shifted =
                IntStream.range(0, from.length).filter(k -> shiftFlows[k] != 0).toArray();
        factors = new Elimination(buses, from, to, susceptances, memory);
    }

    /** Fills {@code flows} from the buses' net injections, which it overwrites. */
    public void flows(double[] injections, double[] flows) {
        for (int k : shifted) {
            injections[from[k]] += shiftFlows[k];
            injections[to[k]] -= shiftFlows[k];
        }
        factors.solve(injections);
        for (int k = 0; k < flows.length; k++) {
            flows[k] = susceptances[k] * (injections[from[k]] - injections[to[k]]) - shiftFlows[k];
        }
    }

    /** The flows that meet the injections to rounding, however stiff some lines are. */
    public double[] refinedFlows(double[] injections) {
        double[] flows = new double[from.length];
        flows(injections.clone(), flows);
        double[] angles = imbalances(injections, flows);
        factors.solve(angles);
        for (int k = 0; k < flows.length; k++) {
            flows[k] += susceptances[k] * (angles[from[k]] - angles[to[k]]);
        }
        return flows;
    }

    /** The angles for some injections, without phase shifts, to rounding however stiff some lines are. */
    public double[] refinedAngles(double[] injections) {
        double[] angles = injections.clone();
        factors.solve(angles);
        double[] left = injections.clone();
        for (int k = 0; k < from.length; k++) {
            double flow = susceptances[k] * (angles[from[k]] - angles[to[k]]);
            left[from[k]] -= flow;
            left[to[k]] += flow;
        }
        if (Sum.ofSizes(left) > ACCURATE * Sum.ofSizes(injections)) {
            factors.solve(left);
            Arrays.setAll(angles, bus -> angles[bus] + left[bus]);
        }
        return angles;
    }

    /** What each bus injects and its lines do not carry away. */
    public double[] imbalances(double[] injections, double[] flows) {
        double[] left = injections.clone();
        for (int k = 0; k < flows.length; k++) {
            left[from[k]] -= flows[k];
            left[to[k]] += flows[k];
        }
        return left;
    }

    /** Notes a weight on a line's flow. Solving the notes gives what a unit injected at each bus adds to the weighted flows. */
    public void weigh(int line, double weight, double[] notes) {
        notes[from[line]] += weight * susceptances[line];
        notes[to[line]] -= weight * susceptances[line];
    }

    public Elimination factors() {
        return factors;
    }

    public int[] from() {
        return from;
    }

    public int[] to() {
        return to;
    }

    public double[] susceptances() {
        return susceptances;
    }

    public double[] min() {
        return min;
    }

    public double[] max() {
        return max;
    }

    public boolean hasVaryingLimits() {
        return varying.length > 0;
    }

    public double[] min(int period) {
        return limitsIn(period, min, -1);
    }

    public double[] max(int period) {
        return limitsIn(period, max, 1);
    }

    private double[] limitsIn(int period, double[] usual, int sign) {
        double[] limits = varying.length == 0 ? usual : usual.clone();
        for (int k : varying) {
            limits[k] = sign * lines.get(k).limits()[period];
        }
        return limits;
    }

    public double[] loads() {
        return loads;
    }
}
