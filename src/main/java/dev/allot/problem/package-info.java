/** Agents, their costs and bounds, the total, and what is feasible. */
package dev.allot.problem;
