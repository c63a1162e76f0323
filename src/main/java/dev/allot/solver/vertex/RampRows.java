package dev.allot.solver.vertex;

import dev.allot.dispatch.Dispatch;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The rows −rampDown ≤ x(t) − x(t−1) ≤ rampUp. The ramp into the first period is in the bounds. */
final class RampRows implements LazyRows {
    private final SparseProgram program;
    private final Shares shares;
    private final double[] up;
    private final double[] down;
    private final BitSet added = new BitSet();

    RampRows(Dispatch dispatch, SparseProgram program, Shares shares) {
        this.program = program;
        this.shares = shares;
        up = IntStream.range(0, dispatch.agents().size())
                .mapToDouble(i -> dispatch.rules(i).rampUp())
                .toArray();
        down = IntStream.range(0, up.length)
                .mapToDouble(i -> dispatch.rules(i).rampDown())
                .toArray();
    }

    @Override
    public void addBroken(Simplex simplex, double[][] schedule, double margin) {
        for (int t = 1; t < schedule.length; t++) {
            double[] before = schedule[t - 1];
            double[] after = schedule[t];
            for (int i = 0; i < up.length; i++) {
                double rise = after[i] - before[i];
                // A ramp that the bounds already keep would only be a second reason for the same limit.
                if (((rise > up[i] + margin && shares.high(t, i) - shares.low(t - 1, i) > up[i])
                                || (-rise > down[i] + margin && shares.high(t - 1, i) - shares.low(t, i) > down[i]))
                        && !added.get(t * up.length + i)
                        && shares.isOn(t, i)
                        && shares.isOn(t - 1, i)) {
                    add(t, i);
                }
            }
        }
    }

    int add(int t, int i) {
        added.set(t * up.length + i);
        double fixed = shares.addTerm(t, i, 1) + shares.addTerm(t - 1, i, -1);
        return program.endRow(-fixed, -down[i], up[i]);
    }
}
