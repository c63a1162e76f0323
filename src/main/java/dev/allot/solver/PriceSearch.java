package dev.allot.solver;

import dev.allot.problem.Doubles;
import java.util.function.DoubleUnaryOperator;

/** Finds where a supply that never falls with the price reaches a total. */
final class PriceSearch {
    private PriceSearch() {}

    /** Neighbouring prices with supply(low) &lt; total ≤ supply(high), or one price twice if the search ended on it. */
    record Bracket(double low, double high) {}

    /**
     * False position, with the weight of an end halved while it stays (the Illinois rule), is quick on a smooth
     * supply. A bisection whenever that fails to halve the bracket keeps a staircase to a bounded number of steps.
     *
     * @param excess supply minus total, at a price; may be infinite
     */
    static Bracket find(DoubleUnaryOperator excess, double low, double high) {
        double atLow = excess.applyAsDouble(low);
        if (atLow >= 0) {
            return new Bracket(low, low);
        }
        double atHigh = excess.applyAsDouble(high);
        if (atHigh < 0) {
            return new Bracket(high, high);
        }
        int lastMoved = 0;
        double widthBefore = high - low;
        for (int step = 1; Math.nextUp(low) < high; step++) {
            double price = low + (high - low) * (atLow / (atLow - atHigh));
            if (step % 3 == 0) {
                price = high - low > widthBefore / 4 ? Double.NaN : price;
                widthBefore = high - low;
            }
            if (Double.isNaN(price) || Double.isInfinite(atHigh)) {
                price = Doubles.between(low, high);
            }
            price = Doubles.clip(price, Math.nextUp(low), Math.nextDown(high));
            double value = excess.applyAsDouble(price);
            if (value < 0) {
                low = price;
                atLow = value;
                atHigh /= lastMoved < 0 ? 2 : 1;
                lastMoved = -1;
            } else {
                high = price;
                atHigh = value;
                atLow /= lastMoved > 0 ? 2 : 1;
                lastMoved = 1;
            }
        }
        return new Bracket(low, high);
    }
}
