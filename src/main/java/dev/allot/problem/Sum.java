package dev.allot.problem;

/** A sum that carries its rounding error along, so that a million terms are as accurate as two. */
public final class Sum {
    private double sum;
    private double lost;

    public static double of(double[] values) {
        Sum sum = new Sum();
        for (double value : values) {
            sum.add(value);
        }
        return sum.value();
    }

    /** Σ|value|, which only ever serves as a scale and needs no compensation. */
    public static double ofSizes(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += Math.abs(value);
        }
        return sum;
    }

    /** total − Σ values, rounded once. */
    public static double shortOf(double total, double[] values) {
        Sum sum = new Sum();
        for (double value : values) {
            sum.add(value);
        }
        sum.add(-total);
        return -sum.value();
    }

    public void add(double value) {
        double next = sum + value;
        double added = next - sum;
        lost += (sum - (next - added)) + (value - added);
        sum = next;
    }

    public double value() {
        return Double.isFinite(sum) ? sum + lost : sum;
    }

    public void reset() {
        sum = 0;
        lost = 0;
    }
}
