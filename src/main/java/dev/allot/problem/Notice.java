package dev.allot.problem;

import java.util.List;

/**
 * A warning that a program can act on.
 *
 * @param code stays the same in later releases, which may add others
 * @param text for people; its wording may change
 * @param agents the ids of those concerned, up to {@link #MOST_AGENTS}
 * @param agentCount how many are concerned
 */
public record Notice(Code code, String text, List<String> agents, int agentCount) {
    public static final int MOST_AGENTS = 1000;

    /** What a notice is about. docs/notices.md explains each. */
    public enum Code {
        CURVE_MENDED,
        NULL_AS_ZERO,
        START_MENDED,
        ABOVE_CAPACITY,
        BOUND_DROPPED,
        LOOKALIKE_ID,
        TITLE_SKIPPED,
        TERMS_SWAPPED,
        SERVERS_UNAVAILABLE,
        SERVERS_OVERLOADED,
        CAPACITY_ESTIMATED,
        LOAD_UNKNOWN,
        NOT_EXTENDED,
        COLUMNS_IGNORED,
        COLUMN_ASSUMED,
        IDS_GENERATED,
        MINIMA_ASSUMED,
        EMPTY_CELLS,
        ENCODING_ASSUMED,
        LINES_IGNORED,
        TABLES_RESCALED,
        STATEMENTS_SKIPPED,
        BUSES_LEFT_OUT,
        UNITS_LEFT_OUT,
        DATA_IGNORED,
        POOLED_OVERLOAD,
        DC_MODEL,
        UNITS_OFF,
        AVAILABILITY_ODD,
        ZERO_REACTANCE,
        LEVELS_KEPT,
        MIN_ABOVE_MAX,
        MINIMA_SCALED,
        SOLVER_IGNORED,
        DEMAND_ROUNDED,
        ISLANDS_UNCHECKED,
        ISLANDS_POOLED,
        CURVE_EXTENDED,
        CURVE_CONSTANT,
        ETA_TOO_SMALL,
        GAP_OPEN,
        DIVERGED,
        STATE_OUT_OF_BOUNDS,
        RESIDUAL_STALLED,
        NOT_STRICTLY_CONVEX,
        NOT_SMOOTH,
        PENALTY_TOO_WEAK,
        SNAPSHOTS_THINNED,
        TOTALS_UNMET,
        LEVELS_UNMET,
        LINES_OVERLOADED,
        STORAGE_RESTRICTED,
        TOO_MANY_LINES,
        UNBOUNDED,
        NO_SAFE_POINT,
        INTERRUPTED,
        GIVEN_UP,
        SERVICE_FAULT,
        UNCLASSIFIED,
        ROWS_SORTED,
        CLOCK_CHANGE,
        PRICES_NOT_UNIQUE,
        LINES_BIND_TOGETHER,
        FINAL_LEVEL,
        CANNOT_START,
        UNIT_STUCK,
        RESERVES_UNMET,
        OUTAGES_UNMET;

        public Notice of(String text) {
            return of(text, List.of());
        }

        public Notice of(String text, List<String> agents) {
            return new Notice(this, text, agents, agents.size());
        }
    }

    public Notice {
        agents = List.copyOf(agents.subList(0, Math.min(agents.size(), MOST_AGENTS)));
    }

    public static List<String> texts(List<Notice> notices) {
        return notices.stream().map(Notice::text).toList();
    }
}
