package dev.allot.solver.interior.program;

import org.jspecify.annotations.Nullable;

/** A row that agents share in one period: an island's balance, or a line's flow. Σ weight·share − slack = target. */
public final class Row {
    static final int BALANCE = -1;

    final int period;
    final int line;
    final int island;
    final double target;
    final @Nullable Cells slack;
    double dual;
    double move;

    /** What the trial values miss, and after a solve the dual's move that mends it. */
    double work;

    Row(int period, int line, int island, double target, @Nullable Cells slack) {
        this.period = period;
        this.line = line;
        this.island = island;
        this.target = target;
        this.slack = slack;
    }

    double slackInverseHessian() {
        return slack == null ? 0 : slack.inverseHessian[0];
    }
}
