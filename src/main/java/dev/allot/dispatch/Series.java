package dev.allot.dispatch;

/**
 * A value for each period, in place of an agent's own. An empty array leaves the agent's. The arrays are shared: do not change them.
 *
 * @param b the linear term of a quadratic cost
 * @param a its square term
 * @param inflow what flows into a store in an hour, of which any part may spill
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed numbers would cost too much.
public record Series(double[] min, double[] max, double[] b, double[] a, double[] inflow) {
    private static final double[] EMPTY = {};

    public static final Series NONE = new Series(new double[0], new double[0], new double[0]);

    public Series(double[] min, double[] max, double[] b) {
        this(min, max, b, EMPTY, EMPTY);
    }

    public Series withMin(double... values) {
        return new Series(values, max, b, a, inflow);
    }

    public Series withMax(double... values) {
        return new Series(min, values, b, a, inflow);
    }

    public Series withB(double... values) {
        return new Series(min, max, values, a, inflow);
    }

    public Series withA(double... values) {
        return new Series(min, max, b, values, inflow);
    }

    public Series withInflow(double... values) {
        return new Series(min, max, b, a, values);
    }

    public boolean changesCost() {
        return a.length + b.length > 0;
    }

    public double inflow(int period) {
        return inflow.length == 0 ? 0 : inflow[period];
    }

    /** How many values it has in all. */
    public int size() {
        return min.length + max.length + b.length + a.length + inflow.length;
    }

    public boolean isEmpty() {
        return size() == 0;
    }
}
