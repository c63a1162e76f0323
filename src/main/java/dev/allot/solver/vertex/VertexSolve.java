package dev.allot.solver.vertex;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Plan;
import dev.allot.dispatch.Safety;
import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.solver.plans.BestPlan;
import dev.allot.solver.plans.Guess;
import dev.allot.solver.simplex.Derivative;
import dev.allot.solver.simplex.LagrangianBound;
import dev.allot.solver.simplex.Simplex;
import dev.allot.transmission.Outages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes a dispatch to a vertex, from the merit order or from a point near the optimum. */
public final class VertexSolve {
    /** The entries that one call of {@link #advance} visits: some hundredths of a second. */
    private static final long WORK = 20_000_000;

    /** A guess this fraction of the scale from a breakpoint, or a flow this near its limit, is on it. */
    private static final double NEAR = 1e-10;

    /** The most entries that the rows of lines may have together. They then take about 250 MB with their factors. */
    public static final int MOST_LINE_ENTRIES = 6_000_000;

    /** The optimum with its prices, and what users should know about those. */
    public record Priced(Plan plan, double bound, List<Notice> notices) {}

    private final DispatchProgram whole;
    private final Simplex simplex;
    private final int firstEntries;

    /** The variables whose bounds were closed to give a store one direction, with the bounds that they had. */
    private final Map<Integer, double[]> closed = new HashMap<>();

    private double relaxedCost = Double.NaN;

    /** For a dispatch in which no agent can be off. */
    public VertexSolve(Dispatch dispatch, Aim aim, double scale, Runnable interruption) {
        this(dispatch, Map.of(), aim, scale, interruption);
    }

    /** {@code decisions} has the array that says which agents are on. */
    public VertexSolve(
            Dispatch dispatch, Map<String, double[][]> decisions, Aim aim, double scale, Runnable interruption) {
        whole = new DispatchProgram(
                dispatch, new Constraint.Answer(new double[0][], decisions), aim, scale, interruption);
        simplex = new Simplex(whole.program, scale, interruption);
        firstEntries = whole.program.entries();
    }

    /** Starts from each island's price in each period. */
    public VertexSolve from(double[][] prices) {
        whole.shared.stream()
                .filter(row -> row.line() == SharedRow.BALANCE)
                .forEach(row -> simplex.guessDual(
                        row.row(),
                        prices[row.period()][row.island()]
                                * whole.dispatch.horizon().weight(row.period())));
        simplex.start(whole.stores.stream()
                .flatMapToInt(store -> store.startIdle(simplex, prices))
                .toArray());
        return this;
    }

    /** Crosses over from an interior point. If that {@code isExact}, the shares with smooth costs stay as they are. */
    public VertexSolve from(Guess guess, boolean isExact) {
        Plan plan = guess.plan();
        Map<Integer, Double> duals = new HashMap<>();
        whole.shared.forEach(row -> duals.put(row.row(), plan.islandPrices()[row.period()][row.island()]));
        plan.tolls()
                .forEach(line ->
                        duals.put(Objects.requireNonNull(whole.lines).add(line.period(), line.line()), line.price()));
        for (int t = 1; t < plan.schedule().length; t++) {
            for (int i = 0; i < plan.schedule()[t].length; i++) {
                if (guess.rampDuals()[t][i] != 0) {
                    duals.put(whole.ramps.add(t, i), guess.rampDuals()[t][i]);
                }
            }
        }
        duals.forEach(simplex::guessDual);
        whole.shares.guess(simplex, plan.schedule());
        whole.stores.forEach(store -> store.guess(simplex, guess));
        if (isExact) {
            simplex.pinSmooth();
        }
        simplex.startFromValues(NEAR * whole.scale);
        return this;
    }

    /** For a crossover from an exact point whose shares are not to be held. It comes before {@code from}. */
    public VertexSolve finely() {
        simplex.beginFinely();
        return this;
    }

    /** For a job on the very edge of its limits, lets rows be missed by nearly as much as a snapshot may. */
    public VertexSolve loosely() {
        simplex.tolerate(Safety.TOLERANCE / 10 * whole.scale);
        return this;
    }

    public Simplex.Status advance() {
        return simplex.solve(
                () -> {
                    if (!hasTooManyLines()) {
                        whole.addBroken(simplex, 10 * Simplex.TOLERANCE * whole.scale);
                    }
                },
                WORK);
    }

    public Simplex.Status finish() {
        Simplex.Status status = advance();
        while (status == Simplex.Status.GOING) {
            status = advance();
        }
        return status;
    }

    public boolean hasTooManyLines() {
        return whole.lines != null && whole.program.entries() - firstEntries > MOST_LINE_ENTRIES + 3L * firstEntries;
    }

    /** The most lines that have a row in one period. */
    public int mostLines() {
        return whole.lines == null ? 0 : whole.lines.most();
    }

    Constraint.Answer answer() {
        return whole.answer(simplex);
    }

    /** The outages whose rows have a price, the dearest first. */
    List<Integer> bindingOutages() {
        double[] duals = simplex.duals();
        return whole.shared.stream()
                .filter(row -> row.pair() != null && Math.abs(duals[row.row()]) > 1e-9)
                .sorted(Comparator.comparingDouble(row -> -Math.abs(duals[row.row()])))
                .map(row -> Objects.requireNonNull(row.pair()).outage())
                .distinct()
                .toList();
    }

