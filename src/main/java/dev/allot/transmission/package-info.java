/** Links whose flow is chosen, and safety against the loss of any line, as constraints of a dispatch on a grid. */
package dev.allot.transmission;
