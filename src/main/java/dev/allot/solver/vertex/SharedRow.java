package dev.allot.solver.vertex;

/**
 * A row that agents share in a period: an island's balance, the reserve, or the flow on a line.
 *
 * @param loadTerm the part of the row's target that the loads make
 */
record SharedRow(int row, int period, int island, int line, double loadTerm) {
    static final int BALANCE = -1;
    static final int RESERVE = -2;
}
