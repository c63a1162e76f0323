package dev.allot.solver.decisions;

import java.util.Arrays;

/** The differences between two plans of a unit. A place is a period for a share, and the periods plus that for a reserve. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Move(UnitPlan key, int[] places, double[] changes) {
    static Move between(UnitPlan key, UnitPlan other, double rounding) {
        int periods = key.shares.length;
        int[] places = new int[2 * periods];
        double[] changes = new double[2 * periods];
        int count = 0;
        for (int k = 0; k < places.length; k++) {
            double change = k < periods
                    ? other.shares[k] - key.shares[k]
                    : other.reserves[k - periods] - key.reserves[k - periods];
            if (Math.abs(change) > rounding) {
                places[count] = k;
                changes[count++] = change;
            }
        }
        return new Move(key, Arrays.copyOf(places, count), Arrays.copyOf(changes, count));
    }
}
