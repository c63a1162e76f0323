package dev.allot.dispatch;

import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Sum;
import java.util.stream.Stream;

/** The job has several periods, or one that is not an hour. Each period's total is met on each island. */
public record Periods(Horizon horizon) implements Constraint {
    /** An agent in a period: what it can reach, and its share in an answer. */
    public static final long CELL_BYTES = 48;

    /** Whether a job lists its totals, so that its answers list their periods. */
    public static boolean areListedIn(Model job) {
        return job.constraint(Periods.class)
                .filter(periods -> periods.horizon.isSchedule())
                .isPresent();
    }

    @Override
    public String name() {
        return horizon.isSchedule() ? "a schedule" : "a periodMinutes";
    }

    @Override
    public String pointer() {
        return horizon.isSchedule() ? "/totals" : "/periodMinutes";
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !Stream.of(((Dispatch) job).unserved(answer)).allMatch(left -> Sum.ofSizes(left) <= allowance);
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        if (horizon.isSchedule()) {
            out.put("prices", Plan.in(answer).prices());
            out.column("schedule", answer::sharesOf);
        }
        if (!horizon.times().isEmpty()) {
            out.put("times", horizon.times());
        }
    }

    @Override
    public long bytes(Model job) {
        return CELL_BYTES * horizon.periods() * (job.agents().size() + (long) ((Dispatch) job).islandCount());
    }
}
