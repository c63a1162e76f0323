package dev.allot.solver.decisions;

import dev.allot.solver.simplex.Simplex;
import java.util.Arrays;

/**
 * Walras's tâtonnement: raises each price at which the units offer too little, and lowers the others. A large fleet's
 * supply is nearly smooth, so this comes close to the best prices without the master's pivots.
 */
final class PriceWalk {
    private static final int ROUNDS = 20;
    private static final int FEWEST_UNITS = 200;

    /** The box around its prices that the master begins with, in typical prices. */
    static final double BOX = 0.01;

    /** In typical prices. */
    private static final double FIRST_STEP = 0.05;

    // A step grows while its price keeps going one way, and shrinks when it turns.
    private static final double GROWTH = 1.3;
    private static final double SHRINKING = 0.5;

    private final Fleet fleet;
    private final Relaxation relaxation;
    private final double[] prices;
    private final double[] steps;
    private final double[] ways;
    private double bestBound = Double.NEGATIVE_INFINITY;
    private int rounds;

    /** The duals with the best bound so far. */
    Duals best;

    PriceWalk(Fleet fleet, Relaxation relaxation, Duals first) {
        this.fleet = fleet;
        this.relaxation = relaxation;
        best = first;
        prices = first.ofPorts().clone();
        steps = new double[prices.length];
        Arrays.fill(steps, FIRST_STEP * relaxation.priceScale);
        ways = new double[prices.length];
    }

    /** On a grid the prices are tied to each other, and a few units answer too roughly. */
    static boolean suits(Fleet fleet) {
        return fleet.dispatch.grid() == null && fleet.responders.size() >= FEWEST_UNITS;
    }

    /** False when it is time for the master. */
    boolean step() {
        Master master = relaxation.master;
        if (!relaxation.askAll(new Duals(best.ofRest(), prices.clone()))
                || master.solve(prices, new double[prices.length], 1) != Simplex.Status.OPTIMAL) {
            return false;
        }
        if (master.cost > bestBound) {
            bestBound = master.cost;
            best = master.duals();
        }

        for (int k = 0; k < prices.length; k++) {
            double way = Math.signum(master.misses[k]);
            steps[k] *= way * ways[k] > 0 ? GROWTH : way * ways[k] < 0 ? SHRINKING : 1;
            ways[k] = way;
            prices[k] = Math.max(
                    prices[k] + way * steps[k], k < fleet.feeds * fleet.periods() ? Double.NEGATIVE_INFINITY : 0);
        }
        return ++rounds < ROUNDS;
    }
}
