package dev.allot.solver.decisions;

import org.jspecify.annotations.Nullable;

/** A unit's answer: a value that no plan's cost less earnings is below, and its best plan unless that gains nothing. */
record Response(@Nullable UnitPlan plan, double bound) {}
