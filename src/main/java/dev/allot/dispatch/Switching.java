package dev.allot.dispatch;

import dev.allot.problem.Constraint;

/** A constraint under which some agents can be off: with a share of 0 and no cost, whatever their bounds and ramps. */
public interface Switching extends Constraint {
    /** The array of an answer that has, by period and agent, 1 for on and 0 for off. */
    String DECISIONS = "commitment";

    boolean switches(String agent);

    /** Whether an agent is on before the first period. */
    boolean startsOn(String agent, UnitRules rules);
}
