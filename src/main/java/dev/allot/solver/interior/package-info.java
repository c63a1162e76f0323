/**
 * Internal: a primal-dual interior-point method, for line limits, ramps and storage.
 *
 * <p>It minimizes a separable convex cost f(z) subject to Az = b and l ≤ z ≤ u. With duals y for the rows, λ and μ for
 * the bounds, and a target τ for each complementarity product, a Newton step solves
 *
 * <pre>
 *   Θ = 1 / (f″(z) + λ/(z − l) + μ/(u − z))       the inverse Hessian, which is diagonal
 *   r = Aᵀy − f′(z) + τ/(z − l) − τ/(u − z)
 *   AΘAᵀ Δy = b − Az − AΘr
 *   Δz = Θ (AᵀΔy + r)
 * </pre>
 *
 * <p>The rows of one agent (its ramps and levels) are banded, and are eliminated first. What remains is the Schur
 * complement on the shared rows: a balance for each island and period, and the lines that may bind. A line's row holds
 * its distribution factors.
 */
package dev.allot.solver.interior;
