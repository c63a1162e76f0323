package dev.allot.fairness;

import dev.allot.problem.Constraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.sharing.Groups;
import dev.allot.sharing.Steps;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The limits of {@link FairShares}, which checks them all in one walk. Maps go by the agents' ids. */
public sealed interface FairnessConstraint extends Constraint {
    @Override
    default boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return job.breach(answer) != null;
    }

    /** After the minima, each tier of siblings takes all that it can before the next. A higher number goes first. */
    record Priorities(Map<String, Long> tiers) implements FairnessConstraint {
        public Priorities {
            tiers = Collections.unmodifiableMap(new HashMap<>(tiers));
        }

        @Override
        public String name() {
            return "priorities";
        }

        @Override
        public void report(Model job, Answer answer, Report out) {
            FairLimits.report((FairShares) job, answer.shares()[0], out);
        }
    }

    /** Shares stay near {@code previous}, as long as that is within {@code keepWithin} steps of fair. */
    record LeastMovement(long keepWithin, Map<String, Double> previous) implements FairnessConstraint {
        public LeastMovement {
            new Faults()
                    .check("keepWithin", (double) keepWithin, keepWithin >= 0, "0 or more")
                    .throwIfAny();
            previous = Collections.unmodifiableMap(new HashMap<>(previous));
        }

        @Override
        public String name() {
            return "keepWithin";
        }

        @Override
        public String pointer() {
            return "/keepWithin";
        }

        @Override
        public void report(Model job, Answer answer, Report out) {
            FairShares shares = (FairShares) job;
            Steps steps = Objects.requireNonNull(shares.steps());
            out.put(
                    "moved",
                    steps.value(IntStream.range(0, job.agents().size())
                            .filter(i -> !shares.groups().isGroup(i))
                            .mapToDouble(i -> Math.max(0, steps.count(shares.previous(i) - answer.shares()[0][i])))
                            .sum()));
        }
    }

    /**
     * Several resources, divided by weighted dominant resource fairness. The inner maps go by resource.
     *
     * @param needs what one task of each leaf uses
     * @param guaranteed what some groups get first
     * @param limits the most that some groups may use
     */
    record Cluster(
            Map<String, Double> resources,
            Map<String, Map<String, Double>> needs,
            Map<String, Map<String, Double>> guaranteed,
            Map<String, Map<String, Double>> limits)
            implements FairnessConstraint {
        public static final int MOST_RESOURCES = 64;

        public Cluster {
            resources = Collections.unmodifiableMap(new LinkedHashMap<>(resources));
            needs = Collections.unmodifiableMap(new HashMap<>(needs));
            guaranteed = Map.copyOf(guaranteed);
            limits = Map.copyOf(limits);
        }

        @Override
        public String name() {
            return "resources";
        }

        @Override
        public String pointer() {
            return "/resources";
        }

        @Override
        public void report(Model job, Answer answer, Report out) {
            FairShares shares = (FairShares) job;
            double[][] uses = shares.uses(answer.shares()[0]);
            double[] sizes = shares.limits(Groups.TOP);
            FairLimits.report(shares, answer.shares()[0], out);
            out.column("uses", i -> named(r -> Doubles.tidy(uses[i][r], sizes[r])));
            out.column(
                    "dominantShare",
                    i -> IntStream.range(0, sizes.length)
                            .mapToDouble(r -> sizes[r] > 0 ? uses[i][r] / sizes[r] : 0)
                            .max()
                            .orElseThrow());
            out.put(
                    "unused",
                    named(r -> sizes[r] - uses[uses.length - 1][r] <= FairShares.ROUNDING * sizes[r]
                            ? 0
                            : Doubles.tidy(sizes[r] - uses[uses.length - 1][r], sizes[r])));
        }

        private Map<String, Double> named(IntToDoubleFunction amounts) {
            Map<String, Double> named = new LinkedHashMap<>();
            resources.keySet().forEach(name -> named.put(name, amounts.applyAsDouble(named.size())));
            return named;
        }

        @Override
        public long bytes(Model job) {
            return job.agents().size() * (700 + 200L * resources.size());
        }
    }
}
