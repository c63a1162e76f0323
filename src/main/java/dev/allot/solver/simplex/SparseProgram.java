package dev.allot.solver.simplex;

import dev.allot.problem.Cost;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Sum;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Variables with bounds and convex costs, and linear rows over them. Both can be added at any time. */
public final class SparseProgram {
    private static final int NONE = -1;

    int variables;
    double[] min;
    double[] max;

    // A variable costs linear·x + weight·curve(x).
    double[] linear;
    double[] weight;

    @Nullable
    Cost[] curves;

    int rows;
    int[] rowStart = new int[17];
    int[] slacks = new int[16];
    double[] targets = new double[16];

    // The entries are stored row by row, and linked by column.
    int entries;
    int[] lastInColumn;
    int[] earlierInColumn;
    int[] entryRow;
    int[] entryVariable;
    double[] entryValue;

    private final Sum constant = new Sum();
    private boolean hasSmoothCosts;

    public SparseProgram(int expectedVariables) {
        int room = expectedVariables + expectedVariables / 8 + 64;
        min = new double[room];
        max = new double[room];
        linear = new double[room];
        weight = new double[room];
        curves = new Cost[room];
        lastInColumn = new int[room];
        earlierInColumn = new int[room];
        entryRow = new int[room];
        entryVariable = new int[room];
        entryValue = new double[room];
    }

    /** A copy with room for more, and without costs if {@code costFactor} is 0. */
    public SparseProgram copy(int costFactor, int moreVariables, int moreEntries) {
        SparseProgram copy = new SparseProgram(0);
        int room = variables + moreVariables + 16;
        copy.variables = variables;
        copy.min = Arrays.copyOf(min, room);
        copy.max = Arrays.copyOf(max, room);
        copy.linear = costFactor == 0 ? new double[room] : Arrays.copyOf(linear, room);
        copy.weight = Arrays.copyOf(weight, room);
        copy.curves = costFactor == 0 ? new Cost[room] : Arrays.copyOf(curves, room);
        copy.lastInColumn = Arrays.copyOf(lastInColumn, room);
        copy.hasSmoothCosts = hasSmoothCosts && costFactor != 0;
        copy.addConstant(costFactor * constant());
        copy.rows = rows;
        copy.rowStart = rowStart.clone();
        copy.slacks = slacks.clone();
        copy.targets = targets.clone();
        copy.entries = entries;
        copy.earlierInColumn = Arrays.copyOf(earlierInColumn, entries + moreEntries + 16);
        copy.entryRow = Arrays.copyOf(entryRow, copy.earlierInColumn.length);
        copy.entryVariable = Arrays.copyOf(entryVariable, copy.earlierInColumn.length);
        copy.entryValue = Arrays.copyOf(entryValue, copy.earlierInColumn.length);
        Arrays.fill(copy.linear, variables, room, 0);
        Arrays.fill(copy.curves, variables, room, null);
        return copy;
    }

    public int addVariable(double least, double most, double slope) {
        if (variables == min.length) {
            int room = variables + variables / 2;
            min = Arrays.copyOf(min, room);
            max = Arrays.copyOf(max, room);
            linear = Arrays.copyOf(linear, room);
            weight = Arrays.copyOf(weight, room);
            curves = Arrays.copyOf(curves, room);
            lastInColumn = Arrays.copyOf(lastInColumn, room);
        }
        min[variables] = least;
        max[variables] = most;
        linear[variables] = slope;
        lastInColumn[variables] = NONE;
        return variables++;
    }

    /** A variable that costs {@code factor} times {@code cost}. */
    public int addVariable(double least, double most, Cost cost, double factor) {
        if (cost instanceof Quadratic line && line.a() == 0) {
            addConstant(factor * line.c());
            return addVariable(least, most, factor * line.b());
        }
        int variable = addVariable(least, most, 0);
        curves[variable] = cost;
        weight[variable] = factor;
        hasSmoothCosts |= isSmooth(variable);
        return variable;
    }

    public void addConstant(double cost) {
        if (cost != 0) {
            constant.add(cost);
        }
    }

    /** Adds a term to the row that the next {@code endRow} completes. */
    public void addTerm(int variable, double coefficient) {
        if (entries == entryRow.length) {
            int room = entries + entries / 2;
            earlierInColumn = Arrays.copyOf(earlierInColumn, room);
            entryRow = Arrays.copyOf(entryRow, room);
            entryVariable = Arrays.copyOf(entryVariable, room);
            entryValue = Arrays.copyOf(entryValue, room);
        }
        entryRow[entries] = rows;
        entryVariable[entries] = variable;
        entryValue[entries] = coefficient;
        earlierInColumn[entries] = lastInColumn[variable];
        lastInColumn[variable] = entries++;
    }

