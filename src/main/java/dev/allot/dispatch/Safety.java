package dev.allot.dispatch;

import dev.allot.problem.Constraint;
import dev.allot.problem.Sum;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The promise for a dispatch, checked from the shares alone. */
public final class Safety {
    /** Totals, ramps, levels and flows hold to this fraction of the largest total. Bounds hold exactly. */
    public static final double TOLERANCE = 1e-9;

    /** Where shares cancel each other and dwarf the totals, they add up no better than this fraction of their size. */
    private static final double SHARE_ROUNDING = 1e-12;

    /** The kinds of limit. */
    public enum Breach {
        BOUND,
        TOTAL,
        RAMP,
        FLOW,
        LEVEL,
        /** Any other of the job's constraints. */
        OTHER
    }

    private static final Map<Class<?>, Breach> BREACHES = Map.of(
            PeriodValues.class,
            Breach.BOUND,
            Periods.class,
            Breach.TOTAL,
            Ramps.class,
            Breach.RAMP,
            LineLimits.class,
            Breach.FLOW,
            Stores.class,
            Breach.LEVEL);

    private final Dispatch dispatch;

    public Safety(Dispatch dispatch) {
        this.dispatch = dispatch;
    }

    /** How far a schedule may miss a limit. Half of what is promised, which leaves the rest to the user's own rounding. */
    public double allowance(double[][] schedule) {
        double total =
                Arrays.stream(dispatch.horizon().totals()).map(Math::abs).max().orElseThrow();
        double shares = Stream.of(schedule).mapToDouble(Sum::ofSizes).max().orElseThrow();
        return Math.max(TOLERANCE * total, SHARE_ROUNDING * shares) / 2;
    }

    /** The first kind of limit that a schedule breaks; null if it is safe to apply. A unit that can be off counts as off where its share is 0. */
    public @Nullable Breach breach(double[][] schedule) {
        double[][] running = Stream.of(schedule)
                .map(shares ->
                        Arrays.stream(shares).map(share -> share == 0 ? 0 : 1).toArray())
                .toArray(double[][]::new);
        Constraint broken = firstBroken(new Constraint.Answer(schedule, Map.of(Switching.DECISIONS, running)));
        return broken == null ? null : BREACHES.getOrDefault(broken.getClass(), Breach.OTHER);
    }

    @Nullable
    Constraint firstBroken(Constraint.Answer answer) {
        double allowed = allowance(answer.shares());
        // Bounds and totals hold in every dispatch, also in one without a series or a schedule.
        return Stream.concat(
                        Stream.of(new PeriodValues(List.of()), new Periods(dispatch.horizon())),
                        dispatch.constraints().stream()
                                .filter(other -> !(other instanceof PeriodValues || other instanceof Periods)))
                .filter(constraint -> !Double.isFinite(allowed) || constraint.isBrokenBy(dispatch, answer, allowed))
                .findFirst()
                .orElse(null);
    }
}
