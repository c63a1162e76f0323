package dev.allot.solver.interior.program;

import dev.allot.problem.Sum;

/** What some duals prove: for any y, y·b + Σ min (cost − Aᵀy·z) over the boxes is a lower bound. */
public final class DualBound {
    private final Sum boxed = new Sum();
    private double beyond;
    private double costless;
    private double size;

    void add(double withinBox, double beyondBox, double withoutCosts, double termSize) {
        boxed.add(withinBox);
        beyond += beyondBox;
        costless += withoutCosts;
        size += termSize;
    }

    void addRow(double dual, double target) {
        add(dual * target, 0, dual * target, Math.abs(dual * target));
    }

    /** The bound on the job as it is stated, less its own rounding; −∞ if these duals prove none. */
    public double value() {
        double value = boxed.value() + beyond - 0x1p-50 * size;
        return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
    }

    /** The bound while missing and vast bounds are replaced by artificial ones. */
    public double withinBox() {
        return boxed.value();
    }

    /** Without costs the optimum is 0, so a bound above that shows that no point within the artificial bounds meets the rows. */
    public boolean showsInfeasible() {
        return costless > 1e-11 * size;
    }

    /** The size of the terms, which rounding is a fraction of. */
    public double size() {
        return size;
    }
}