    /** What the present duals prove, in the program's own units. */
    double rawBound() {
        return LagrangianBound.of(whole.program, simplex.duals());
    }

    /** The cost that the present duals prove; −∞ once stores have been given directions. */
    public double bound() {
        return closed.isEmpty() ? rawBound() * whole.dispatch.horizon().hours() : Double.NEGATIVE_INFINITY;
    }

    /** Whether some store with losses does both in one period, which wastes energy and which no real store can. */
    public boolean chargesAndDischarges() {
        return !lesserDirections().isEmpty();
    }

    private List<Integer> lesserDirections() {
        List<Integer> lesser = new ArrayList<>();
        for (StoreRows store : whole.stores) {
            for (int t = 0; t < whole.dispatch.periods() && store.hasLosses; t++) {
                int discharge = whole.shares.discharge(t, store.agent);
                double out = simplex.value(discharge);
                double in = -simplex.value(discharge + 1);
                if (Math.min(out, in) > 100 * Simplex.TOLERANCE * whole.scale
                        && !closed.containsKey(discharge)
                        && !closed.containsKey(discharge + 1)) {
                    lesser.add(out > in ? discharge + 1 : discharge);
                }
            }
        }
        return lesser;
    }

    /** Lets each such store go only the way of its share in that period. */
    public void fixDirections() {
        relaxedCost = closed.isEmpty() ? simplex.cost() : relaxedCost;
        lesserDirections().forEach(this::close);
        simplex.restart();
    }

    /** Lets each store only discharge where {@code directions}, by period and agent, is 1, and only charge elsewhere. */
    public void fixDirections(double[][] directions) {
        relaxedCost = simplex.cost();
        for (StoreRows store : whole.stores) {
            for (int t = 0; t < directions.length && store.hasLosses; t++) {
                int discharge = whole.shares.discharge(t, store.agent);
                if (whole.program.max(discharge) > 0 && whole.program.min(discharge + 1) < 0) {
                    close(directions[t][store.agent] == 1 ? discharge + 1 : discharge);
                }
            }
        }
        simplex.restart();
    }

    private void close(int variable) {
        closed.put(variable, new double[] {whole.program.min(variable), whole.program.max(variable)});
        whole.program.setBounds(variable, 0, 0);
    }

    /** Of the present point, with its starts and stops. */
    public double cost() {
        return simplex.cost() * whole.dispatch.horizon().hours() + whole.addedCost();
    }

    public boolean hasFixedDirections() {
        return !closed.isEmpty();
    }

    /** The optimum that has just been reached, with the prices of the {@link PriceRule}. The solve cannot go on after this.
     * Null if the shares that an interior point gave do not fit any prices exactly. */
    public @Nullable Priced price() {
        double[] values = simplex.isPinned() ? simplex.values() : new double[0];
        Constraint.Answer answer = answer();
        double[] duals = simplex.duals();
        double cost = simplex.cost();
        // Directions that cost nothing must not change the prices.
        boolean releases = !closed.isEmpty() && cost - relaxedCost <= 1e-12 * Math.abs(cost);
        if (releases) {
            closed.forEach((variable, bounds) -> whole.program.setBounds(variable, bounds[0], bounds[1]));
            closed.clear();
        }

        whole.addBroken(simplex, -NEAR * whole.scale);
        simplex.takeNewRows();
        duals = Arrays.copyOf(duals, whole.program.rows());
        Derivative derivative = Derivative.of(simplex, releases);
        PriceRule rule = derivative == null ? null : new PriceRule(whole, derivative);
        double[] chosen = rule == null ? null : rule.choose();
        double bound = chosen == null ? Double.NEGATIVE_INFINITY : LagrangianBound.of(whole.program, chosen);
        // Duals that support the optimum prove its cost. Any others would come from a fault of rounding.
        if (chosen != null
                && bound
                        >= cost
                                - BestPlan.NO_GAP
                                        * (Math.abs(cost)
                                                + whole.scale
                                                        * Arrays.stream(chosen)
                                                                .map(Math::abs)
                                                                .max()
                                                                .orElse(0))) {
            duals = chosen;
        } else {
            bound = LagrangianBound.of(whole.program, duals);
        }
        double largest = Arrays.stream(duals).map(Math::abs).max().orElse(0);
        if (values.length > 0 && whole.program.smoothMismatch(values, duals, NEAR * whole.scale) > NEAR * largest) {
            return null;
        }
        return new Priced(
                whole.plan(answer, duals, whole.program.hasSmoothCosts() && !simplex.isPinned()),
                closed.isEmpty() ? bound * whole.dispatch.horizon().hours() : Double.NEGATIVE_INFINITY,
                rule == null ? List.of() : rule.notices(duals));
    }

    /** The heap that it takes, on the high side. */
    public static long bytes(Dispatch dispatch) {
        long agents = dispatch.agents().size();
        long stores = IntStream.range(0, (int) agents)
                .filter(i -> dispatch.rules(i).storage() != null)
                .count();
        Grid grid = dispatch.grid();
        double lineEntries = grid == null
                ? 0
                : Math.min(
                        MOST_LINE_ENTRIES,
                        (double) dispatch.periods()
                                * grid.lines().size()
                                * (dispatch.constraint(Outages.class).isPresent() ? 4 : 1)
                                * (agents + stores + 20));
        return (long)
                (dispatch.periods() * (330.0 * agents + 1200.0 * (stores + dispatch.islandCount())) + 44 * lineEntries);
    }
}
