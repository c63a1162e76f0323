package dev.allot.solver;

/** sgn^ν(u). */
record FiniteTimeRule(double nu) implements TransferRule {
    FiniteTimeRule(Algorithm algorithm) {
        this(algorithm.get(Setting.NU));
    }

    @Override
    public double apply(double u) {
        return Math.copySign(Math.pow(Math.abs(u), nu), u);
    }
}
