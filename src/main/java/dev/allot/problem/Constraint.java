package dev.allot.problem;

import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One kind of limit that a job has beyond its total and bounds. Only an engine that keeps it may take the job. */
public interface Constraint {
    /** As a refusal names it, such as "a grid". */
    String name();

    /** Where it is in a job's JSON. */
    default String pointer() {
        return "/agents";
    }

    /** False if the job states it, but only with values that change no answer. */
    default boolean limitsAnything() {
        return true;
    }

    /** Notes what does not fit the rest of the job. The model calls this while it is built, once it has its agents. */
    default void validate(Model job, Faults faults) {}

    /** Whether an answer misses this limit by more than {@code allowance}. */
    boolean isBrokenBy(Model job, Answer answer, double allowance);

    /** What an agent's decisions cost besides its shares, such as its starts. */
    default double addedCost(Model job, Answer answer, int agent) {
        return 0;
    }

    /** The gap at which a job with this constraint has converged, unless it says otherwise; 0 for the usual one. */
    default double defaultTolerance() {
        return 0;
    }

    /** Adds its part of the result. */
    default void report(Model job, Answer answer, Report out) {}

    /** The heap that it takes, on the high side. */
    default long bytes(Model job) {
        return 0;
    }

    /**
     * What a snapshot decides.
     *
     * @param shares by period and agent
     * @param arrays all else, by name, such as prices
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Answer(double[][] shares, Map<String, double[][]> arrays) {
        public double[][] array(String name) {
            return Objects.requireNonNull(arrays.get(name), name);
        }

        /** One agent's share in each period. */
        public double[] sharesOf(int agent) {
            return Stream.of(shares).mapToDouble(period -> period[agent]).toArray();
        }
    }

    /** A result as named values, which JSON, CSV and the command line all write. An array has a value for each period. */
    interface Report {
        /** A value of the whole job. */
        void put(String name, Object value);

        /** A value for each row; null where it does not apply. The rows are the agents, except within a table. */
        void column(String name, IntFunction<@Nullable Object> cell);

        /** Another table. Its columns are asked for only if it is written. */
        void table(String name, int rows, Consumer<Report> columns);

        /** Tells the bytes of heap that reporting is about to take. */
        void reserve(long bytes);
    }
}
