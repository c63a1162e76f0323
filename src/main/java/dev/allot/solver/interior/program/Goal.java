package dev.allot.solver.interior.program;

/**
 * What a program minimizes, and within what.
 *
 * @param scale the size of the largest total, or of the shares if they are far larger
 * @param careful whether to take no short cuts, after they have failed
 * @param directions by period and agent: 1 where a store may only discharge, −1 where it may only charge; empty for none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Goal(Aim aim, double scale, byte[][] directions, boolean careful) {
    /** The last two explain an infeasible job. */
    public enum Aim {
        COST,
        /** What the totals and the stores' levels are missed by, with no regard to lines. */
        SHORTFALL,
        /** What the lines are overloaded by. */
        OVERLOAD
    }

    public Goal with(Aim other) {
        return new Goal(other, scale, directions, careful);
    }

    /** The size of the artificial bounds that replace missing and vast ones. */
    public double box() {
        return 4 * scale;
    }

    public boolean restrictsStorage() {
        return directions.length > 0;
    }

    int direction(int period, int agent) {
        return restrictsStorage() ? directions[period][agent] : 0;
    }
}
