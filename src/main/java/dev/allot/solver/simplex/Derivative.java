package dev.allot.solver.simplex;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How an optimum's cost follows a small change of the rows' targets. Of all the duals that support the optimum, this
 * finds those that give the change its true cost. It uses up the solve that it starts from.
 */
public final class Derivative {
    /** A value within this many primal tolerances of a breakpoint is on it. */
    private static final double NEAR = 100;

    private final SparseProgram program;
    private final Iterate point;
    private final Pivoting pivoting;
    private final double[] below;
    private final double[] above;
    private boolean isDegenerate;

    /** Told of a change that no small move can follow. */
    public interface Obstacle {
        /** A shift of {@code rows[k]} adds to the impossibility if it has the sign of {@code weights[k]}. False to give up on it. */
        boolean avoid(int[] rows, double[] weights);
    }

    /** Each variable may move from where it is, at the slopes that its cost has there. */
    private final class Cones implements Segments {
        @Override
        public double slope(int variable, double x, int direction) {
            return direction > 0 ? above[variable] : below[variable];
        }

        @Override
        public double end(int variable, double x, int direction) {
            return direction * Double.POSITIVE_INFINITY;
        }
    }

    private Derivative(Simplex solved) {
        program = solved.program;
        point = solved.point;
        pivoting = solved.pivoting;
        below = Arrays.copyOf(point.slopeBelow, program.variables);
        above = Arrays.copyOf(point.slopeAbove, program.variables);
    }

    /** Null if only one set of duals supports the optimum. With {@code released}, bounds have been widened since the solve. */
    public static @Nullable Derivative of(Simplex solved, boolean released) {
        Derivative derivative = new Derivative(solved);
        for (int variable : solved.pivoting.basis) {
            derivative.findSlopes(solved.costs, variable);
            derivative.isDegenerate |= derivative.below[variable] != derivative.above[variable];
        }
        if (!derivative.isDegenerate) {
            return null;
        }
        derivative.begin(solved.costs, released);
        return derivative;
    }

    private void begin(CostSegments costs, boolean released) {
        for (int variable = 0; variable < program.variables && (released || program.hasSmoothCosts()); variable++) {
            if (!point.isBasic(variable)) {
                findSlopes(costs, variable);
            }
        }
        point.segments = new Cones();
        Arrays.fill(point.values, 0);
        System.arraycopy(below, 0, point.slopeBelow, 0, below.length);
        System.arraycopy(above, 0, point.slopeAbove, 0, above.length);
        for (int variable : pivoting.basis) {
            point.seat(variable);
        }
        if (released || program.hasSmoothCosts()) {
            pivoting.screening.screen();
        }
    }

    private void findSlopes(CostSegments costs, int variable) {
        double x = point.values[variable];
        double near = NEAR * point.primalTolerance;
        if (program.isSmooth(variable)) {
            // After solving on segments, the price is known better than the share.
            double slope = costs.exactSlope(variable, x, 1);
            boolean isInside = x - near > program.min[variable] && x + near < program.max[variable];
            below[variable] = isInside && !costs.isPinned() ? point.prices[variable] : slope;
            above[variable] = below[variable];
        } else {
            below[variable] = costs.exactSlope(variable, x - near, -1);
            above[variable] = costs.exactSlope(variable, x + near, 1);
        }
        below[variable] = x - near <= program.min[variable] ? Double.NEGATIVE_INFINITY : below[variable];
        above[variable] = x + near >= program.max[variable] ? Double.POSITIVE_INFINITY : above[variable];
    }

    /** Adds to the change of some rows' targets. */
    public void shift(int[] rows, double[] changes) {
        pivoting.shift(rows, changes);
    }

    /** Begins another change. */
    public void clear() {
        for (int variable : pivoting.basis) {
            point.rest(variable, 0);
            point.seat(variable);
        }
    }

    /** The duals for the present change, by row; null if the pivots lead nowhere. */
    public double @Nullable [] solve(Obstacle obstacle) {
        long limit = pivoting.pivots + 1000 + 50L * program.rows;
        for (Pivoting.Result result = pivoting.pivot(); result != Pivoting.Result.FEASIBLE; result = pivoting.pivot()) {
            if (pivoting.pivots > limit) {
                return null;
            }
            if (result == Pivoting.Result.RAY) {
                int[] rows = Arrays.copyOf(pivoting.inverseRow.indices, pivoting.inverseRow.count);
                int stuck = pivoting.leaving;
                if (!obstacle.avoid(
                        rows,
                        Arrays.stream(rows)
                                .mapToDouble(row -> pivoting.direction * pivoting.inverseRow.values[row])
                                .toArray())) {
                    point.setSegment(stuck, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, point.slopes[stuck]);
                }
            }
        }
        pivoting.correctDuals();
        // The first correction may start from vast duals, and keep their rounding.
        pivoting.correctDuals();
        return Arrays.copyOf(point.duals, program.rows);
    }
}
