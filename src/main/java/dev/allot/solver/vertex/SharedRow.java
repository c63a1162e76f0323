package dev.allot.solver.vertex;

import dev.allot.grid.PowerFlow;
import dev.allot.transmission.OutageFactors;
import org.jspecify.annotations.Nullable;

/**
 * A row that agents share in a period: an island's balance, the reserve, or the flow on a line.
 *
 * @param pair if the flow is that after an outage
 * @param loadTerm the part of the row's target that the loads make
 */
record SharedRow(int row, int period, int island, int line, double loadTerm, OutageFactors.@Nullable Pair pair) {
    static final int BALANCE = -1;
    static final int RESERVE = -2;

    SharedRow(int row, int period, int island, int line, double loadTerm) {
        this(row, period, island, line, loadTerm, null);
    }

    /** Notes a weight on a flow's row; see {@link PowerFlow#weigh}. */
    void weigh(PowerFlow lines, double weight, double[] notes) {
        lines.weigh(line, weight, notes);
        if (pair != null) {
            lines.weigh(pair.outage(), weight * pair.factor(), notes);
        }
    }
}
