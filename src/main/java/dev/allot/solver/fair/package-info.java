/** Internal: priorities, least movement, and dominant resource fairness. */
package dev.allot.solver.fair;
