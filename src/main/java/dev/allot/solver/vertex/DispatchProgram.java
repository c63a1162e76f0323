package dev.allot.solver.vertex;

import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Plan;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.Switching;
import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import dev.allot.transmission.OutageFactors;
import dev.allot.transmission.Outages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variables and rows of a dispatch. Its costs are those of a period, so its duals are prices. */
final class DispatchProgram {
    final Dispatch dispatch;
    final Constraint.Answer decisions;
    final Aim aim;
    final double scale;
    final Runnable interruption;
    final SparseProgram program;
    final Shares shares;
    final List<SharedRow> shared = new ArrayList<>();
    final List<StoreRows> stores = new ArrayList<>();
    final LinkFlows links;
    final RampRows ramps;
    final @Nullable LineRows lines;

    private final List<LazyRows> lazy = new ArrayList<>();
    private final double[][] schedule;
    private final @Nullable OutageRows outages;

    /** {@code decisions} says which agents are on. */
    @SuppressWarnings("NullAway") // The parts use only the fields that are set before them.
    DispatchProgram(Dispatch dispatch, Constraint.Answer decisions, Aim aim, double scale, Runnable interruption) {
        this.dispatch = dispatch;
        this.aim = aim;
        this.decisions = decisions;
        this.scale = scale;
        this.interruption = interruption;
        int agents = dispatch.agents().size();
        program = new SparseProgram(dispatch.periods() * agents);
        shares = new Shares(dispatch, decisions, program, aim);
        schedule = new double[dispatch.periods()][agents];
        links = new LinkFlows(dispatch, program, aim);
        addBalances();
        for (int i = 0; i < agents; i++) {
            Storage store = dispatch.rules(i).storage();
            if (store != null) {
                stores.add(new StoreRows(this, i, store));
            }
        }
        ramps = new RampRows(dispatch, program, shares);
        lazy.add(ramps);
        dispatch.constraint(Reserves.class).ifPresent(asked -> addReserves(asked, false));
        Grid grid = dispatch.grid();
        lines = grid == null || aim == Aim.SHORTFALL ? null : new LineRows(this, grid);
        if (lines != null) {
            lazy.add(lines);
        }
        Outages guarded = dispatch.constraint(Outages.class).orElse(null);
        outages = lines == null || guarded == null || aim == Aim.OVERLOAD ? null : new OutageRows(this, lines, guarded);
    }

    /** {@code isOpen} lets reserve come from outside the program. */
    ReserveRows addReserves(Reserves asked, boolean isOpen) {
        ReserveRows rows = new ReserveRows(this, asked, isOpen);
        lazy.add(rows);
        return rows;
    }

    /** One row for each period and each island that has a unit, or with links a load or a link. */
    private void addBalances() {
        Map<Integer, List<Integer>> members = IntStream.range(
                        0, dispatch.agents().size())
                .boxed()
                .collect(Collectors.groupingBy(dispatch::islandOf, TreeMap::new, Collectors.toList()));
        double[][] loads = dispatch.islandLoads();
        Grid grid = dispatch.grid();
        if (grid != null && links.from.length > 0) {
            IntStream.concat(
                            IntStream.concat(Arrays.stream(links.from), Arrays.stream(links.to))
                                    .map(grid::islandOf),
                            IntStream.range(0, grid.islandCount())
                                    .filter(island -> Stream.of(loads).anyMatch(period -> period[island] != 0)))
                    .forEach(island -> members.putIfAbsent(island, List.of()));
        }
        for (int t = 0; t < loads.length; t++) {
            for (Map.Entry<Integer, List<Integer>> island : members.entrySet()) {
                double load = loads[t][island.getKey()];
                Sum target = new Sum();
                target.add(load);
                for (int i : island.getValue()) {
                    double fixed = shares.addTerm(t, i, 1);
                    if (fixed != 0) {
                        target.add(-fixed);
                    }
                }
                for (int k = 0; k < links.from.length && grid != null; k++) {
                    links.addTerm(
                            t,
                            k,
                            (grid.islandOf(links.to[k]) == island.getKey() ? 1 : 0)
                                    - (grid.islandOf(links.from[k]) == island.getKey() ? 1 : 0));
                }
                shared.add(new SharedRow(
                        program.endRow(target.value(), 0, 0, aim.penalty(Aim.SHORTFALL)),
                        t,
                        island.getKey(),
                        SharedRow.BALANCE,
                        load));
            }
        }
    }

