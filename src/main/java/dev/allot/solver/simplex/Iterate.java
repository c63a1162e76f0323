package dev.allot.solver.simplex;

import java.util.Arrays;

/** Where the method stands: each variable's value and price, and the segment or breakpoint that it is on. */
final class Iterate {
    static final int NONBASIC = -1;

    /** Prices within this fraction of the largest dual count as equal. */
    static final double PRICE_ROUNDING = 1e-12;

    Segments segments;
    double primalTolerance;
    double dualTolerance;

    double[] duals = {};
    double[] values = {};
    double[] prices = {};

    // The slopes on both sides of a nonbasic variable. They are infinite for a basic one, so that it is never a
    // candidate.
    double[] slopeBelow = {};
    double[] slopeAbove = {};

    /** Each variable's row in the basis. */
    int[] positions = {};

    // A basic variable's segment. If its price is between two slopes, that is the one point where they meet.
    double[] low = {};
    double[] high = {};
    double[] slopes = {};

    Iterate(Segments segments, double primalTolerance) {
        this.segments = segments;
        this.primalTolerance = primalTolerance;
    }

    void makeRoom(SparseProgram program) {
        if (program.rows > duals.length) {
            duals = Arrays.copyOf(duals, program.slacks.length);
        }
        if (program.variables > values.length) {
            int room = program.min.length;
            values = Arrays.copyOf(values, room);
            prices = Arrays.copyOf(prices, room);
            slopeBelow = Arrays.copyOf(slopeBelow, room);
            slopeAbove = Arrays.copyOf(slopeAbove, room);
            low = Arrays.copyOf(low, room);
            high = Arrays.copyOf(high, room);
            slopes = Arrays.copyOf(slopes, room);
            int known = positions.length;
            positions = Arrays.copyOf(positions, room);
            Arrays.fill(positions, known, room, NONBASIC);
        }
    }

    void updatePrices(SparseProgram program) {
        program.price(duals, prices);
        double largest = 0;
        for (int row = 0; row < program.rows; row++) {
            largest = Math.max(largest, Math.abs(duals[row]));
        }
        dualTolerance = PRICE_ROUNDING * largest;
    }

    boolean isBasic(int variable) {
        return positions[variable] != NONBASIC;
    }

    /** Puts a nonbasic variable at x. */
    void rest(int variable, double x) {
        values[variable] = x;
        slopeBelow[variable] = segments.slope(variable, x, -1);
        slopeAbove[variable] = segments.slope(variable, x, 1);
    }

    boolean fitsItsPrice(int variable) {
        return prices[variable] <= slopeAbove[variable] + dualTolerance
                && prices[variable] >= slopeBelow[variable] - dualTolerance;
    }

    /** Moves a variable from x to the nearest point where its price is between its slopes. */
    void respond(int variable, double from) {
        double x = from;
        double above = segments.slope(variable, x, 1);
        while (prices[variable] > above + dualTolerance) {
            x = segments.end(variable, x, 1);
            above = segments.slope(variable, x, 1);
        }
        double below = segments.slope(variable, x, -1);
        while (prices[variable] < below - dualTolerance) {
            x = segments.end(variable, x, -1);
            above = below;
            below = segments.slope(variable, x, -1);
        }
        values[variable] = x;
        slopeAbove[variable] = above;
        slopeBelow[variable] = below;
    }

    /** Gives a variable that has just been put to rest the basic segment that its price asks for. */
    void seat(int variable) {
        double x = values[variable];
        double price = prices[variable];
        boolean isInside = slopeAbove[variable] == slopeBelow[variable];
        boolean mayRise = isInside || price >= slopeAbove[variable] - dualTolerance;
        boolean mayFall = isInside || price <= slopeBelow[variable] + dualTolerance;
        setSegment(
                variable,
                mayFall ? segments.end(variable, x, -1) : x,
                mayRise ? segments.end(variable, x, 1) : x,
                mayRise ? slopeAbove[variable] : mayFall ? slopeBelow[variable] : price);
    }

    void setSegment(int variable, double from, double to, double slope) {
        low[variable] = from;
        high[variable] = to;
        slopes[variable] = slope;
        slopeBelow[variable] = Double.NEGATIVE_INFINITY;
        slopeAbove[variable] = Double.POSITIVE_INFINITY;
    }

    /** How far a basic variable is outside its segment; negative within it. */
    double excess(int variable) {
        double under = low[variable] - values[variable];
        double over = values[variable] - high[variable];
        return under > over ? under : over;
    }
}
