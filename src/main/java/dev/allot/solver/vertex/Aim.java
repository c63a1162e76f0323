package dev.allot.solver.vertex;

/** What a program minimizes. All but the first explain an infeasible job. */
public enum Aim {
    COST,
    /** What the totals and the stores' levels are missed by, with no regard to lines. */
    SHORTFALL,
    /** What the lines are overloaded by. */
    OVERLOAD,
    /** What the lines are overloaded by after their worst outages. */
    OUTAGE_OVERLOAD,
    /** By how much the factor on the lines' ratings after an outage must grow. */
    OUTAGE_FACTOR;

    /** The price of breaking a row that {@code softIn} may break; infinite in any other program. */
    double penalty(Aim softIn) {
        return this == softIn ? 1 : Double.POSITIVE_INFINITY;
    }
}
