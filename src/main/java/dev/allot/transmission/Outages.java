package dev.allot.transmission;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Dispatch;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Constraint;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** After the loss of any one line that splits nothing, every other stays within {@code factor} times its rating. */
public final class Outages implements Constraint {
    /** The array of an answer with a row for each pair that binds: period, line, outage, outage factor and price. */
    public static final String PRICES = "outagePrices";

    /** A rating from here up means no limit. */
    public static final double UNRATED = 1e30;

    private record Scanned(Grid grid, OutageFactors factors) {}

    private final double factor;
    private final List<String> except;

    /** Scanning takes a solve for each line, so it is done once. */
    private volatile @Nullable Scanned scanned;

    /** {@code except} are the ids of the lines whose loss is not guarded against. */
    public Outages(double factor, List<String> except) {
        new Faults().positive("factor", factor).throwIfAny();
        this.factor = factor;
        this.except = List.copyOf(except);
    }

    public double factor() {
        return factor;
    }

    public List<String> except() {
        return except;
    }

    @Override
    public String name() {
        return "outages";
    }

    @Override
    public String pointer() {
        return "/grid/outages";
    }

    @Override
    public void validate(Model job, Faults faults) {
        Grid grid = ((Dispatch) job).grid();
        if (grid == null) {
            faults.add(pointer(), "outages need a grid; add one");
            return;
        }
        Set<String> ids = grid.lines().stream().map(Line::id).collect(Collectors.toSet());
        IntStream.range(0, except.size())
                .filter(k -> !ids.contains(except.get(k)))
                .forEach(k -> faults.add(
                        pointer() + "/except/" + k,
                        quote(except.get(k)) + " is not a line of the grid; correct the id"));
    }

    /** Each line's rating in a period, times a factor: its upper end for a side of 1, and its lower for −1. */
    public static double[] limits(Grid grid, int period, int side, double times) {
        double[] usual =
                side > 0 ? grid.powerFlow().max(period) : grid.powerFlow().min(period);
        return IntStream.range(0, usual.length)
                .mapToDouble(k -> {
                    double rating = grid.lines().get(k).rating();
                    return Double.isNaN(rating)
                            ? times * usual[k]
                            : rating >= UNRATED ? side * Double.POSITIVE_INFINITY : side * times * rating;
                })
                .toArray();
    }

    /** {@code interruption} throws if the work must stop. */
    public OutageFactors factors(Dispatch job, Runnable interruption) {
        Grid grid = Objects.requireNonNull(job.grid());
        Scanned known = scanned;
        if (known == null || !known.grid().equals(grid)) {
            double[] max = limits(grid, 0, 1, factor);
            double[] min = limits(grid, 0, -1, factor);
            known = new Scanned(
                    grid,
                    new OutageFactors(
                            grid,
                            Set.copyOf(except),
                            IntStream.range(0, max.length)
                                    .mapToDouble(k -> Math.min(Math.abs(max[k]), Math.abs(min[k])))
                                    .toArray(),
                            interruption));
            scanned = known;
        }
        return known.factors();
    }

    private OutageFactors.@Nullable Pair[] worst(Dispatch job, Answer answer, int t) {
        Grid grid = Objects.requireNonNull(job.grid());
        return factors(job, () -> {})
                .worst(
                        grid.powerFlow().refinedFlows(job.injections(t, answer)),
                        limits(grid, t, -1, factor),
                        limits(grid, t, 1, factor),
                        0);
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        Dispatch dispatch = (Dispatch) job;
        Grid grid = Objects.requireNonNull(dispatch.grid());
        return IntStream.range(0, dispatch.periods()).anyMatch(t -> {
            double[] min = limits(grid, t, -1, factor);
            double[] max = limits(grid, t, 1, factor);
            return Stream.of(worst(dispatch, answer, t))
                    .anyMatch(pair -> pair != null
                            && !(pair.flow() >= min[pair.line()] - allowance
                                    && pair.flow() <= max[pair.line()] + allowance));
        });
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        Dispatch dispatch = (Dispatch) job;
        Grid grid = Objects.requireNonNull(dispatch.grid());
        IntFunction<String> id = k -> grid.lines().get(k).id();
        double[][] pairs = answer.arrays().getOrDefault(PRICES, new double[0][]);
        out.put("unguarded", Bridges.of(grid).stream().mapToObj(id).toList());
        out.table("outages", pairs.length, table -> {
            table.column("outage", k -> id.apply((int) pairs[k][2]));
            table.column("line", k -> id.apply((int) pairs[k][1]));
            table.column("period", k -> (int) pairs[k][0] + 1);
            table.column("flow", k -> {
                double[] flows = grid.powerFlow().refinedFlows(dispatch.injections((int) pairs[k][0], answer));
                double flow = flows[(int) pairs[k][1]] + pairs[k][3] * flows[(int) pairs[k][2]];
                return Doubles.tidy(flow, Math.abs(flow));
            });
            table.column("price", k -> Math.abs(pairs[k][4]));
        });
        out.table("emergency", grid.lines().size(), table -> {
            out.reserve(bytes(job));
            double[][] loadings = new double[grid.lines().size()][dispatch.periods()];
            for (int t = 0; t < dispatch.periods(); t++) {
                double[] flows = grid.powerFlow().refinedFlows(dispatch.injections(t, answer));
                double[] min = limits(grid, t, -1, factor);
                double[] max = limits(grid, t, 1, factor);
                OutageFactors.@Nullable Pair[] worst = worst(dispatch, answer, t);
                for (int k = 0; k < flows.length; k++) {
                    OutageFactors.Pair pair = worst[k];
                    for (double flow : new double[] {flows[k], pair == null ? 0 : pair.flow()}) {
                        double limit = flow > 0 ? max[k] : -min[k];
                        loadings[k][t] = Math.max(loadings[k][t], limit > 0 ? Math.abs(flow) / limit : 0);
                    }
                }
            }
            table.column("id", id::apply);
            table.column("loadings", k -> loadings[k]);
        });
    }

    /** Public grids keep some hundred factors for each line. */
    @Override
    public long bytes(Model job) {
        long lines = Objects.requireNonNull(((Dispatch) job).grid()).lines().size();
        return lines * (200 + 12 * Math.min(lines, 800) + 8L * ((Dispatch) job).periods());
    }
}
