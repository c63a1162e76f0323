package dev.allot.solver;

import dev.allot.problem.Faults;

/** What the published methods charge for a step u beyond a bound; u is negative inside it, and −∞ for no bound. */
public sealed interface Penalty {
    Penalty DEFAULT = new Softplus(1, 1);

    double value(double u);

    double slope(double u);

    double curvature(double u);

    /** The slope far beyond the bound. */
    double steepest();

    /** (σ/ρ)·ln(1 + e^(ρu)), written so that the exponential cannot overflow. */
    record Softplus(double sigma, double rho) implements Penalty {
        public Softplus {
            new Faults().positive("sigma", sigma).positive("rho", rho).throwIfAny();
        }

        @Override
        public double value(double u) {
            return sigma * (Math.max(u, 0) + Math.log1p(Math.exp(-rho * Math.abs(u))) / rho);
        }

        @Override
        public double slope(double u) {
            double small = Math.exp(-rho * Math.abs(u));
            return sigma * (u > 0 ? 1 : small) / (1 + small);
        }

        @Override
        public double curvature(double u) {
            double small = Math.exp(-rho * Math.abs(u));
            return sigma * rho * small / ((1 + small) * (1 + small));
        }

        @Override
        public double steepest() {
            return sigma;
        }
    }

    /** σ·max(u, 0)^exponent. */
    record Power(double sigma, double exponent) implements Penalty {
        public Power {
            new Faults()
                    .positive("sigma", sigma)
                    .check("exponent", exponent, exponent > 1, "above 1, or the penalty is not smooth")
                    .throwIfAny();
        }

        @Override
        public double value(double u) {
            return u > 0 ? sigma * Math.pow(u, exponent) : 0;
        }

        @Override
        public double slope(double u) {
            return u > 0 ? sigma * exponent * Math.pow(u, exponent - 1) : 0;
        }

        @Override
        public double curvature(double u) {
            return u > 0 ? sigma * exponent * (exponent - 1) * Math.pow(u, exponent - 2) : 0;
        }

        @Override
        public double steepest() {
            return Double.POSITIVE_INFINITY;
        }
    }
}
