/** Internal: what the methods for a dispatch share: the best plan so far, and the merit order that they start from. */
package dev.allot.solver.plans;
