package dev.allot.dispatch;

import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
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
 * @param more what else it decides or prices, by name, for the constraints that ask for it
 */
@SuppressWarnings("ArrayRecordComponent") // Boxed numbers would cost too much.
public record Plan(
        double[][] schedule, double[] prices, double[][] islandPrices, List<Toll> tolls, Map<String, double[][]> more) {
    /** Marks a plan on a vertex. What is worked out from it is shown without the traces of rounding. */
    public static final String ON_VERTEX = "onVertex";

    /** The array whose rows are a period, a line, and what other limits than its own make a unit of its flow worth. */
    public static final String FLOW_PRICES = "flowPrices";

    /** A plan that decides only shares. */
    public Plan(double[][] schedule, double[] prices, double[][] islandPrices, List<Toll> tolls) {
        this(schedule, prices, islandPrices, tolls, Map.of());
    }

    /** What a unit more of a line's flow is worth in a period: below 0 at its max, and above 0 at its min. */
    public record Toll(int period, int line, double price) {}

    /** Works out the periods' prices. */
    public static Plan of(Dispatch dispatch, double[][] schedule, double[][] islandPrices, List<Toll> tolls) {
        return of(dispatch, schedule, islandPrices, tolls, Map.of());
    }

    public static Plan of(
            Dispatch dispatch,
            double[][] schedule,
            double[][] islandPrices,
            List<Toll> tolls,
            Map<String, double[][]> more) {
        Plan plan = new Plan(schedule, new double[schedule.length], islandPrices, List.copyOf(tolls), more);
        Grid grid = dispatch.grid();
        Arrays.setAll(
                plan.prices,
                t -> (grid == null
                                ? islandPrices[t][0]
                                : meanByLoad(
                                        grid.loadPeriods() > 0
                                                ? grid.loadsIn(t)
                                                : grid.powerFlow().loads(),
                                        plan.busPrices(grid, t)))
                        + 0.0);
        return plan;
    }

    /** The plan in an answer whose arrays came from {@link #arrays}. */
    public static Plan in(Constraint.Answer answer) {
        return new Plan(
                answer.shares(),
                answer.array("prices")[0],
                answer.array("islandPrices"),
                Stream.of(answer.array("linePrices"))
                        .map(toll -> new Toll((int) toll[0], (int) toll[1], toll[2]))
                        .toList(),
                answer.arrays());
    }

    /** What it decides, without its prices. */
    public Constraint.Answer answer() {
        return new Constraint.Answer(schedule, more);
    }

    /** Some values that follow from it, as they are shown. */
    double[] shown(double[] values) {
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        return more.containsKey(ON_VERTEX)
                ? Arrays.stream(values)
                        .map(value -> Doubles.tidy(value, largest))
                        .toArray()
                : values;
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
        Stream.of(more.getOrDefault(FLOW_PRICES, new double[0][]))
                .filter(row -> row[0] == period)
                .forEach(row -> grid.powerFlow().weigh((int) row[1], row[2], atBus));
        grid.powerFlow().factors().solve(atBus);
        for (int bus = 0; bus < atBus.length; bus++) {
            atBus[bus] += islandPrices[period][grid.islandOf(bus)];
        }

        return shown(atBus);
    }

    private static double meanByLoad(double[] loads, double[] prices) {
        double load = Sum.of(loads);
        // Offsets from one price keep the mean of equal prices exact.
        double offsets = 0;
        for (int bus = 0; bus < prices.length; bus++) {
            offsets += (prices[bus] - prices[0]) * (load == 0 ? 1.0 / prices.length : loads[bus] / load);
        }
        return Doubles.tidy(prices[0] + offsets, Math.abs(prices[0]));
    }
}
