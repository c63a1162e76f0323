package dev.allot.problem;

/** A convex function of one agent's share. No method allocates: solvers call them in every iteration. */
public interface Curve {
    double value(double x);

    /** The derivative; at a kink, the one to the right. */
    double slope(double x);

    /** The derivative; at a kink, the one to the left. */
    default double slopeBelow(double x) {
        return slope(x);
    }

    double curvature(double x);

    /** The limit of the slope as x goes to infinity in the given direction, +1 or −1. */
    double farSlope(int direction);

    /**
     * The x in [min, max] that minimizes f(x) − price·x + stiffness·(x − anchor)²/2.
     *
     * <p>With a stiffness of 0 this is the supply at that price: it may be infinite, and of several minimizers it is
     * the one nearest to {@code anchor}, which may then be infinite too.
     */
    default double respond(double price, double stiffness, double anchor, double min, double max) {
        return SmoothResponse.find(this, price, stiffness, anchor, min, max);
    }
}
