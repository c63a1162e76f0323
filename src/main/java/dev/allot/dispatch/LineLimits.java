package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.grid.PowerFlow;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.problem.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The agents are on the buses of a grid, and its flows stay within the lines' limits. */
public record LineLimits(Grid grid, List<UnitRules> rules) implements Constraint {
    /** A bus or a line besides its id, with its part of the grid's maps and factors. */
    public static final long ELEMENT_BYTES = 520;

    @Override
    public String name() {
        return "a grid";
    }

    @Override
    public String pointer() {
        return "/grid";
    }

    @Override
    public void validate(Model job, Faults faults) {
        validateLists(((Dispatch) job).horizon(), faults);
        for (int i = 0; i < rules.size(); i++) {
            String bus = rules.get(i).bus();
            if (bus == null || grid.position(bus) < 0) {
                faults.add(
                        "/agents/" + i + "/bus",
                        quote(job.agents().id(i))
                                + (bus == null
                                        ? " has no bus; with a grid every agent needs one"
                                        : " is on bus " + quote(bus) + ", which is not in the grid; correct the id"));
            }
        }
    }

    private void validateLists(Horizon horizon, Faults faults) {
        int before = faults.count();
        BiConsumer<String, double[]> check = (pointer, values) -> {
            if (values.length != horizon.periods()) {
                faults.add(
                        pointer,
                        "this list has " + values.length + " values for " + horizon.periods()
                                + " periods; give one for each");
            }
        };
        IntStream.range(0, grid.loadPeriods() == 0 ? 0 : grid.buses().size())
                .filter(k -> grid.buses().get(k).loads().length > 0)
                .forEach(k -> check.accept(
                        "/grid/buses/" + k + "/loads", grid.buses().get(k).loads()));
        IntStream.range(0, grid.powerFlow().hasVaryingLimits() ? grid.lines().size() : 0)
                .filter(k -> grid.lines().get(k).limits().length > 0)
                .forEach(k -> check.accept(
                        "/grid/lines/" + k + "/series/limit",
                        grid.lines().get(k).limits()));
        for (int t = 0; t < grid.loadPeriods() && faults.count() == before; t++) {
            double[] loads = grid.loadsIn(t);
            if (Math.abs(Sum.of(loads) - horizon.totals()[t]) > 1e-12 * Sum.ofSizes(loads)) {
                faults.add(
                        horizon.pointer(t),
                        "the buses' loads add up to " + show(Sum.of(loads)) + horizon.during(t) + ", not to the total "
                                + show(horizon.totals()[t]) + "; leave the totals out, or change the loads");
            }
        }
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !IntStream.range(0, answer.shares().length)
                .allMatch(t -> keepsFlows(t, ((Dispatch) job).injections(t, answer), allowance));
    }

    /** The flows must also carry each bus's injection away, so that a fault in computing them cannot pass. */
    private boolean keepsFlows(int period, double[] injections, double allowance) {
        PowerFlow lines = grid.powerFlow();
        double[] flows = lines.refinedFlows(injections);
        double[] min = lines.min(period);
        double[] max = lines.max(period);
        for (int line = 0; line < flows.length; line++) {
            if (!(flows[line] >= min[line] - allowance && flows[line] <= max[line] + allowance)) {
                return false;
            }
        }
        return Arrays.stream(lines.imbalances(injections, flows)).allMatch(left -> Math.abs(left) <= 2 * allowance);
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        Dispatch dispatch = (Dispatch) job;
        boolean isSchedule = dispatch.horizon().isSchedule();
        List<GridState> states = new ArrayList<>();
        Runnable runFlows = () -> {
            if (states.isEmpty()) {
                out.reserve((long) Double.BYTES
                        * dispatch.periods()
                        * (grid.buses().size() + 2L * grid.lines().size()));
                Plan plan = Plan.in(answer);
                IntStream.range(0, dispatch.periods()).forEach(t -> states.add(GridState.of(dispatch, plan, t)));
            }
        };
        out.column("bus", i -> rules.get(i).bus());
        out.table("buses", grid.buses().size(), buses -> {
            runFlows.run();
            buses.column("id", k -> grid.buses().get(k).id());
            buses.column("price", k -> states.get(0).busPrices()[k] + 0.0);
            if (isSchedule) {
                buses.column("prices", across(states, GridState::busPrices));
            }
        });
        out.table("lines", grid.lines().size(), lines -> {
            runFlows.run();
            lines.column("id", k -> grid.lines().get(k).id());
            lines.column("flow", k -> states.get(0).flows()[k] + 0.0);
            lines.column("loading", k -> {
                double loading = grid.lines().get(k).in(0).loading(states.get(0).flows()[k]);
                return Double.isNaN(loading) ? null : loading;
            });
            lines.column("price", k -> states.get(0).linePrices()[k] + 0.0);
            if (isSchedule) {
                lines.column("flows", across(states, GridState::flows));
                lines.column("prices", across(states, GridState::linePrices));
            }
        });
    }

    private static IntFunction<@Nullable Object> across(List<GridState> states, Function<GridState, double[]> values) {
        return k -> states.stream()
                .mapToDouble(state -> values.apply(state)[k] + 0.0)
                .toArray();
    }

    @Override
    public long bytes(Model job) {
        return UnitRules.BYTES * rules.size()
                + grid.powerFlow().factors().bytes()
                + PeriodValues.VALUE_BYTES
                        * (grid.buses().stream()
                                        .mapToLong(bus -> bus.loads().length)
                                        .sum()
                                + grid.lines().stream()
                                        .mapToLong(line -> line.limits().length)
                                        .sum())
                + Stream.concat(
                                grid.buses().stream().map(Bus::id),
                                grid.lines().stream().map(Line::id))
                        .mapToLong(id -> ELEMENT_BYTES + 4L * id.length())
                        .sum();
    }
}
