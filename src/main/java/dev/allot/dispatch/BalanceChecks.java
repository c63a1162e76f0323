package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.grid.Grid;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.PriceRange;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses a dispatch in which some period or island plainly cannot balance, or has no cheapest way to. */
final class BalanceChecks {
    private static final double ROUNDING = 1e-13;

    private BalanceChecks() {}

    static void check(Dispatch dispatch) {
        Faults faults = new Faults();
        Grid grid = dispatch.grid();
        for (int t = 0; t < dispatch.periods(); t++) {
            if (grid != null
                    && grid.loadPeriods() == 0
                    && grid.load() == 0
                    && dispatch.horizon().totals()[t] != 0) {
                throw InvalidInputException.wrong(
                        dispatch.horizon().pointer(t),
                        "the buses' loads add up to 0, so they cannot be scaled to a total; give each bus its load");
            }
        }
        if (dispatch.hasTransfers()) { // Links join the islands, so only solving shows what each can get.
            checkBounded(dispatch);
            return;
        }
        double[][] loads = dispatch.islandLoads();
        if (grid != null) {
            checkIslandsHaveUnits(dispatch, grid, loads, faults);
        }
        faults.throwIfAny();
        for (int t = 0; t < loads.length; t++) {
            checkRanges(dispatch, t, loads[t], faults);
        }
        faults.throwIfAny();
        checkBounded(dispatch);
    }

    private static void checkIslandsHaveUnits(Dispatch dispatch, Grid grid, double[][] loads, Faults faults) {
        BitSet served = new BitSet();
        IntStream.range(0, dispatch.agents().size()).forEach(i -> served.set(dispatch.islandOf(i)));

        for (int bus = 0; bus < grid.buses().size(); bus++) {
            int island = grid.islandOf(bus);
            if (!served.get(island)
                    && (grid.powerFlow().loads()[bus] != 0
                            || grid.buses().get(bus).loads().length > 0)) {
                served.set(island);
                OptionalInt period = IntStream.range(0, loads.length)
                        .filter(t -> Math.abs(loads[t][island]) > ROUNDING * Sum.ofSizes(dispatch.busLoads(t)))
                        .findFirst();
                if (period.isPresent()) {
                    faults.add(
                            "/grid/buses/" + bus,
                            "the island of bus " + quote(grid.buses().get(bus).id()) + " has a load of "
                                    + show(loads[period.getAsInt()][island])
                                    + " and no unit; connect it, give it a unit, or remove its load");
                }
            }
        }
    }

    private static void checkRanges(Dispatch dispatch, int period, double[] loads, Faults faults) {
        Sum[] least = Stream.generate(Sum::new).limit(loads.length).toArray(Sum[]::new);
        Sum[] most = Stream.generate(Sum::new).limit(loads.length).toArray(Sum[]::new);
        int[] member = new int[loads.length];
        Arrays.fill(member, -1);
        for (int i = dispatch.agents().size() - 1; i >= 0; i--) {
            int island = dispatch.islandOf(i);
            least[island].add(dispatch.reach().low(period)[i]);
            most[island].add(dispatch.reach().high(period)[i]);
            member[island] = i;
        }
        for (int island = 0; island < loads.length; island++) {
            double load = loads[island];
            double missing = load - most[island].value();
            double surplus = least[island].value() - load;
            if (member[island] >= 0
                    && Math.max(missing, surplus)
                            > ROUNDING * Math.abs(load) + Double.MIN_NORMAL + (load == 0 ? ROUNDING : 0)) {
                String where = loads.length == 1
                        ? "total"
                        : "the load on the island of " + quote(dispatch.agents().id(member[island]));
                faults.add(
                        dispatch.horizon().pointer(period),
                        where + " is " + show(load) + dispatch.horizon().during(period) + " and the feasible range is "
                                + show(least[island].value()) + " to " + show(most[island].value()) + ": "
                                + (missing > 0
                                        ? "the agents fall short by " + Text.difference(missing, load)
                                                + "; lower the total, raise a max or a ramp, or add agents"
                                        : "the minimums exceed it by " + Text.difference(surplus, load)
                                                + "; raise the total, lower a min, raise a ramp or remove agents"));
            }
        }
    }

    /** Agents on one bus without a ramp can trade any amount, so among them the plain rule holds. */
    private static void checkBounded(Dispatch dispatch) {
        for (int t = 0; t < dispatch.periods(); t++) {
            Map<Integer, List<Integer>> open = new HashMap<>();
            for (int i = 0; i < dispatch.agents().size(); i++) {
                if (Double.isInfinite(
                                dispatch.reach().high(t)[i] - dispatch.reach().low(t)[i])
                        && !dispatch.rules(i).hasRamp()) {
                    open.computeIfAbsent(dispatch.busOf(i), bus -> new ArrayList<>())
                            .add(i);
                }
            }
            for (List<Integer> together : open.values()) {
                checkBounded(dispatch, t, together);
            }
        }
    }

    private static void checkBounded(Dispatch dispatch, int period, List<Integer> together) {
        try {
            PriceRange unused = PriceRange.of(AgentTable.of(together.stream()
                    .map(i -> new Agent(
                            dispatch.agents().id(i),
                            dispatch.reach().low(period)[i],
                            dispatch.reach().high(period)[i],
                            dispatch.cost(period, i, 0)))
                    .toList()));
        } catch (InvalidInputException refusal) {
            throw InvalidInputException.wrong(
                    "/agents",
                    (dispatch.horizon().during(period) + ", ").replaceFirst("^,? ", "") + refusal.getMessage());
        }
    }
}
