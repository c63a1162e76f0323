package dev.allot.solver.vertex;

import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Constraint;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A dispatch as the fixed part of a larger program, which adds variables and rows of its own to copies of it. */
public final class OpenDispatch {
    private final DispatchProgram whole;
    private final int[] supplies;

    /**
     * @param reserves of the larger job, of whose holders only those in {@code own} are agents here
     * @param takesReserve whether reserve may come from outside
     */
    public OpenDispatch(
            Dispatch dispatch,
            @Nullable Reserves reserves,
            Set<String> own,
            boolean takesReserve,
            double scale,
            Runnable interruption) {
        whole = new DispatchProgram(
                dispatch, new Constraint.Answer(new double[0][], Map.of()), Aim.COST, scale, interruption);
        supplies = reserves == null
                ? new int[0]
                : whole.addReserves(
                                new Reserves(
                                        reserves.amounts(),
                                        reserves.holders().stream()
                                                .filter(own::contains)
                                                .collect(Collectors.toSet())),
                                takesReserve)
                        .supplies;
    }

    /** It gains rows, and their slacks, as they are needed. */
    public SparseProgram program() {
        return whole.program;
    }

    /** An agent's variable, or −1 if its share is fixed. A store's is for discharging, and the next one for charging. */
    public int variable(int period, int agent) {
        return whole.shares.variable(period, agent);
    }

    /** The variable for the reserve that comes from outside. */
    public int reserveSupply(int period) {
        return supplies[period];
    }

    /** Duals that give each island these prices, by period. */
    public double[] dualsFor(double[][] prices) {
        double[] duals = new double[whole.program.rows()];
        whole.shared.stream()
                .filter(row -> row.line() == SharedRow.BALANCE)
                .forEach(row -> duals[row.row()] = prices[row.period()][row.island()]
                        * whole.dispatch.horizon().weight(row.period()));
        return duals;
    }

    /** Each island's price in each period at some duals. */
    public double[][] pricesAt(double[] duals) {
        double[][] prices = new double[whole.dispatch.periods()][whole.dispatch.islandCount()];
        whole.shared.stream()
                .filter(row -> row.line() == SharedRow.BALANCE)
                .forEach(row -> prices[row.period()][row.island()] =
                        duals[row.row()] / whole.dispatch.horizon().weight(row.period()));
        return prices;
    }

    /** Adds the rows that a solution of a copy breaks. False if there are none. */
    public boolean addBroken(Simplex solved) {
        int before = whole.program.rows();
        whole.addBroken(solved, 10 * Simplex.TOLERANCE * whole.scale);
        return whole.program.rows() > before;
    }
}
