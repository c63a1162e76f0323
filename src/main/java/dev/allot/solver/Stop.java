package dev.allot.solver;

import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import java.time.Duration;
import java.util.List;

/**
 * When a run ends.
 *
 * @param tolerance on the gap, or for a published method on the residual relative to its start; 0 runs to a limit
 * @param timeLimitSeconds of solving; time spent waiting for a worker does not count
 */
public record Stop(double tolerance, long maxIterations, double timeLimitSeconds) {
    public static final Stop DEFAULT = new Stop(1e-6, 100_000, 60);

    public Stop {
        new Faults()
                .check("tolerance", tolerance, tolerance >= 0, "0 or more")
                .check("maxIterations", (double) maxIterations, maxIterations >= 0, "0 or more")
                .positive("timeLimitSeconds", timeLimitSeconds)
                .throwIfAny();
    }

    /** The same with the tolerance that suits some constraints. */
    public Stop suitedTo(List<Constraint> constraints) {
        return withTolerance(
                constraints.stream().mapToDouble(Constraint::defaultTolerance).reduce(DEFAULT.tolerance, Math::max));
    }

    public Stop withTolerance(double other) {
        return new Stop(other, maxIterations, timeLimitSeconds);
    }

    public Stop withMaxIterations(long other) {
        return new Stop(tolerance, other, timeLimitSeconds);
    }

    public Stop withTimeLimit(Duration other) {
        return new Stop(tolerance, maxIterations, (double) other.toSeconds() + other.toNanosPart() / 1e9);
    }
}
