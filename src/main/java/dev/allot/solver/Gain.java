package dev.allot.solver;

import dev.allot.problem.Doubles;

/** The paper's signum transfer, written as a factor ω on the plain step and limited by the guard. */
final class Gain {
    /** Below 2, where the underlying splitting method stops being a contraction. */
    static final double GUARD = 1.6;

    private final double lowPower;
    private final double highPower;
    private final boolean usesEta;
    private final double eta;
    private final double spread;

    /** ω = factor·(r^(α−1) + r^(β−1)), with r = |u|/unit. */
    private double factor;

    private double unit;
    private double guardedBelow;

    Gain(Algorithm algorithm, double spread) {
        lowPower = algorithm.get(Setting.ALPHA) - 1;
        highPower = algorithm.get(Setting.BETA) - 1;
        usesEta = algorithm.usesWeights();
        eta = algorithm.get(Setting.ETA);
        this.spread = spread;
    }

    boolean usesEta() {
        return usesEta;
    }

    /** Prepares for a step size, and for links no lighter than {@code leastWeight}. */
    void rescale(double step, double leastWeight) {
        factor = usesEta ? 2 * eta / step : 0.5;
        unit = usesEta ? 1 : spread;
        double low = 0;
        double high = 1;
        double weight = usesEta ? leastWeight : 1;
        for (double r = Doubles.between(low, high); r > low; r = Doubles.between(low, high)) {
            if (lowPower < 0 && factor * weight * (Math.pow(r, lowPower) + Math.pow(r, highPower)) >= GUARD) {
                low = r;
            } else {
                high = r;
            }
        }
        guardedBelow = low * unit;
    }

    /** Up to this price difference the guard binds on every link, and no power needs computing. */
    double guardedBelow() {
        return guardedBelow;
    }

    double of(double difference, double weight) {
        double r = difference / unit;
        return Math.min(GUARD, factor * weight * (Math.pow(r, lowPower) + Math.pow(r, highPower)));
    }
}
