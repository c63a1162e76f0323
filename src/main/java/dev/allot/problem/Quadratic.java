package dev.allot.problem;

/** a·x² + b·x + c. */
public record Quadratic(double a, double b, double c) implements Cost {
    public Quadratic {
        if (!(a >= 0 && Faults.isUsable(a) && Faults.isUsable(b) && Faults.isUsable(c))) {
            new Faults()
                    .check("a", a, a >= 0, "0 or more, or the cost is not convex")
                    .finite("b", b)
                    .finite("c", c)
                    .throwIfAny();
        }
        a += 0.0; // −0 would turn the sign of a division by a
    }

    public static Quadratic linear(double marginalCost) {
        return new Quadratic(0, marginalCost, 0);
    }

    @Override
    public double value(double x) {
        return (a * x + b) * x + c;
    }

    @Override
    public double slope(double x) {
        return 2 * a * x + b;
    }

    @Override
    public double curvature(double x) {
        return 2 * a;
    }

    @Override
    public double farSlope(int direction) {
        return a > 0 ? direction * Double.POSITIVE_INFINITY : b;
    }

    @Override
    public double respond(double price, double stiffness, double anchor, double min, double max) {
        if (stiffness > 0) {
            return Doubles.clip((price - b + stiffness * anchor) / (2 * a + stiffness), min, max);
        }
        return Doubles.clip(a == 0 && price == b ? anchor : (price - b) / (2 * a), min, max);
    }

    @Override
    public Quadratic asQuadratic() {
        return this;
    }
}
