package dev.allot.solver.interior.program;

import dev.allot.dispatch.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One store's rows: its level from period to period, and its ramps if it has any. They form a narrow band. */
final class StorageRows implements OwnRows {
    private static final int BAND = 3;

    /** A cell's coefficients in the rows from {@code first} on. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Term(Cells cells, int cell, int first, double[] coefficients) {
        double dot(double[] byRow) {
            double sum = 0;
            for (int k = 0; k < coefficients.length; k++) {
                sum += coefficients[k] * byRow[first + k];
            }
            return sum;
        }

        void addTo(double[] byRow, double factor) {
            for (int k = 0; k < coefficients.length; k++) {
                byRow[first + k] += factor * coefficients[k];
            }
        }

        double inverseHessian() {
            return cells.inverseHessian[cell];
        }
    }

    /** Its discharging column; the charging one is the next. */
    final int column;

    /** How far the share in period s moves for a unit more of price in period t ≥ s, as [t][s]. */
    final double[][] inverseHessian;

    private final List<Cells> own;

    /** Discharge and charge for each period, then the levels and slacks. */
    private final List<Term> terms = new ArrayList<>();

    private final double start;
    private final double floor;
    private final double[] duals;
    private final double[] moves;
    private final double[] work;

    /** L below the diagonal and 1/D on it, as [row][distance from the diagonal]. */
    private final double[][] band;

    /** {@code slacks} has the ramp into each period after the first; null if no ramp can bind. */
    StorageRows(
            Cells[] periods,
            int column,
            Storage store,
            double hours,
            Cells levels,
            @Nullable Cells slacks,
            double floor) {
        this.column = column;
        this.floor = floor;
        start = store.level();
        own = slacks == null ? List.of(levels) : List.of(levels, slacks);
        // With ramps, the rows go level 0, ramp 1, level 1, ramp 2, and so on.
        int stride = own.size();
        int last = periods.length - 1;
        for (int t = 0; t <= last; t++) {
            for (int side = 0; side < 2; side++) {
                double drain = Math.abs(store.drain(side == 0 ? hours : -hours));
                int skipped = slacks != null && t > 0 ? 0 : 1;
                terms.add(new Term(
                        periods[t],
                        column + side,
                        stride * t - 1 + skipped,
                        Arrays.copyOfRange(new double[] {1, drain, -1}, skipped, slacks != null && t < last ? 3 : 2)));
            }
        }
        for (int t = 0; t <= last; t++) {
            terms.add(new Term(
                    levels,
                    t,
                    stride * t,
                    t == last ? new double[] {1} : stride == 1 ? new double[] {1, -1} : new double[] {1, 0, -1}));
            if (slacks != null && t < last) {
                terms.add(new Term(slacks, t, 2 * t + 1, new double[] {-1}));
            }
        }
        duals = new double[stride * last + 1];
        moves = new double[duals.length];
        work = new double[duals.length];
        band = new double[duals.length][BAND];
        inverseHessian = new double[periods.length][];
        Arrays.setAll(inverseHessian, t -> new double[t + 1]);
    }

    @Override
    public List<Cells> cells() {
        return own;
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
        terms.forEach(term -> term.cells().price[term.cell()] += term.dot(duals));
    }

    @Override
    public void addBound(DualBound bound) {
        bound.addRow(duals[0], start);
    }

    @Override
    public double residual() {
        findMisses(false);
        return Arrays.stream(work).map(Math::abs).max().orElseThrow();
    }

    private void findMisses(boolean inTrial) {
        Arrays.fill(work, 0);
        work[0] = start;
        terms.forEach(term -> term.addTo(work, -(inTrial ? term.cells().trial : term.cells().value)[term.cell()]));
    }

    @Override
    public void factor() {
        for (double[] row : band) {
            Arrays.fill(row, 0);
        }
        for (Term term : terms) {
            double[] a = term.coefficients();
            for (int i = 0; i < a.length; i++) {
                for (int k = 0; k <= i; k++) {
                    band[term.first() + i][i - k] += term.inverseHessian() * a[i] * a[k];
                }
            }
        }
        for (int r = 0; r < band.length; r++) {
            double[] row = band[r];
            double far = r > 1 ? row[2] * band[r - 2][0] : 0;
            double reduced = r > 0 ? row[1] - row[2] * band[r - 1][1] : 0;
            double near = r > 0 ? reduced * band[r - 1][0] : 0;
            row[0] = 1 / (Math.max(row[0] - far * row[2] - near * reduced, 1e-15 * row[0]) + floor);
            row[1] = near;
            row[2] = far;
        }
        for (int t = 0; t < inverseHessian.length; t++) {
            respondTo(t);
        }
    }

    private void respondTo(int t) {
        Arrays.fill(work, 0);
        double direct = 0;
        for (Term term : terms.subList(2 * t, 2 * t + 2)) {
            term.addTo(work, term.inverseHessian());
            direct += term.inverseHessian();
        }
        solve();
        for (int s = 0; s <= t; s++) {
            Term discharge = terms.get(2 * s);
            Term charge = terms.get(2 * s + 1);
            inverseHessian[t][s] = (s == t ? direct : 0)
                    - discharge.inverseHessian() * discharge.dot(work)
                    - charge.inverseHessian() * charge.dot(work);
        }
    }

    private void solve() {
        double last = 0;
        double beforeLast = 0;
        for (int r = 0; r < work.length; r++) {
            double next = work[r] - band[r][2] * beforeLast - band[r][1] * last;
            beforeLast = last;
            last = next;
            work[r] = next * band[r][0];
        }
        for (int r = work.length - 1; r > 0; r--) {
            work[r - 1] -= band[r][1] * work[r];
            if (r > 1) {
                work[r - 2] -= band[r][2] * work[r];
            }
        }
    }

    @Override
    public void meet() {
        findMisses(true);
        solve();
        for (int r = 0; r < moves.length; r++) {
            moves[r] += work[r];
        }
        terms.forEach(term -> term.cells().shift(term.cell(), term.dot(work)));
    }

    @Override
    public void copyDuals(Columns columns, double[][] ramps, double[][] levels) {
        int stride = own.size();
        for (int t = 0; t < levels.length; t++) {
            levels[t][columns.agent(column)] = duals[stride * t];
            ramps[t][columns.agent(column)] = stride > 1 && t > 0 ? duals[2 * t - 1] : 0;
        }
    }
}
