package dev.allot.dispatch;

import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;

/** A constraint whose answers move power between buses, apart from the lines. */
public interface Transfers extends Constraint {
    /** Adds what an answer moves in a period to each bus's injection. */
    void inject(Grid grid, Answer answer, int period, double[] injections);

    /** What the transfers cost over all periods. */
    double cost(Dispatch job, Answer answer);
}
