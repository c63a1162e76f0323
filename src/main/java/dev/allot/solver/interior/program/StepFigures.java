package dev.allot.solver.interior.program;

import java.util.List;

/** What some pieces report of an iteration. Complementarity is the sum of each distance to a bound times its dual. */
final class StepFigures {
    double complementarity;

    /** What the curved costs' slopes are still off by, as a cost. */
    double linearizationError;

    double primalStep = Double.POSITIVE_INFINITY;
    double dualStep = Double.POSITIVE_INFINITY;

    // The predictor's change of the products, by the steps that each part is proportional to.
    double byPrimal;
    double byDual;
    double byBoth;

    /** In the order of the list, so that the result does not depend on threads. */
    static StepFigures of(List<Cells> all) {
        StepFigures sum = new StepFigures();
        for (Cells cells : all) {
            StepFigures part = cells.figures;
            sum.complementarity += part.complementarity;
            sum.linearizationError += part.linearizationError;
            sum.primalStep = Math.min(sum.primalStep, part.primalStep);
            sum.dualStep = Math.min(sum.dualStep, part.dualStep);
            sum.byPrimal += part.byPrimal;
            sum.byDual += part.byDual;
            sum.byBoth += part.byBoth;
        }
        return sum;
    }

    double predictedComplementarity() {
        return complementarity + primalStep * byPrimal + dualStep * byDual + primalStep * dualStep * byBoth;
    }
}
