package dev.allot.solver.plans;

import dev.allot.dispatch.Plan;

/** A point near the optimum, with the duals of each agent's ramp into a period and of its level after it, by period and agent. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Guess(Plan plan, double[][] rampDuals, double[][] levelDuals) {}
