package dev.allot.solver;

import dev.allot.problem.Doubles;
import java.util.function.DoubleUnaryOperator;

/** Finds where a supply that never falls with the price reaches a total. */
final class PriceSearch {
    /** An excess this small, relative to the total, is the rounding of a sum. */
    private static final double ROUNDING = 0x1p-50;

    /** The step before must have been this close too, or the search has merely landed on a flat stretch. */
    private static final double CLOSE = 0x1p-20;

    /** Splitting at the mean is quick unless the steps are spread over many magnitudes. */
    private static final int MOST_SPLITS = 40;

    private final DoubleUnaryOperator supply;
    private final double total;

    // supply(low) < total ≤ supply(high), until they are equal or neighbours and the search is over.
    private double low;
    private double high;
    private double excessAtLow;
    private double excessAtHigh;

    /** The supply may be infinite. The price is looked for from low to high, and is one of them if it lies beyond. */
    PriceSearch(DoubleUnaryOperator supply, double total, double low, double high) {
        this.supply = supply;
        this.total = total;
        excessAtLow = supply.applyAsDouble(low) - total;
        excessAtHigh = supply.applyAsDouble(high) - total;
        this.low = excessAtLow < 0 && excessAtHigh < 0 ? high : low;
        this.high = excessAtLow >= 0 ? low : high;
    }

    /** Narrows the search by the first {@code count} prices at which the supply jumps; it reorders them. */
    void climb(double[] steps, int count) {
        for (int split = 0; split < MOST_SPLITS && isOpen(); split++) {
            int kept = 0;
            double offsets = 0;
            for (int k = 0; k < count; k++) {
                double step = steps[k];
                steps[kept] = step;
                kept += (step > low ? 1 : 0) & (step < high ? 1 : 0);
            }
            count = kept;
            if (count == 0) {
                // If the answer is a step, it is the low end now.
                test(Math.nextUp(low));
                return;
            }
            for (int k = 0; k < count; k++) {
                offsets += steps[k] - steps[0];
            }
            test(steps[0] + offsets / count);
        }
    }

    /**
     * The highest price whose supply is below the total, to rounding.
     *
     * <p>False position, with the weight of an end halved while it stays (the Illinois rule), is quick on a smooth
     * supply. A bisection whenever that fails to shrink the bracket bounds the steps on any other.
     */
    double finish() {
        double before = Double.NaN;
        double widthBefore = high - low;
        for (int step = 1; isOpen(); step++) {
            double price = low + (high - low) * (excessAtLow / (excessAtLow - excessAtHigh));
            if (step % 4 == 0) {
                price = high - low > widthBefore / 2 ? Double.NaN : price;
                widthBefore = high - low;
            }
            double excess =
                    test(Double.isNaN(price) || Double.isInfinite(excessAtHigh) ? Doubles.between(low, high) : price);
            if (Math.abs(excess) <= ROUNDING * Math.abs(total)
                    && Math.abs(before) <= CLOSE * Math.abs(total)
                    && Math.abs(before) > Math.abs(excess)) {
                return excess < 0 ? low : Math.nextDown(high);
            }
            excessAtHigh /= excess < 0 && before < 0 ? 2 : 1;
            excessAtLow /= excess >= 0 && before >= 0 ? 2 : 1;
            before = excess;
        }
        return low;
    }

    private boolean isOpen() {
        return Math.nextUp(low) < high;
    }

    /** Moves one end to a price between them. */
    private double test(double wanted) {
        double price = Doubles.clip(wanted, Math.nextUp(low), Math.nextDown(high));
        double excess = supply.applyAsDouble(price) - total;
        if (excess < 0) {
            low = price;
            excessAtLow = excess;
        } else {
            high = price;
            excessAtHigh = excess;
        }
        return excess;
    }
}
