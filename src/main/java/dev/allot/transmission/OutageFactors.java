package dev.allot.transmission;

import dev.allot.grid.Grid;
import dev.allot.grid.PowerFlow;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the loss of one line changes the others' flows: line l gains factor(l, k) times the flow that line k had. Only the
 * factors that could matter are kept. For each line, a bound on the rest says when they must be worked out after all.
 *
 * <p>Internal: public only for use within Allot.
 */
public final class OutageFactors {
    /** A factor is kept if a fully loaded outage would move more than this fraction of the line's own limit. */
    static final double KEPT = 0.05;

    /** If a transfer between a line's ends leaves less than this to other paths, there are none. */
    private static final double NO_OTHER_PATH = 1e-13;

    /** A line, an outage, its factor, and the line's flow after it. */
    public record Pair(int line, int outage, double factor, double flow) {}

    private final PowerFlow lines;
    private final int buses;

    /** For each line whose loss is guarded against, 1 / (1 − the part of a transfer between its ends that it carries); else 0. */
    private final double[] gains;

    private final double[] sizes;
    private final int[][] keptLines;
    private final double[][] keptFactors;

    /** For each line, the most that an outage whose factor is not kept moves to it at a loading of 1. */
    private final double[] remainders;

    /** {@code limits} has each line's least limit after an outage. */
    OutageFactors(Grid grid, Set<String> except, double[] limits, Runnable interruption) {
        lines = grid.powerFlow();
        buses = grid.buses().size();
        BitSet splitting = Bridges.of(grid);
        double largest = Arrays.stream(limits).filter(Double::isFinite).max().orElse(1);
        sizes = Arrays.stream(limits)
                .map(limit -> limit > 0 && limit < largest ? limit : Math.max(largest, Double.MIN_NORMAL))
                .toArray();
        gains = new double[limits.length];
        keptLines = new int[limits.length][0];
        keptFactors = new double[limits.length][0];
        remainders = new double[limits.length];
        int[] found = new int[limits.length];
        double[] factors = new double[limits.length];
        for (int k = 0; k < limits.length; k++) {
            if (!splitting.get(k)
                    && lines.susceptances()[k] != 0
                    && !except.contains(grid.lines().get(k).id())) {
                interruption.run();
                scan(k, limits, found, factors);
            }
        }
    }

    private void scan(int outage, double[] limits, int[] found, double[] factors) {
        int[] from = lines.from();
        int[] to = lines.to();
        double[] susceptances = lines.susceptances();
        double[] angles = new double[buses];
        angles[from[outage]] = 1;
        angles[to[outage]] = -1;
        lines.factors().solve(angles);
        double elsewhere = 1 - susceptances[outage] * (angles[from[outage]] - angles[to[outage]]);
        if (Math.abs(elsewhere) < 1e-3) {
            // The subtraction magnifies the solve's rounding.
            angles = transfer(outage, 1);
            elsewhere = 1 - susceptances[outage] * (angles[from[outage]] - angles[to[outage]]);
        }
        if (Math.abs(elsewhere) < NO_OTHER_PATH) {
            throw new IllegalStateException("The flows after the loss of line " + (outage + 1) + " are not determined");
        }
        double gain = 1 / elsewhere;
        gains[outage] = gain;
        int count = 0;
        for (int line = 0; line < limits.length; line++) {
            double factor = gain * susceptances[line] * (angles[from[line]] - angles[to[line]]);
            double moved = Math.abs(factor) * sizes[outage];
            if (moved > remainders[line] && line != outage) {
                if (moved > KEPT * limits[line] && Math.abs(factor) > NO_OTHER_PATH) {
                    found[count] = line;
                    factors[count++] = factor;
                } else {
                    remainders[line] = moved;
                }
            }
        }
        keptLines[outage] = Arrays.copyOf(found, count);
        keptFactors[outage] = Arrays.copyOf(factors, count);
    }

    private double[] transfer(int line, double amount) {
        double[] injections = new double[buses];
        injections[lines.from()[line]] = amount;
        injections[lines.to()[line]] = -amount;
        return lines.refinedAngles(injections);
    }

    /**
     * For each line, the outage after which its flow is furthest beyond its limits, or nearest to them; null if none changes it.
     * Where that is more than {@code margin} within the limits, it may be another that comes less near.
     */
    public @Nullable Pair[] worst(double[] flows, double[] min, double[] max, double margin) {
        @Nullable Pair[] worst = new Pair[flows.length];
        double[] excess = new double[flows.length];
        Arrays.fill(excess, Double.NEGATIVE_INFINITY);
        double loading = 0;
        for (int k = 0; k < flows.length; k++) {
            loading = gains[k] == 0 ? loading : Math.max(loading, Math.abs(flows[k]) / sizes[k]);
            for (int at = 0; at < keptLines[k].length; at++) {
                compare(keptLines[k][at], k, keptFactors[k][at], flows, min, max, excess, worst);
            }
        }
        for (int line = 0; line < flows.length; line++) {
            double atMost = Math.max(flows[line] - max[line], min[line] - flows[line]) + remainders[line] * loading;
            if (atMost > -margin && atMost > excess[line]) {
                // The grid's matrix is symmetric, so one solve gives this line's factors for all outages.
                double[] angles = transfer(line, lines.susceptances()[line]);
                for (int k = 0; k < flows.length; k++) {
                    if (gains[k] != 0 && k != line) {
                        compare(
                                line,
                                k,
                                gains[k] * (angles[lines.from()[k]] - angles[lines.to()[k]]),
                                flows,
                                min,
                                max,
                                excess,
                                worst);
                    }
                }
            }
        }
        return worst;
    }

    private static void compare(
            int line,
            int outage,
            double factor,
            double[] flows,
            double[] min,
            double[] max,
            double[] excess,
            @Nullable Pair[] worst) {
        double flow = flows[line] + factor * flows[outage];
        double beyond = flow - max[line] > min[line] - flow ? flow - max[line] : min[line] - flow;
        if (beyond > excess[line]) {
            excess[line] = beyond;
            worst[line] = new Pair(line, outage, factor, flow);
        }
    }
}
