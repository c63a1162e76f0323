package dev.allot.importer.table;

import dev.allot.problem.Text;
import java.util.List;

/** What a column can become. columns.txt says which headers do. */
enum Role {
    ID,
    MIN,
    MAX,
    A,
    B,
    C,
    CAPACITY,
    LOAD,
    WEIGHT,
    GUARANTEE,
    DEMAND,
    PARENT,
    IN_SERVICE,
    OUT_OF_SERVICE,
    TAINTS,
    /** The size that fractions are of. */
    NOMINAL,
    MIN_FRACTION,
    MAX_FRACTION,
    OPTIMIZED,
    SIGN,
    COMMITTABLE,
    EXTENDABLE,
    CUBIC,
    /** A term of the cost whose degree only its unit tells. */
    TERM,
    HEAT_RATE,
    HEAT_POINT,
    FUEL_PRICE,
    FUEL_COST,
    VOM,
    EFFICIENCY,
    /** An output that is given, not chosen. */
    FIXED,
    STANDBY_COST,
    UP_BEFORE,
    STORAGE_HOURS,
    RAMP,
    RAMP_UP,
    RAMP_DOWN,
    RAMP_UP_FRACTION,
    RAMP_DOWN_FRACTION,
    PREVIOUS,
    STORAGE,
    LEVEL,
    FINAL_LEVEL,
    CHARGE_EFFICIENCY,
    DISCHARGE_EFFICIENCY,
    MIN_UP,
    MIN_DOWN,
    DOWN_BEFORE,
    ON_BEFORE,
    MUST_RUN,
    START_COST,
    HOT_COST,
    WARM_COST,
    COLD_COST,
    HOT_HEAT,
    WARM_HEAT,
    COLD_HEAT,
    HOT_TIME,
    WARM_TIME,
    COLD_TIME,
    STOP_COST,
    START_LIMIT,
    STOP_LIMIT,
    HOLDS_RESERVE,
    LOAD_FRACTION,
    FREE,
    HARMLESS,
    DOUBT,
    DOUBT_UNLESS_0,
    DOUBT_IN_SCHEDULE,
    /** Known, but not modelled. */
    UNSUPPORTED,
    UNSUPPORTED_UNLESS_0;

    /** Those that a parameter can give a column. */
    static final List<Role> NAMED = List.of(ID, MIN, MAX, A, B, C, CAPACITY, LOAD, WEIGHT, GUARANTEE, DEMAND, PARENT);

    /** Those that a parameter can multiply. */
    static final List<Role> SCALED = List.of(MIN, MAX, A, B, C, CAPACITY, LOAD);

    /** By degree. */
    static final List<Role> TERMS = List.of(C, B, A, CUBIC);

    String columnOption() {
        return Text.label(this) + "Column";
    }

    String scaleOption() {
        return Text.label(this) + "Scale";
    }

    boolean isUsed() {
        return compareTo(HARMLESS) < 0;
    }

    boolean takesSeveralColumns() {
        return this == IN_SERVICE || this == OUT_OF_SERVICE || this == HEAT_POINT || this == TERM;
    }

    /** The field whose parameters serve this one too. */
    Role stem() {
        return switch (this) {
            case MIN_FRACTION -> MIN;
            case NOMINAL -> MAX;
            case LOAD_FRACTION -> LOAD;
            default -> this;
        };
    }
}
