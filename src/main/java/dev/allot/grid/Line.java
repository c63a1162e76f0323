package dev.allot.grid;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.problem.Faults;

/**
 * A line whose flow is susceptance · (θfrom − θto − shift). An infinite bound on the flow means no limit.
 *
 * @param susceptance power per radian; it may be negative
 * @param shift in degrees
 * @param limits on the flow either way in each period, in place of min and max; empty for none. The array is shared: do not change it
 * @param rating what its limit after an outage is a multiple of; NaN if that is its min and max
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed numbers would cost too much.
public record Line(
        String id,
        String from,
        String to,
        double susceptance,
        double shift,
        double min,
        double max,
        double[] limits,
        double rating) {
    public Line(String id, String from, String to, double susceptance, double shift, double min, double max) {
        this(id, from, to, susceptance, shift, min, max, Bus.NONE, Double.NaN);
    }

    public Line withLimits(double... byPeriod) {
        return new Line(id, from, to, susceptance, shift, min, max, byPeriod, rating);
    }

    public Line withRating(double other) {
        return new Line(id, from, to, susceptance, shift, min, max, limits, other);
    }

    /** The line with the limits that hold in a period. */
    public Line in(int period) {
        return limits.length == 0
                ? this
                : new Line(id, from, to, susceptance, shift, -limits[period], limits[period]).withRating(rating);
    }

    public Line {
        limits = limits.length == 0 ? Bus.NONE : limits;
        Bus.checkId(id);
        Faults faults = new Faults().finite("susceptance", susceptance).finite("shift", shift);
        if (min != Double.NEGATIVE_INFINITY) {
            faults.finite("min", min);
        }
        if (max != Double.POSITIVE_INFINITY) {
            faults.finite("max", max);
        }
        if (!Double.isNaN(rating)) {
            faults.check("rating", rating, rating >= 0, "0 or more");
        }
        for (int t = 0; t < limits.length; t++) {
            faults.check("series/limit/" + t, limits[t], limits[t] >= 0, "0 or more");
        }
        if (min > max) {
            faults.add(
                    "/min",
                    "min of " + quote(id) + " is " + show(min) + ", above its max " + show(max)
                            + "; lower min or raise max");
        }
        if (from.equals(to)) {
            faults.add("/to", quote(id) + " starts and ends at " + quote(to) + "; correct one end, or remove it");
        }
        faults.throwIfAny();
    }

    /** A line without a shift that carries up to {@code limit} either way. */
    public Line(String id, String from, String to, double susceptance, double limit) {
        this(id, from, to, susceptance, 0, -limit, limit);
    }

    /** A flow as a fraction of the limit in its direction; NaN if there is none. */
    public double loading(double flow) {
        double limit = flow >= 0 ? max : -min;
        return limit > 0 && Double.isFinite(limit) ? Math.abs(flow) / limit : Double.NaN;
    }

    /** How far a flow is beyond the limits; negative within them. */
    public double overload(double flow) {
        return Math.max(flow - max, min - flow);
    }
}
