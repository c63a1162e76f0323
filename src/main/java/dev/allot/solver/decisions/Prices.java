package dev.allot.solver.decisions;

/**
 * What a unit is offered in each period.
 *
 * @param costFactor 0 while only feasibility is at stake, so that the unit's costs do not count
 * @param accuracy how far the answer of a unit with a smooth cost may be from its best, as a fraction of its terms
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Prices(double[] energy, double[] reserve, int costFactor, double accuracy) {}
