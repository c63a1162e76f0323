package dev.allot.solver.decisions;

/** The duals of the master: those of the rest's own rows, and the prices at the ports. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Duals(double[] ofRest, double[] ofPorts) {}
