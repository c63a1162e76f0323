package dev.allot.solver.simplex;

import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.PiecewiseLinear;
import org.jspecify.annotations.Nullable;

/** A program's own costs. A smooth cost is cut into even segments, and a missing bound is replaced by an artificial one. */
final class CostSegments implements Segments {
    /** The first artificial bounds, in typical totals. */
    private static final double FIRST_BOX = 1e3;

    private static final double BOX_GROWTH = 1e3;

    /** Values this many times the totals, and still growing, are taken to grow for ever. */
    private static final double LARGEST_BOX = 1e13;

    private static final double COARSEST = 0x1p-2;

    /** As a fraction of a variable's range. Shorter segments would have slopes that differ by rounding alone. */
    private static final double FINEST = 0x1p-32;

    private static final double REFINEMENT = 0x1p-3;

    private final SparseProgram program;
    private final double scale;
    private double box;
    private double spacing = COARSEST;

    /** If not null, the values at which the variables with smooth costs are held. */
    private double @Nullable [] pinned;

    CostSegments(SparseProgram program, double scale) {
        this.program = program;
        this.scale = scale;
        box = FIRST_BOX * scale;
    }

    void pinSmooth(double[] values) {
        pinned = values;
    }

    /** For a start that is all but optimal. */
    void beginFinely() {
        spacing = FINEST / Math.pow(REFINEMENT, 2);
    }

    boolean isPinned() {
        return pinned != null;
    }

    /** False if the segments are as short as they get. */
    boolean refine() {
        boolean can = program.hasSmoothCosts() && pinned == null && spacing > FINEST;
        spacing *= can ? REFINEMENT : 1;
        return can;
    }

    void coarsen() {
        spacing = COARSEST * Math.max(1, box / (FIRST_BOX * scale));
    }

    /** False if the artificial bounds are as wide as they get. */
    boolean widen() {
        box *= BOX_GROWTH;
        coarsen();
        return box < LARGEST_BOX * scale;
    }

    /** The value within its bounds that is nearest to 0. */
    double anchor(int variable) {
        return Doubles.clip(0, program.min[variable], program.max[variable]);
    }

    double bound(int variable, int direction) {
        if (pinned != null && program.isSmooth(variable)) {
            return pinned[variable];
        }
        double stated = direction > 0 ? program.max[variable] : program.min[variable];
        return Math.abs(stated) <= box
                ? stated
                : Doubles.clip(anchor(variable) + direction * box, program.min[variable], program.max[variable]);
    }

    boolean isAtArtificialBound(int variable, double x, int direction) {
        return x != (direction > 0 ? program.max[variable] : program.min[variable])
                && x == bound(variable, direction)
                && !(pinned != null && program.isSmooth(variable));
    }

    @Override
    public double slope(int variable, double x, int direction) {
        if (direction * (x - bound(variable, direction)) >= 0) {
            return direction * Double.POSITIVE_INFINITY;
        }
        return exactSlope(variable, program.isSmooth(variable) ? (x + end(variable, x, direction)) / 2 : x, direction);
    }

    /** The slope of the cost itself, with no regard to bounds. */
    double exactSlope(int variable, double x, int direction) {
        Cost curve = program.curves[variable];
        if (curve instanceof PiecewiseLinear points) {
            return program.weight[variable] * (direction > 0 ? points.slope(x) : points.slopeBelow(x));
        }
        return curve == null ? program.linear[variable] : program.weight[variable] * curve.slope(x);
    }

    @Override
    public double end(int variable, double x, int direction) {
        Cost curve = program.curves[variable];
        double bound = bound(variable, direction);
        if (curve == null) {
            return bound;
        }
        double next;
        if (curve instanceof PiecewiseLinear points) {
            next = points.nextKink(x, direction);
        } else {
            // A power of two, so that finer points include the coarser ones exactly.
            double range = Math.min(scale, program.max[variable] - program.min[variable]);
            double step = Math.max(Math.scalb(1.0, Math.getExponent(spacing * range)), 4 * Math.ulp(x));
            next = direction > 0 ? (Math.floor(x / step) + 1) * step : (Math.ceil(x / step) - 1) * step;
        }
        return direction > 0 ? Math.min(next, bound) : Math.max(next, bound);
    }
}
