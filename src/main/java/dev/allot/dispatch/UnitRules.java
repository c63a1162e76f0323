package dev.allot.dispatch;

import dev.allot.problem.Faults;
import org.jspecify.annotations.Nullable;

/**
 * What holds for an agent beyond its bounds and cost.
 *
 * @param bus where it is in the grid
 * @param previous its share before the first period; without one, that period has no ramp
 * @param rampUp the most that its share may rise from one period to the next; infinite for no limit
 */
public record UnitRules(
        @Nullable String bus,
        @Nullable Double previous,
        double rampUp,
        double rampDown,
        Series series,
        @Nullable Storage storage) {
    public static final UnitRules NONE =
            new UnitRules(null, null, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Series.NONE, null);

    /** The heap that one takes while it is read and kept. */
    public static final long BYTES = 320;

    public UnitRules {
        Faults faults = new Faults().finite("previous", previous == null ? 0 : previous);
        if (rampUp != Double.POSITIVE_INFINITY) {
            faults.check("rampUp", rampUp, rampUp >= 0, "0 or more");
        }
        if (rampDown != Double.POSITIVE_INFINITY) {
            faults.check("rampDown", rampDown, rampDown >= 0, "0 or more, as the size of a fall");
        }
        faults.throwIfAny();
    }

    public UnitRules withBus(@Nullable String id) {
        return new UnitRules(id, previous, rampUp, rampDown, series, storage);
    }

    public UnitRules withPrevious(@Nullable Double share) {
        return new UnitRules(bus, share, rampUp, rampDown, series, storage);
    }

    public UnitRules withRamps(double up, double down) {
        return new UnitRules(bus, previous, up, down, series, storage);
    }

    public UnitRules withSeries(Series values) {
        return new UnitRules(bus, previous, rampUp, rampDown, values, storage);
    }

    public UnitRules withStorage(@Nullable Storage store) {
        return new UnitRules(bus, previous, rampUp, rampDown, series, store);
    }

    public boolean hasRamp() {
        return Double.isFinite(rampUp) || Double.isFinite(rampDown);
    }
}
