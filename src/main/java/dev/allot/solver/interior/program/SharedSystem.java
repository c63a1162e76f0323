package dev.allot.solver.interior.program;

/** The linear algebra of the shared rows, once the agents' own are eliminated. */
interface SharedSystem {
    /** Puts Σ weight·value into the work of each of a period's rows. */
    void gather(int period, double[] values);

    /** Adds Σ weight·work over a period's rows to each column. */
    void spread(int period, double[] columns);

    /** Factors the system at the present Θ. */
    void factor();

    /** Turns what each row misses, in its work, into the move of its dual. */
    void solve();

    /** {@link #spread} for the moves just solved for. */
    default void spreadMoves(int period, double[] columns) {
        spread(period, columns);
    }
}
