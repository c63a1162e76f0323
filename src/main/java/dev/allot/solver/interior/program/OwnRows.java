package dev.allot.solver.interior.program;

import java.util.List;

/** Rows that tie one agent's periods together. They are eliminated, so that only the shared rows remain. */
interface OwnRows {
    /** Their slacks and levels. */
    List<Cells> cells();

    /** The duals, in arrays that stay the same. */
    List<double[]> duals();

    /** The duals' moves in the step being solved, in the same shape. */
    List<double[]> moves();

    /** Adds what the duals contribute to the prices. */
    void addPrices();

    void addBound(DualBound bound);

    /** Fills in the duals of the ramps into each period, and of the levels after it, by period and agent. */
    void copyDuals(Columns columns, double[][] ramps, double[][] levels);

    /** The most by which the values miss a row. */
    double residual();

    /** Factors the rows at the present Θ. */
    void factor();

    /** Moves the duals so that the trial values meet the rows. */
    void meet();
}
