package dev.allot.problem;

/** (x + load)² / (2·capacity): its marginal cost is the server's utilization, so the optimum levels it. */
public record Utilization(double capacity, double load) implements Cost {
    public Utilization {
        new Faults()
                .check("capacity", capacity, capacity >= 1 / Faults.LARGEST_NUMBER, "above 0")
                .check("load", load, load >= 0, "0 or more")
                .throwIfAny();
    }

    @Override
    public double value(double x) {
        return (x + load) * (x + load) / (2 * capacity);
    }

    @Override
    public double slope(double x) {
        return (x + load) / capacity;
    }

    @Override
    public double curvature(double x) {
        return 1 / capacity;
    }

    @Override
    public double farSlope(int direction) {
        return direction * Double.POSITIVE_INFINITY;
    }

    @Override
    public Quadratic asQuadratic() {
        return new Quadratic(0.5 / capacity, load / capacity, value(0));
    }

    @Override
    public double defaultMin() {
        return 0;
    }

    @Override
    public double defaultMax() {
        return capacity - load;
    }
}
