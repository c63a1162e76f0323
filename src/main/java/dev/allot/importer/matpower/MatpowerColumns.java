package dev.allot.importer.matpower;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** MATPOWER's names for its columns, which count from 1. */
final class MatpowerColumns {
    static final int BUS_I = 1;
    static final int BUS_TYPE = 2;
    static final int PD = 3;
    static final int GS = 5;
    static final int GEN_BUS = 1;
    static final int PG = 2;
    static final int GEN_STATUS = 8;
    static final int PMAX = 9;
    static final int PMIN = 10;
    static final int RAMP_AGC = 17;
    static final int RAMP_30 = 19;
    static final int F_BUS = 1;
    static final int T_BUS = 2;
    static final int BR_R = 3;
    static final int BR_X = 4;
    static final int RATE_A = 6;
    static final int TAP = 9;
    static final int SHIFT = 10;
    static final int BR_STATUS = 11;
    static final int ANGMIN = 12;
    static final int ANGMAX = 13;
    static final int MODEL = 1;
    static final int STARTUP = 2;
    static final int SHUTDOWN = 3;
    static final int NCOST = 4;
    static final int COST = 5;

    /** What each of MATPOWER's index functions returns, in order. A name without a value has the one after the last. */
    private static final Map<String, String> INDEX_FUNCTIONS = Map.of(
            "idx_bus",
                    "PQ=1 PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN",
            "idx_gen",
                    "GEN_BUS=1 PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
            "idx_brch",
                    "F_BUS=1 T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX",
            "idx_cost", "PW_LINEAR=1 POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST");

    private MatpowerColumns() {}

    /** The names and values that an index function returns, in order; empty for any other function. */
    static Map<String, Double> returnedBy(String function) {
        Map<String, Double> values = new LinkedHashMap<>();
        double value = 0;
        for (String entry : Pattern.compile("\\S+")
                .matcher(INDEX_FUNCTIONS.getOrDefault(function, ""))
                .results()
                .map(MatchResult::group)
                .toList()) {
            String[] parts = entry.split("=", 2);
            value = parts.length == 2 ? Double.parseDouble(parts[1]) : value + 1;
            values.put(parts[0], value);
        }
        return values;
    }

    static Map<String, Double> all() {
        Map<String, Double> values = new HashMap<>();
        INDEX_FUNCTIONS.keySet().forEach(function -> values.putAll(returnedBy(function)));
        return values;
    }

    /** Whether the dispatch or its flows depend on a column. */
    static boolean isUsed(String table, int column) {
        return isAmount(table, column)
                || switch (table) {
                    case "bus" -> column == BUS_I || column == BUS_TYPE;
                    case "gen" -> column == GEN_BUS || column == GEN_STATUS;
                    case "gencost" -> column == MODEL || column == NCOST;
                    default -> column == F_BUS || column == T_BUS || column == BR_STATUS;
                };
    }

    /** Whether a used column holds a quantity, which it makes sense to rescale. */
    static boolean isAmount(String table, int column) {
        return switch (table) {
            case "bus" -> column == PD || column == GS;
            case "gen" -> column == PMAX || column == PMIN;
            case "gencost" -> column >= COST;
            default -> Set.of(BR_R, BR_X, RATE_A, TAP, SHIFT, ANGMIN, ANGMAX).contains(column);
        };
    }
}
