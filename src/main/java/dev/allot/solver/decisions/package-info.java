/**
 * Internal: on/off decisions, and the directions of stores, by column generation and branching.
 *
 * <p>Each unit answers prices with its best plan, which is exact. The sum of the answers is a lower bound at any prices.
 * A master program mixes the known plans to meet the totals, and its duals are the next prices. Dives and branching
 * force the mixed units one way or the other, until the decisions are whole.
 */
package dev.allot.solver.decisions;
