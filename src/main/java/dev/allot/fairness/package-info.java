/** Fair shares with priorities, with least movement, or of several resources at once. */
package dev.allot.fairness;
