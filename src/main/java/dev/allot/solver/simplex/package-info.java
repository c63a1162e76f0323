/**
 * Internal: the dual simplex method, for separable convex costs and sparse rows.
 *
 * <p>It minimizes Σ f(x) subject to Ax + s = b, with a slack s for each row. A variable's price is its entry of Aᵀy. Each
 * variable outside the basis rests where its price is between its slopes, so the duals y always prove a lower bound.
 * A pivot takes a basic variable that has left its linear segment, and moves the duals until the others make up for it.
 */
package dev.allot.solver.simplex;
