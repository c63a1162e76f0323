package dev.allot.solver.decisions;

import org.jspecify.annotations.Nullable;

/** A unit that answers prices by itself. */
interface Responder {
    /** Null if no plan keeps its rules and the states that are forced on it. */
    @Nullable
    Response answer(Prices prices, byte[] forced, double toBeat, UnitProgram scratch);
}
