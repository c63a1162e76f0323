package dev.allot.solver.decisions;

/** A unit's best plan at some prices, and a bound below its cost less its earnings. */
record Response(UnitPlan plan, double bound) {}