    /** The cost of the starts and stops that the decisions make. */
    double addedCost() {
        return dispatch.more().stream()
                .filter(Switching.class::isInstance)
                .flatMapToDouble(other -> IntStream.range(0, dispatch.agents().size())
                        .mapToDouble(i -> other.addedCost(dispatch, decisions, i)))
                .sum();
    }

    /** See {@link LazyRows#addBroken}. */
    void addBroken(Simplex simplex, double margin) {
        shares.read(simplex, schedule);
        int rowsBefore = program.rows();
        lazy.forEach(rows -> rows.addBroken(simplex, schedule, margin));
        // Flows that break other limits say little about the outages that will matter.
        if (outages != null && (margin < 0 || program.rows() == rowsBefore)) {
            outages.addBroken(simplex, schedule, margin);
        }
    }

    /** All that the present point decides, without the traces of rounding. */
    Constraint.Answer answer(Simplex simplex) {
        Map<String, double[][]> arrays = new HashMap<>(decisions.arrays());
        arrays.putAll(links.read(simplex, scale));
        stores.forEach(store -> store.read(simplex, arrays));
        return new Constraint.Answer(shares.tidy(simplex, scale), arrays);
    }

    /** A schedule with the prices that some duals make. Duals {@code fromSegments} of smooth costs are right to nine digits only. */
    Plan plan(Constraint.Answer answer, double[] duals, boolean fromSegments) {
        double[][] shares = answer.shares();
        List<double[]> pairs = new ArrayList<>();
        double[][] islandPrices = new double[shares.length][dispatch.islandCount()];
        List<Plan.Toll> lineDuals = new ArrayList<>();
        Map<String, double[][]> more = new HashMap<>(answer.arrays());
        more.put(Plan.ON_VERTEX, new double[0][]);
        double largest = shared.stream()
                .mapToDouble(row -> Math.abs(duals[row.row()]))
                .max()
                .orElse(0);
        for (SharedRow row : shared) {
            double dual = Doubles.tidy(
                    duals[row.row()] / dispatch.horizon().weight(row.period()), fromSegments ? 1e5 * largest : largest);
            if (row.line() == SharedRow.BALANCE) {
                islandPrices[row.period()][row.island()] = dual;
            } else if (row.line() == SharedRow.RESERVE) {
                more.computeIfAbsent(Reserves.PRICES, name -> new double[1][shares.length])[0][row.period()] =
                        Math.max(0, dual);
            } else if (Math.abs(dual) > 1e-12 * largest) {
                OutageFactors.Pair pair = row.pair();
                if (pair == null) {
                    lineDuals.add(new Plan.Toll(row.period(), row.line(), dual));
                } else {
                    pairs.add(new double[] {row.period(), row.line(), pair.outage(), pair.factor(), dual});
                }
            }
        }
        if (!pairs.isEmpty()) {
            more.put(
                    Outages.PRICES,
                    pairs.stream()
                            .sorted(Comparator.<double[]>comparingDouble(pair -> pair[0])
                                    .thenComparingDouble(pair -> -Math.abs(pair[4])))
                            .toArray(double[][]::new));
            more.put(
                    Plan.FLOW_PRICES,
                    pairs.stream()
                            .flatMap(pair -> Stream.of(
                                    new double[] {pair[0], pair[1], pair[4]},
                                    new double[] {pair[0], pair[2], pair[3] * pair[4]}))
                            .toArray(double[][]::new));
        }
        return Plan.of(dispatch, shares, islandPrices, lineDuals, Map.copyOf(more));
    }
}
