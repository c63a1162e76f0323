package dev.allot.dispatch;

import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The answer to a dispatch, for all its periods. {@link GridState} gives its flows and bus prices.
 *
 * @param schedule the shares by period and agent
 * @param prices of each period; with a grid, the mean over the buses by load
 * @param islandPrices by period and island, at the island's reference bus
 * @param tolls of the lines that bind
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed numbers would cost too much.
public record Plan(double[][] schedule, double[] prices, double[][] islandPrices, List<Toll> tolls) {
    /** What a unit more of a line's flow is worth in a period: below 0 at its max, and above 0 at its min. */
    public record Toll(int period, int line, double price) {}

    /** Works out the periods' prices. */
    public static Plan of(Dispatch dispatch, double[][] schedule, double[][] islandPrices, List<Toll> tolls) {
        Plan plan = new Plan(schedule, new double[schedule.length], islandPrices, List.copyOf(tolls));
        Grid grid = dispatch.grid();
        Arrays.setAll(
                plan.prices,
                t -> (grid == null ? islandPrices[t][0] : meanByLoad(grid, plan.busPrices(grid, t))) + 0.0);
        return plan;
    }

    /** The plan in an answer whose arrays came from {@link #arrays}. */
    static Plan in(Constraint.Answer answer) {
        return new Plan(
                answer.shares(),
                answer.array("prices")[0],
                answer.array("islandPrices"),
                Stream.of(answer.array("linePrices"))
                        .map(toll -> new Toll((int) toll[0], (int) toll[1], toll[2]))
                        .toList());
    }

    /** Its prices, as the named arrays of an answer. */
    public Map<String, double[][]> arrays() {
        return Map.of(
                "prices",
                new double[][] {prices},
                "islandPrices",
                islandPrices,
                "linePrices",
                tolls.stream()
                        .map(toll -> new double[] {toll.period, toll.line, toll.price})
                        .toArray(double[][]::new));
    }

    double[] busPrices(Grid grid, int period) {
        double[] atBus = new double[grid.buses().size()];
        tolls.stream()
                .filter(toll -> toll.period() == period)
                .forEach(toll -> grid.powerFlow().weigh(toll.line(), toll.price(), atBus));
        grid.powerFlow().factors().solve(atBus);
        for (int bus = 0; bus < atBus.length; bus++) {
            atBus[bus] += islandPrices[period][grid.islandOf(bus)];
        }
        return atBus;
    }

    private static double meanByLoad(Grid grid, double[] prices) {
        double[] loads = grid.powerFlow().loads();
        // Offsets from one price keep the mean of equal prices exact.
        double offsets = 0;
        for (int bus = 0; bus < prices.length; bus++) {
            offsets += (prices[bus] - prices[0]) * (grid.load() == 0 ? 1.0 / prices.length : loads[bus] / grid.load());
        }
        return prices[0] + offsets;
    }
}
