package dev.allot.solver.interior.program;

import java.util.Arrays;
import java.util.List;

/**
 * The rows x(t) − x(t−1) = slack(t) of the agents in the first columns. Each agent's block of AΘAᵀ is tridiagonal. It is
 * eliminated with sums and ratios alone, so no digits cancel. Arrays go by period and agent, so that the inner loops vectorize.
 */
final class RampRows implements OwnRows {
    private final Cells[] periods;
    private final List<Cells> slacks;
    private final int agents;
    private final double floor;

    // Row t leads from period t to t + 1.
    private final double[][] duals;
    private final double[][] moves;
    private final double[][] perPivot;
    private final double[][] work;
    private final double[] changes;

    /** How much of a move in period t + 1 period t follows. */
    final double[][] follows;

    /** Each period's Θ with the rows in force. */
    final double[][] inverseHessian;

    /** {@code floor} regularizes a row without slack. */
    RampRows(Cells[] periods, List<Cells> slacks, int agents, double floor) {
        this.periods = periods;
        this.slacks = slacks;
        this.agents = agents;
        this.floor = floor;
        int rows = slacks.size();
        duals = new double[rows][agents];
        moves = new double[rows][agents];
        perPivot = new double[rows][agents];
        work = new double[rows][agents];
        follows = new double[rows][agents];
        inverseHessian = new double[periods.length][agents];
        changes = new double[agents];
    }

    @Override
    public List<Cells> cells() {
        return slacks;
    }

    @Override
    public List<double[]> duals() {
        return List.of(duals);
    }

    @Override
    public List<double[]> moves() {
        return List.of(moves);
    }

    @Override
    public void addPrices() {
        for (int t = 0; t < duals.length; t++) {
            add(duals[t], -1, periods[t].price);
            add(duals[t], 1, periods[t + 1].price);
            add(duals[t], -1, slacks.get(t).price);
        }
    }

    private static void add(double[] values, double factor, double[] to) {
        for (int i = 0; i < values.length; i++) {
            to[i] += factor * values[i];
        }
    }

    @Override
    public void addBound(DualBound bound) {}

    @Override
    public double residual() {
        double most = 0;
        for (int t = 0; t < duals.length; t++) {
            double[] before = periods[t].value;
            double[] after = periods[t + 1].value;
            double[] slack = slacks.get(t).value;
            for (int i = 0; i < agents; i++) {
                double miss = Math.abs(slack[i] - (after[i] - before[i]));
                most = miss > most ? miss : most;
            }
        }
        return most;
    }

    @Override
    public void factor() {
        System.arraycopy(periods[0].inverseHessian, 0, inverseHessian[0], 0, agents);
        for (int t = 0; t < duals.length; t++) {
            reduce(inverseHessian[t], slacks.get(t).inverseHessian, periods[t + 1].inverseHessian, t);
        }
        for (int t = duals.length - 1; t >= 0; t--) {
            double[] own = inverseHessian[t];
            double[] later = inverseHessian[t + 1];
            double[] follow = follows[t];
            double[] slack = slacks.get(t).inverseHessian;
            for (int i = 0; i < own.length; i++) {
                own[i] = follow[i] * (slack[i] + floor + follow[i] * later[i]);
            }
        }
    }

    private void reduce(double[] left, double[] slack, double[] next, int t) {
        double[] follow = follows[t];
        double[] inverse = perPivot[t];
        double[] reduced = inverseHessian[t + 1];
        for (int i = 0; i < left.length; i++) {
            follow[i] = left[i] / (left[i] + slack[i] + floor);
        }
        for (int i = 0; i < left.length; i++) {
            double chain = left[i] + slack[i] + floor;
            double per = 1 / (chain + next[i]);
            inverse[i] = per;
            reduced[i] = chain * next[i] * per;
        }
    }

    @Override
    public void meet() {
        int rows = duals.length;
        for (int t = 0; t < rows; t++) {
            missed(periods[t].trial, periods[t + 1].trial, slacks.get(t).trial, work[t]);
            if (t > 0) {
                addProduct(periods[t].inverseHessian, work[t - 1], work[t]);
            }
            double[] own = work[t];
            double[] inverse = perPivot[t];
            for (int i = 0; i < own.length; i++) {
                own[i] *= inverse[i];
            }
        }
        for (int t = rows - 2; t >= 0; t--) {
            double[] own = work[t];
            double[] later = work[t + 1];
            double[] inverse = perPivot[t];
            double[] between = periods[t + 1].inverseHessian;
            for (int i = 0; i < own.length; i++) {
                own[i] += inverse[i] * between[i] * later[i];
            }
        }
        for (int t = 0; t <= rows && rows > 0; t++) {
            Arrays.fill(changes, 0);
            if (t < rows) {
                add(work[t], 1, moves[t]);
                add(work[t], -1, changes);
                slacks.get(t).shift(changes);
            }
            if (t > 0) {
                add(work[t - 1], 1, changes);
            }
            periods[t].shift(changes);
        }
    }

    private static void missed(double[] before, double[] after, double[] slack, double[] misses) {
        for (int i = 0; i < misses.length; i++) {
            misses[i] = slack[i] - (after[i] - before[i]);
        }
    }

    private static void addProduct(double[] a, double[] b, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += a[i] * b[i];
        }
    }

    @Override
    public void copyDuals(Columns columns, double[][] ramps, double[][] levels) {
        for (int t = 0; t < duals.length; t++) {
            for (int k = 0; k < agents; k++) {
                ramps[t + 1][columns.agent(k)] = duals[t][k];
            }
        }
    }
}
