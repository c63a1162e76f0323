package dev.allot.sharing;

import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The limits of a {@link Division}. One walk down its tree checks them all. */
public sealed interface SharingConstraint extends Constraint {
    @Override
    default boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !((Division) job).isFeasible(answer.shares()[0]);
    }

    /** Shares are whole multiples of a step. */
    record WholeSteps(double step) implements SharingConstraint {
        @Override
        public String name() {
            return "a step";
        }

        @Override
        public String pointer() {
            return "/step";
        }
    }

    /** Each group's share is divided among its children. {@code parents} has each agent's group, or null. */
    record GroupTree(IntFunction<@Nullable String> parents) implements SharingConstraint {
        @Override
        public String name() {
            return "groups";
        }
    }

    /** How much of the total is placed, and what happens if the minima exceed it. Every division has this. */
    record Placement(SharingRules.TotalMode totalMode, SharingRules.Shortfall shortfall) implements SharingConstraint {
        /** An agent's parent, its bounds within its group, and the work of dividing. */
        private static final long AGENT_BYTES = 300;

        @Override
        public String name() {
            return "a " + pointer().substring(1);
        }

        @Override
        public String pointer() {
            return totalMode != SharingRules.DEFAULT.totalMode() ? "/totalMode" : "/shortfall";
        }

        @Override
        public boolean limitsAnything() {
            return !new SharingRules(totalMode, shortfall, null).equals(SharingRules.DEFAULT);
        }

        @Override
        public void report(Model job, Answer answer, Report out) {
            Limit.report(job, answer, out);
        }

        @Override
        public long bytes(Model job) {
            return AGENT_BYTES * job.agents().size();
        }
    }
}
