package dev.allot.document.field;

import static dev.allot.problem.Text.show;

import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Stop;
import java.util.function.LongConsumer;

/**
 * What one input may ask for.
 *
 * @param memory is told the bytes of heap that reading is about to take, and throws if they are not to be had
 */
public record InputLimits(int agents, long links, int nesting, long iterations, double seconds, LongConsumer memory) {
    public static final InputLimits NONE =
            new InputLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, 32, Long.MAX_VALUE, Double.MAX_VALUE, bytes -> {});

    public InputLimits withMemory(LongConsumer other) {
        return new InputLimits(agents, links, nesting, iterations, seconds, other);
    }

    public void checkAgents(long count) {
        if (count > agents) {
            throw InvalidInputException.tooLarge(
                    "/agents",
                    "there are more than " + agents
                            + " agents, the most that this service takes (allot.limits.agents); split the job");
        }
    }

    public void checkLinks(double count) {
        if (count > (double) links) {
            throw InvalidInputException.tooLarge(
                    "/network",
                    "the network has at least " + show(Math.floor(count)) + " links and this service takes " + links
                            + " (allot.limits.links); choose a sparser one, such as the default expander");
        }
    }

    /** The default stop, brought within the limits. */
    public Stop defaultStop() {
        return new Stop(
                Stop.DEFAULT.tolerance(),
                Math.min(iterations, Stop.DEFAULT.maxIterations()),
                Math.min(seconds, Stop.DEFAULT.timeLimitSeconds()));
    }

    public void checkStop(Stop stop, Faults faults) {
        if (stop.maxIterations() > iterations) {
            faults.add(
                    "/stop/maxIterations",
                    "maxIterations is " + stop.maxIterations() + "; this service allows " + iterations
                            + " (allot.limits.iterations)");
        }
        if (stop.timeLimitSeconds() > seconds) {
            faults.add(
                    "/stop/timeLimitSeconds",
                    "timeLimitSeconds is " + show(stop.timeLimitSeconds()) + "; this service allows " + show(seconds)
                            + " (allot.limits.time)");
        }
    }
}
