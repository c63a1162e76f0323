package dev.allot.solver.kernel;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;

/** The plain form: the fallback, the reference in tests, and what the vector form leaves its last elements to. */
final class ScalarKernels implements Kernels {
    private final String reason;

    ScalarKernels(String reason) {
        this.reason = reason;
    }

    @Override
    public String describe() {
        return "scalar kernels, " + reason;
    }

    @Override
    public double sum(double first, double[] values) {
        return Sum.of(first, values);
    }

    @Override
    public void signedPowers(double[] u, int count, double low, double high) {
        signedPowers(u, 0, count, low, high);
    }

    static void signedPowers(double[] u, int from, int to, double low, double high) {
        for (int k = from; k < to; k++) {
            if (u[k] != 0) {
                double log = Math.log(Math.abs(u[k]));
                u[k] = Math.copySign(Math.exp(low * log) + Math.exp(high * log), u[k]);
            }
        }
    }

    @Override
    public void respond(
            AgentTable agents,
            double reference,
            double[] stiffness,
            double[] anchor,
            double[] x,
            double[] price,
            int from,
            int to) {
        double[] a = agents.a();
        double[] b = agents.b();
        double[] min = agents.min();
        double[] max = agents.max();
        for (int i = from; i < to; i++) {
            x[i] = Doubles.clip(
                    (reference - b[i] + stiffness[i] * anchor[i]) / (2 * a[i] + stiffness[i]), min[i], max[i]);
            price[i] = (anchor[i] - x[i]) * stiffness[i];
        }
    }

    @Override
    public void supply(AgentTable agents, double price, double[] x) {
        supply(agents, price, x, 0);
    }

    static void supply(AgentTable agents, double price, double[] x, int from) {
        double[] a = agents.a();
        double[] b = agents.b();
        double[] min = agents.min();
        double[] max = agents.max();
        for (int i = from; i < x.length; i++) {
            // A linear agent's quotient is ±∞, or at a tie NaN, which clips to the min.
            x[i] = Doubles.clip((price - b[i]) / (2 * a[i]), min[i], max[i]);
        }
    }

    @Override
    public void netCosts(AgentTable agents, double price, double[] net) {
        netCosts(agents, price, net, 0);
    }

    static void netCosts(AgentTable agents, double price, double[] net, int from) {
        double[] a = agents.a();
        double[] b = agents.b();
        double[] c = agents.c();
        double[] min = agents.min();
        double[] max = agents.max();
        for (int i = from; i < net.length; i++) {
            double margin = price - b[i];
            double x = Doubles.clip(margin == 0 ? 0 : margin / (2 * a[i]), min[i], max[i]);
            net[i] = (a[i] * x - margin) * x + c[i];
        }
    }

    @Override
    public void softplusPrices(
            AgentTable agents, double sigma, double rho, double[] z, double[] price, int from, int to) {
        double[] a = agents.a();
        double[] b = agents.b();
        double[] min = agents.min();
        double[] max = agents.max();
        for (int i = from; i < to; i++) {
            // An exponential that overflows makes its term 0, which is right.
            double push = 1 / (1 + Math.exp(rho * (max[i] - z[i]))) - 1 / (1 + Math.exp(rho * (z[i] - min[i])));
            price[i] = 2 * a[i] * z[i] + b[i] + sigma * push;
        }
    }

    @Override
    public void softplusCosts(AgentTable agents, double sigma, double rho, double[] z, double[] cost) {
        softplusCosts(agents, sigma, rho, z, cost, 0);
    }

    static void softplusCosts(AgentTable agents, double sigma, double rho, double[] z, double[] cost, int from) {
        for (int i = from; i < z.length; i++) {
            double over = z[i] - agents.max()[i];
            double under = agents.min()[i] - z[i];
            double one = Math.exp(-rho * Math.abs(over));
            double other = Math.exp(-rho * Math.abs(under));
            double penalty = Math.max(over, 0) + Math.max(under, 0) + Math.log1p(one + other + one * other) / rho;
            cost[i] = (agents.a()[i] * z[i] + agents.b()[i]) * z[i] + agents.c()[i] + sigma * penalty;
        }
    }
}
