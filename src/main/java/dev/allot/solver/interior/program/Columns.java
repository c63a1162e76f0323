package dev.allot.solver.interior.program;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Reach;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Grid;
import dev.allot.problem.Doubles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The order in which the method holds the agents: those with a ramp that can bind, then two columns for each store,
 * discharge and charge, then the rest. Agents that are fixed in every period have no column.
 */
public final class Columns {
    private final Dispatch dispatch;
    private final int[] agents;
    private final int[] buses;
    private final int[] fixed;
    private final int ramped;
    private final int tied;
    private final Map<Integer, double[]> distributionFactors = new HashMap<>();

    public Columns(Dispatch dispatch) {
        this.dispatch = dispatch;
        IntStream.Builder withRamp = IntStream.builder();
        IntStream.Builder stores = IntStream.builder();
        IntStream.Builder free = IntStream.builder();
        IntStream.Builder still = IntStream.builder();
        for (int i = 0; i < dispatch.agents().size(); i++) {
            if (dispatch.rules(i).storage() != null) {
                stores.add(i).add(i);
            } else {
                (isFixed(i) ? still : rampCanBind(i) ? withRamp : free).add(i);
            }
        }
        int[][] groups = {
            withRamp.build().toArray(), stores.build().toArray(), free.build().toArray()
        };
        ramped = groups[0].length;
        tied = ramped + groups[1].length;
        agents = Stream.of(groups).flatMapToInt(Arrays::stream).toArray();
        buses = Arrays.stream(agents).map(dispatch::busOf).toArray();
        fixed = still.build().toArray();
    }

    private boolean isFixed(int agent) {
        for (int t = 0; t < dispatch.periods(); t++) {
            if (dispatch.reach().low(t)[agent] < dispatch.reach().high(t)[agent]) {
                return false;
            }
        }
        return true;
    }

    boolean rampCanBind(int agent) {

        Reach reach = dispatch.reach();
        UnitRules unit = dispatch.rules(agent);
        for (int t = 1; t < dispatch.periods(); t++) {
            if (reach.high(t)[agent] - reach.low(t - 1)[agent] > unit.rampUp()
                    || reach.high(t - 1)[agent] - reach.low(t)[agent] > unit.rampDown()) {
                return true;
            }
        }
        return false;
    }

    Dispatch dispatch() {
        return dispatch;
    }

    public int size() {
        return agents.length;
    }

    int agent(int column) {
        return agents[column];
    }

    int[] buses() {
        return buses;
    }

    int[] fixed() {
        return fixed;
    }

    int ramped() {
        return ramped;
    }

    /** How many columns have rows of their own. */
    public int tied() {
        return tied;
    }

    /** What a unit in each column adds to a row: 1 on its island, or a line's distribution factor. */
    double[] distributionFactors(Row row) {
        return distributionFactors.computeIfAbsent(row.line == Row.BALANCE ? -1 - row.island : row.line, key -> {
            double[] byColumn = new double[agents.length];
            if (row.line == Row.BALANCE) {
                Arrays.setAll(byColumn, k -> dispatch.islandOf(agents[k]) == row.island ? 1 : 0);
            } else {
                Grid grid = Objects.requireNonNull(dispatch.grid());
                double[] byBus = new double[grid.buses().size()];
                grid.powerFlow().weigh(row.line, 1, byBus);
                grid.powerFlow().factors().solve(byBus);
                for (int k = 0; k < byColumn.length; k++) {
                    byColumn[k] = byBus[buses[k]];
                }
            }
            return byColumn;
        });
    }

    /** The agents' shares for the columns' values, within their bounds. */
    double[] shares(int period, double[] values) {
        double[] low = dispatch.reach().low(period);
        double[] high = dispatch.reach().high(period);
        double[] shares = new double[low.length];
        for (int k = 0; k < agents.length; k++) {
            shares[agents[k]] += values[k];
        }
        for (int i = 0; i < shares.length; i++) {
            shares[i] = Doubles.clip(shares[i], low[i], high[i]) + 0.0;
        }
        return shares;
    }
}
