package dev.allot.solver;

import dev.allot.solver.kernel.Kernels;

/** The paper's rule: sgn^α(u) + sgn^β(u). */
record SignumRule(double alpha, double beta) implements TransferRule {
    SignumRule(Algorithm algorithm) {
        this(algorithm.get(Setting.ALPHA), algorithm.get(Setting.BETA));
    }

    @Override
    public double apply(double u) {
        return Math.copySign(Math.pow(Math.abs(u), alpha) + Math.pow(Math.abs(u), beta), u);
    }

    @Override
    public void applyToAll(double[] u, int count) {
        Kernels.CHOSEN.signedPowers(u, count, alpha, beta);
    }
}
