package dev.allot.solver;

/** u, clipped to ±δ. */
record SaturatedRule(double delta) implements TransferRule {
    SaturatedRule(Algorithm algorithm) {
        this(algorithm.get(Setting.DELTA));
    }

    @Override
    public double apply(double u) {
        return Math.max(-delta, Math.min(delta, u));
    }
}
