package dev.allot.solver.decisions;

import org.jspecify.annotations.Nullable;

/** One unit's shares, reserves and states in all periods, and what the master does with them. */
final class UnitPlan {
    /** Off, or for a store charging. */
    static final byte OFF = 0;

    /** On, or for a store discharging. */
    static final byte ON = 1;

    /** As a state, an idle store. As a demand, none. */
    static final byte EITHER = 2;

    final double[] shares;
    final double[] reserves;
    final byte[] states;

    /** In the program's units, with its starts and stops. */
    double cost;

    double weight;
    boolean isBasic;
    int idleRounds;

    /** Whether it obeys what is forced on its unit at present. */
    boolean isAllowed = true;

    private @Nullable Move move;

    UnitPlan(int periods) {
        shares = new double[periods];
        reserves = new double[periods];
        states = new byte[periods];
    }

    boolean obeys(byte[] forced) {
        for (int t = 0; t < states.length; t++) {
            if (states[t] + forced[t] == 1) {
                return false;
            }
        }
        return true;
    }

    /** Its cost less its earnings. */
    double net(Prices prices) {
        double earned = 0;
        for (int t = 0; t < shares.length; t++) {
            earned += prices.energy()[t] * shares[t] + prices.reserve()[t] * reserves[t];
        }
        return prices.costFactor() * cost - earned;
    }

    /** What changes on the way from a unit's key plan to this one. */
    Move moveFrom(UnitPlan key, double rounding) {
        if (move == null || !move.key().equals(key)) {
            move = Move.between(key, this, rounding);
        }
        return move;
    }
}
