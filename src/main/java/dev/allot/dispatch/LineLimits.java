package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;

import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.grid.PowerFlow;
import dev.allot.job.store.Report;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return !IntStream.range(0, answer.shares().length)
                .allMatch(t -> keepsFlows(((Dispatch) job).injections(t, answer.shares()[t]), allowance));
    }

    /** The flows must also carry each bus's injection away, so that a fault in computing them cannot pass. */
    private boolean keepsFlows(double[] injections, double allowance) {
        PowerFlow lines = grid.powerFlow();
        double[] flows = lines.refinedFlows(injections);
        for (int line = 0; line < flows.length; line++) {
            if (!(flows[line] >= lines.min()[line] - allowance && flows[line] <= lines.max()[line] + allowance)) {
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
                double loading = grid.lines().get(k).loading(states.get(0).flows()[k]);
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
                + Stream.concat(
                                grid.buses().stream().map(Bus::id),
                                grid.lines().stream().map(Line::id))
                        .mapToLong(id -> ELEMENT_BYTES + 4L * id.length())
                        .sum();
    }
}
