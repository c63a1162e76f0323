package dev.allot.solver.simplex;

/** The variables' costs as linear segments. A direction is 1 for up and −1 for down. */
interface Segments {
    /** The slope just beyond x. At a bound it is infinite, with the sign of the direction. */
    double slope(int variable, double x, int direction);

    /** Where the segment just beyond x ends. */
    double end(int variable, double x, int direction);
}
