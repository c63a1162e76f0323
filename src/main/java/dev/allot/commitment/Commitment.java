package dev.allot.commitment;

import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Faults;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rules of a unit that is either off, or on within its bounds at its whole cost. Times count periods.
 *
 * @param on whether it is on before the first period; null if that follows from its previous share
 * @param since how long it has been on or off by then
 * @param startCosts by rising time off
 * @param startLimit the most in its first period on
 * @param stopLimit the most in its last period on
 */
public record Commitment(
        long minUp,
        long minDown,
        @Nullable Boolean on,
        long since,
        boolean mustRun,
        List<StartCost> startCosts,
        double stopCost,
        double startLimit,
        double stopLimit) {
    public static final long FOR_EVER = 1_000_000_000;

    /** A unit that switches freely and at no cost. */
    public static final Commitment FREE = new Commitment(
            1, 1, null, FOR_EVER, false, List.of(), 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** What a start costs after at least {@code after} periods off. The first entry also holds for shorter times. */
    public record StartCost(long after, double cost) {
        public StartCost {
            new Faults()
                    .check("after", (double) after, after >= 0, "0 or more")
                    .check("cost", cost, cost >= 0, "0 or more")
                    .throwIfAny();
        }
    }

    public Commitment {
        Faults faults = new Faults()
                .check("minUp", (double) minUp, minUp >= 0, "0 or more")
                .check("minDown", (double) minDown, minDown >= 0, "0 or more")
                .check("since", (double) since, since >= 0, "0 or more")
                .check("stopCost", stopCost, stopCost >= 0, "0 or more");
        if (startLimit != Double.POSITIVE_INFINITY) {
            faults.finite("startLimit", startLimit);
        }
        if (stopLimit != Double.POSITIVE_INFINITY) {
            faults.finite("stopLimit", stopLimit);
        }
        for (int k = 1; k < startCosts.size(); k++) {
            if (startCosts.get(k).after() <= startCosts.get(k - 1).after()) {
                faults.add(
                        "/startCosts/" + k + "/after",
                        "after is " + startCosts.get(k).after() + " following "
                                + startCosts.get(k - 1).after() + "; list the start costs by strictly rising after");
            }
        }
        faults.throwIfAny();
        minUp = Math.max(1, Math.min(minUp, FOR_EVER));
        minDown = Math.max(1, Math.min(minDown, FOR_EVER));
        since = Math.min(since, FOR_EVER);
        startCosts = List.copyOf(startCosts);
    }

    public Commitment withMinimumTimes(long up, long down) {
        return new Commitment(up, down, on, since, mustRun, startCosts, stopCost, startLimit, stopLimit);
    }

    public Commitment withState(boolean isOn, long periods) {
        return new Commitment(minUp, minDown, isOn, periods, mustRun, startCosts, stopCost, startLimit, stopLimit);
    }

    public Commitment withMustRun(boolean must) {
        return new Commitment(minUp, minDown, on, since, must, startCosts, stopCost, startLimit, stopLimit);
    }

    public Commitment withCosts(double start, double stop) {
        return withCosts(start == 0 ? List.of() : List.of(new StartCost(0, start)), stop);
    }

    public Commitment withCosts(List<StartCost> starts, double stop) {
        return new Commitment(minUp, minDown, on, since, mustRun, starts, stop, startLimit, stopLimit);
    }

    public Commitment withLimits(double start, double stop) {
        return new Commitment(minUp, minDown, on, since, mustRun, startCosts, stopCost, start, stop);
    }

    public boolean startsOn(UnitRules rules) {
        return on != null ? on : rules.previous() != null && rules.previous() != 0;
    }

    public double startCost(long periodsOff) {
        int k = startCosts.size() - 1;
        while (k > 0 && startCosts.get(k).after() > periodsOff) {
            k--;
        }
        return k < 0 ? 0 : startCosts.get(k).cost();
    }
}
