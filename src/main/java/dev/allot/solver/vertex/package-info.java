/** Internal: a dispatch as a program for the simplex method, whose optimum is a vertex with exact shares and prices. */
package dev.allot.solver.vertex;
