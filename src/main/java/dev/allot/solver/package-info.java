/** The methods, settlement, the certificate and the run loop. {@link dev.allot.solver.Solver} is the way in. */
package dev.allot.solver;
