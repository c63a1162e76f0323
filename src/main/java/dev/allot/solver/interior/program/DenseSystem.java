package dev.allot.solver.interior.program;

import dev.allot.solver.kernel.Kernels;
import dev.allot.solver.run.Machine;
import dev.allot.solver.run.ParallelLoops;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Holds each row's distribution factors, and factors the dense Schur complement: one for all periods if agents tie them, else one each. */
final class DenseSystem implements SharedSystem {
    private static final int TILE = 4;

    /** Keeps long products of ratios clear of subnormal numbers, on which some processors are a hundred times slower. */
    private static final double TINY = 1e-200;

    /** Products in a factorization that are worth waking helpers for. */
    private static final double SHARED_WORK = 5e5;

    private record Tile(int period, int first) {}

    private final Cells[] periods;
    private final List<List<Row>> rows;
    private final RampRows ramps;
    private final List<StorageRows> stores;
    private final Columns columns;
    private final Machine machine;
    private final double[][][] distributionFactors;
    private final Cholesky[] matrices;

    /** Where each period's rows begin in its matrix. */
    private final int[] starts;

    private final List<Tile> tiles = new ArrayList<>();
    private final double[][][] scratch = new double[ParallelLoops.WIDTH][][];
    private final double work;

    DenseSystem(
            Cells[] periods,
            List<List<Row>> rows,
            RampRows ramps,
            List<StorageRows> stores,
            Columns columns,
            Machine machine) {
        this.periods = periods;
        this.rows = rows;
        this.ramps = ramps;
        this.stores = stores;
        this.columns = columns;
        this.machine = machine;
        distributionFactors = new double[periods.length][][];
        starts = new int[periods.length];
        matrices = new Cholesky[periods.length];
        int count = 0;
        double products = 0;
        for (int t = 0; t < periods.length; t++) {
            distributionFactors[t] = new double[rows.get(t).size()][];
            for (int r = 0; r < distributionFactors[t].length; r++) {
                machine.interruption().run();
                distributionFactors[t][r] =
                        columns.distributionFactors(rows.get(t).get(r));
            }
            starts[t] = columns.tied() > 0 ? count : 0;
            count += distributionFactors[t].length;
            products += distributionFactors[t].length
                    * ((double) distributionFactors[t].length * columns.size() / 2
                            + (double) starts[t] * columns.tied());
            for (int first = 0; first < distributionFactors[t].length; first += TILE) {
                tiles.add(new Tile(t, first));
            }
        }
        work = products;
        if (columns.tied() > 0) {
            Arrays.fill(matrices, new Cholesky(count));
        } else {
            Arrays.setAll(matrices, t -> new Cholesky(distributionFactors[t].length));
        }
    }

    @Override
    public void gather(int period, double[] values) {
        for (int r = 0; r < distributionFactors[period].length; r++) {
            rows.get(period).get(r).work = Kernels.CHOSEN.dot(distributionFactors[period][r], values, 0, values.length);
        }
    }

    @Override
    public void spread(int period, double[] to) {
        for (int r = 0; r < distributionFactors[period].length; r++) {
            double factor = rows.get(period).get(r).work;
            double[] row = distributionFactors[period][r];
            for (int k = 0; k < to.length; k++) {
                to[k] += factor * row[k];
            }
        }
    }

    @Override
    public void factor() {
        // In batches, so that a cancel is seen soon, and on the calling thread.
        int batches = (int) Math.min(tiles.size(), 1 + work / 2e8);
        for (int batch = 0; batch < batches; batch++) {
            machine.interruption().run();
            int first = (int) ((long) tiles.size() * batch / batches);
            int count = (int) ((long) tiles.size() * (batch + 1) / batches) - first;
            machine.over(count, work > SHARED_WORK, (seat, from, to) -> {
                for (int k = to - 1; k >= from; k--) {
                    fill(tiles.get(first + count - 1 - k), seat);
                }
            });
        }
        for (int t = 0; t < (columns.tied() > 0 ? 1 : periods.length); t++) {
            matrices[t].factor(machine.interruption());
        }
    }

    /** Computes a few rows of the matrix: their weights times the agents' Θ, against all rows before them. */
    private void fill(Tile tile, int seat) {
        if (scratch[seat] == null) {
            scratch[seat] = new double[TILE][columns.size()];
        }
        double[][] scaled = scratch[seat];
        int t = tile.period();
        int height = Math.min(TILE, distributionFactors[t].length - tile.first());
        for (int s = t; s >= (columns.tied() > 0 ? 0 : t); s--) {
            for (int r = 0; r < height; r++) {
                scale(distributionFactors[t][tile.first() + r], t, s, scaled[r]);
            }
            multiply(scaled, height, tile, s);
        }
        for (int r = tile.first(); r < tile.first() + height; r++) {
            matrices[t].row(starts[t] + r)[starts[t] + r] += rows.get(t).get(r).slackInverseHessian();
        }
    }

    /** For s below t, {@code scaled} holds the result for s + 1. */
    private void scale(double[] row, int t, int s, double[] scaled) {
        if (s == t) {
            double[] free = periods[t].inverseHessian;
            double[] ramped = ramps.inverseHessian[t];
            for (int k = 0; k < ramped.length; k++) {
                scaled[k] = row[k] * ramped[k];
            }
            for (int k = columns.tied(); k < scaled.length; k++) {
                scaled[k] = row[k] * free[k];
            }
        } else if (ramps.follows.length > 0) {
            double[] follow = ramps.follows[s];
            for (int k = 0; k < follow.length; k++) {
                scaled[k] = scaled[k] * follow[k] + TINY;
            }
        }
        for (StorageRows store : stores) {
            scaled[store.column] = row[store.column] * store.inverseHessian[t][s];
        }
    }

    private void multiply(double[][] scaled, int height, Tile tile, int s) {
        int t = tile.period();
        int length = s == t ? columns.size() : columns.tied();
        int width = s == t ? tile.first() + height : distributionFactors[s].length;
        int whole = height > 2 ? width - width % TILE : 0;
        double[] products = new double[whole > 0 ? TILE * TILE : 0];
        for (int q = 0; q < width; q++) {
            if (q < whole && q % TILE == 0) {
                Kernels.CHOSEN.dots(scaled, 0, distributionFactors[s], q, 0, length, products);
            }
            for (int r = s == t ? Math.max(0, q - tile.first()) : 0; r < height; r++) {
                matrices[t].row(starts[t] + tile.first() + r)[starts[s] + q] = q < whole
                        ? products[TILE * r + q % TILE]
                        : Kernels.CHOSEN.dot(scaled[r], distributionFactors[s][q], 0, length);
            }
        }
    }

    @Override
    public void solve() {
        int together = columns.tied() > 0 ? periods.length : 1;
        for (int first = 0; first < periods.length; first += together) {
            double[] values = new double[matrices[first].size()];
            int k = 0;
            for (List<Row> some : rows.subList(first, first + together)) {
                for (Row row : some) {
                    values[k++] = row.work;
                }
            }
            matrices[first].solve(values);
            k = 0;
            for (List<Row> some : rows.subList(first, first + together)) {
                for (Row row : some) {
                    row.work = values[k++];
                }
            }
        }
    }
}
