package dev.allot.problem;

/** {@link Curve#respond} for curves without a closed form: Newton's method inside a shrinking bracket. */
final class SmoothResponse {
    /** Enough for bisection alone to cross the whole range of doubles. */
    private static final int MOST_STEPS = 400;

    private SmoothResponse() {}

    static double find(Curve curve, double price, double stiffness, double anchor, double min, double max) {
        double centre = Double.isFinite(anchor) ? anchor : 0;
        if (Double.isFinite(min)
                ? pull(curve, price, stiffness, centre, min) >= 0
                : stiffness == 0 && curve.farSlope(-1) >= price) {
            return min;
        }
        if (Double.isFinite(max)
                ? pull(curve, price, stiffness, centre, max) <= 0
                : stiffness == 0 && curve.farSlope(1) <= price) {
            return max;
        }
        double low = Math.max(min, -Double.MAX_VALUE);
        double high = Math.min(max, Double.MAX_VALUE);
        double x = Doubles.clip(centre, low, high);
        double lastStep = Double.POSITIVE_INFINITY;
        for (int i = 0; i < MOST_STEPS; i++) {
            double pull = pull(curve, price, stiffness, centre, x);
            if (pull == 0) {
                return x;
            } else if (pull < 0) {
                low = x;
            } else {
                high = x;
            }
            double step = pull / (curve.curvature(x) + stiffness);
            double next = x - step;
            if (step != 0 && Math.abs(step) <= 2 * Math.ulp(x)) {
                return x;
            }
            if (!(next > low && next < high && Math.abs(step) < 0.7 * lastStep)) {
                next = Doubles.between(low, high);
                if (!(next > low && next < high)) {
                    return x;
                }
            }
            lastStep = Math.abs(next - x);
            x = next;
        }
        return x;
    }

    private static double pull(Curve curve, double price, double stiffness, double anchor, double x) {
        return curve.slope(x) - price + stiffness * (x - anchor);
    }
}
