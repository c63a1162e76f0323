/** The loops that gain from SIMD instructions, behind one interface. Not part of the library's API. */
package dev.allot.solver.kernel;
