package dev.allot.solver.vertex;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Sum;
import dev.allot.solver.simplex.Simplex;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The rows Σ (ceiling − share − loss) ≥ reserve. A holder's loss is the part of its ceiling that its ramp cannot reach:
 * loss ≥ ceiling − rampUp − its share before. Those rows are added only in periods that are short without them.
 */
final class ReserveRows implements LazyRows {
    private static final int NONE = -1;

    private final DispatchProgram whole;
    private final Reserves reserves;
    private final int[] holders;

    // By period and holder.
    private final double[][] ceilings;
    private final int[][] losses;
    private final BitSet added = new BitSet();

    /** For each period, the variable for reserve that comes from outside the program; empty if none does. */
    final int[] supplies;

    ReserveRows(DispatchProgram whole, Reserves reserves, boolean isOpen) {
        this.whole = whole;
        this.reserves = reserves;
        Dispatch dispatch = whole.dispatch;
        holders = IntStream.range(0, dispatch.agents().size())
                .filter(i -> reserves.isHeldBy(dispatch, i))
                .toArray();
        ceilings = new double[dispatch.periods()][holders.length];
        losses = new int[dispatch.periods()][holders.length];
        for (int k = 0; k < holders.length; k++) {
            addHolder(k);
        }
        supplies = IntStream.range(0, isOpen ? dispatch.periods() : 0)
                .map(t -> whole.program.addVariable(0, reserves.amount(t), 0))
                .toArray();
        IntStream.range(0, dispatch.periods())
                .filter(t -> reserves.amount(t) > 0)
                .forEach(this::addRow);
    }

    private void addHolder(int k) {
        Dispatch dispatch = whole.dispatch;
        int i = holders[k];
        Commitment unit = Commitments.of(dispatch, i);
        double rampUp = dispatch.rules(i).rampUp();
        for (int t = 0; t < ceilings.length; t++) {
            losses[t][k] = NONE;
            if (!whole.shares.isOn(t, i) || reserves.amount(t) == 0) {
                continue;
            }
            ceilings[t][k] = Commitments.ceiling(dispatch, unit, whole.decisions, t, i);
            if (Commitments.wasOn(dispatch, unit, whole.decisions, t, i)) {
                double previous = Objects.requireNonNullElse(dispatch.rules(i).previous(), Double.POSITIVE_INFINITY);
                ceilings[t][k] = Math.min(ceilings[t][k], (t == 0 ? previous : whole.shares.high(t - 1, i)) + rampUp);
                double most =
                        t == 0 || Double.isInfinite(rampUp) ? 0 : ceilings[t][k] - rampUp - whole.shares.low(t - 1, i);
                losses[t][k] = most > 0 ? whole.program.addVariable(0, most, 0) : NONE;
            }
        }
    }

    private void addRow(int t) {
        Sum target = new Sum();
        target.add(reserves.amount(t));
        for (int k = 0; k < holders.length; k++) {
            target.add(-ceilings[t][k] - whole.shares.addTerm(t, holders[k], -1));
            if (losses[t][k] != NONE) {
                whole.program.addTerm(losses[t][k], -1);
            }
        }
        if (supplies.length > 0) {
            whole.program.addTerm(supplies[t], 1);
        }
        int row =
                whole.program.endRow(target.value(), 0, Double.POSITIVE_INFINITY, whole.aim.penalty(Aim.SHORTFALL) / 2);
        whole.shared.add(new SharedRow(row, t, SharedRow.RESERVE, SharedRow.RESERVE, 0));
    }

    @Override
    public void addBroken(Simplex simplex, double[][] schedule, double margin) {
        double[] lost = new double[holders.length];
        for (int t = 1; t < schedule.length; t++) {
            double missing = reserves.amount(t) - (supplies.length > 0 ? simplex.value(supplies[t]) : 0);
            for (int k = 0; k < holders.length; k++) {
                lost[k] = losses[t][k] == NONE
                        ? Double.NEGATIVE_INFINITY
                        : ceilings[t][k] - whole.dispatch.rules(holders[k]).rampUp() - schedule[t - 1][holders[k]];
                missing -= ceilings[t][k] - Math.max(0, lost[k]) - schedule[t][holders[k]];
            }
            for (int k = 0; k < holders.length && missing > margin && reserves.amount(t) > 0; k++) {
                if ((margin < 0 ? Math.abs(lost[k]) <= -margin : lost[k] > 0) && !added.get(t * holders.length + k)) {
                    added.set(t * holders.length + k);
                    whole.program.addTerm(losses[t][k], 1);
                    double fixed = whole.shares.addTerm(t - 1, holders[k], 1);
                    whole.program.endRow(
                            ceilings[t][k] - whole.dispatch.rules(holders[k]).rampUp() - fixed,
                            0,
                            Double.POSITIVE_INFINITY);
                }
            }
        }
    }
}
