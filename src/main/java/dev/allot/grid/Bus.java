package dev.allot.grid;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.Agent;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;

/**
 * A place in a grid. Its load may be negative.
 *
 * @param loads one for each period, in place of {@code load}; empty for none. The array is shared: do not change it
 * @param x with {@code y}, where it is drawn; NaN if that is not known
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed numbers would cost too much.
public record Bus(String id, double load, double[] loads, double x, double y) {
    static final double[] NONE = {};

    public Bus(String id, double load) {
        this(id, load, NONE, Double.NaN, Double.NaN);
    }

    public Bus withLoads(double... byPeriod) {
        return new Bus(id, load, byPeriod, x, y);
    }

    public Bus {
        loads = loads.length == 0 ? NONE : loads;
        for (int t = 0; t < loads.length; t++) {
            if (!Faults.isUsable(loads[t])) {
                new Faults().finite("loads/" + t, loads[t]).throwIfAny();
            }
        }
        checkId(id);
        if (!Faults.isUsable(load)) {
            new Faults().finite("load", load).throwIfAny();
        }
    }

    static void checkId(String id) {
        if (id.isBlank() || id.length() > Agent.LONGEST_ID) {
            throw InvalidInputException.wrong(
                    "/id",
                    "the id is " + quote(id) + "; use 1 to " + Agent.LONGEST_ID + " characters, not only spaces");
        }
    }
}
