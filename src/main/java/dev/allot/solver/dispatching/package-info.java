/** Internal: the way from a dispatch to its answer, through the methods that suit it. */
package dev.allot.solver.dispatching;
