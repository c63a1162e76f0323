package dev.allot.dispatch;

import dev.allot.grid.Grid;

/**
 * A grid in one period of a plan. The arrays follow the grid's lists.
 *
 * @param busPrices what a unit more of load would cost at each bus; 0 on an island without units
 * @param linePrices what a unit more of each line's limit would save
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed numbers would cost too much.
public record GridState(double[] busPrices, double[] flows, double[] linePrices) {
    /**
     * Runs one flow, for a period counted from 0.
     *
     * @throws IllegalArgumentException if the dispatch has no grid
     */
    public static GridState of(Dispatch dispatch, Plan plan, int period) {
        Grid grid = dispatch.grid();
        if (grid == null) {
            throw new IllegalArgumentException("This dispatch has no grid");
        }
        double[] linePrices = new double[grid.lines().size()];
        plan.tolls().stream()
                .filter(toll -> toll.period() == period)
                .forEach(toll -> linePrices[toll.line()] = Math.abs(toll.price()));
        return new GridState(
                plan.busPrices(grid, period),
                plan.shown(grid.powerFlow().refinedFlows(dispatch.injections(period, plan.answer()))),
                linePrices);
    }
}