    /** Completes the row least ≤ Σ terms − target ≤ most. Its dual is what a unit more of target would cost. */
    public int endRow(double target, double least, double most) {
        return endRowWith(target, addVariable(-most, -least, 0));
    }

    /** The same row, which may be broken at this price a unit. An infinite price forbids it. */
    public int endRow(double target, double least, double most, double penalty) {
        int row = endRow(target, least, most);
        if (Double.isFinite(penalty)) {
            double width =
                    1 + Math.abs(Double.isFinite(least) ? least : 0) + Math.abs(Double.isFinite(most) ? most : 0);
            double from = Double.isFinite(most) ? -most : -least - width;
            double to = Double.isFinite(least) ? -least : -most + width;
            double before = Double.isFinite(most) ? penalty * width : 0;
            double after = Double.isFinite(least) ? penalty * width : 0;
            setSlackCost(
                    row,
                    from < to
                            ? new PiecewiseLinear(
                                    new double[] {from - width, from, to, to + width},
                                    new double[] {before, 0, 0, after})
                            : new PiecewiseLinear(
                                    new double[] {from - width, from, to + width}, new double[] {before, 0, after}));
        }
        return row;
    }

    /** Frees a row's slack, which is its target less its terms, and gives it a cost. */
    public void setSlackCost(int row, PiecewiseLinear cost) {
        setBounds(slacks[row], Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        curves[slacks[row]] = cost;
        weight[slacks[row]] = 1;
    }

    private int endRowWith(double target, int slack) {
        addTerm(slack, 1);
        if (rows == slacks.length) {
            slacks = Arrays.copyOf(slacks, 2 * rows);
            targets = Arrays.copyOf(targets, 2 * rows);
            rowStart = Arrays.copyOf(rowStart, 2 * rows + 1);
        }
        slacks[rows] = slack;
        targets[rows] = target;
        rowStart[rows + 1] = entries;
        return rows++;
    }

    /** A solver that has begun must be restarted after this. */
    public void setBounds(int variable, double least, double most) {
        min[variable] = least;
        max[variable] = most;
    }

    public double min(int variable) {
        return min[variable];
    }

    public double max(int variable) {
        return max[variable];
    }

    public int slackOf(int row) {
        return slacks[row];
    }

    public int rows() {
        return rows;
    }

    public int variables() {
        return variables;
    }

    public int entries() {
        return entries;
    }

    public boolean hasSmoothCosts() {
        return hasSmoothCosts;
    }

    /** Whether its slope changes everywhere, and not only at some points. */
    public boolean isSmooth(int variable) {
        return curves[variable] != null && !(curves[variable] instanceof PiecewiseLinear);
    }

    double cost(int variable, double x) {
        Cost curve = curves[variable];
        return curve == null ? linear[variable] * x : weight[variable] * curve.value(x);
    }

    double constant() {
        return constant.value();
    }

    /** Fills in Aᵀy. */
    public void price(double[] duals, double[] prices) {
        Arrays.fill(prices, 0, variables, 0);
        for (int row = 0; row < rows; row++) {
            double dual = duals[row];
            for (int k = rowStart[row], end = dual == 0 ? k : rowStart[row + 1]; k < end; k++) {
                prices[entryVariable[k]] += dual * entryValue[k];
            }
        }
    }

    /** A row's target less its terms, with the rounding of the additions carried along. */
    double residual(int row, double target, double[] values) {
        double sum = target;
        double lost = 0;
        for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
            double term = -entryValue[k] * values[entryVariable[k]];
            lost += Sum.error(sum, term);
            sum += term;
        }
        return sum + lost;
    }

    void addColumn(int variable, double factor, SparseVector to) {
        for (int k = lastInColumn[variable]; k != NONE; k = earlierInColumn[k]) {
            to.add(entryRow[k], factor * entryValue[k]);
        }
    }

    /** The most by which a variable with a smooth cost, at these values, would rather move at these duals. */
    public double smoothMismatch(double[] values, double[] duals, double near) {
        double[] prices = new double[variables];
        price(duals, prices);
        double most = 0;
        for (int variable = 0; variable < values.length; variable++) {
            Cost curve = curves[variable];
            if (curve != null && isSmooth(variable)) {
                double gain = prices[variable] - weight[variable] * curve.slope(values[variable]);
                most = (gain > 0 ? max[variable] - values[variable] : values[variable] - min[variable]) > near
                        ? Math.max(most, Math.abs(gain))
                        : most;
            }
        }
        return most;
    }
}
