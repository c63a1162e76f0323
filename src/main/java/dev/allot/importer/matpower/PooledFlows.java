package dev.allot.importer.matpower;

import dev.allot.dispatch.Safety;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Problem;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says what a pooled optimum would do to the lines that it ignores. */
final class PooledFlows {
    private static final String IGNORED =
            "Line limits and losses are ignored, and so are reactive power and start-up costs: all units serve one pooled demand. ";
    private static final String MEND = " Import with lines=true to keep the line limits.";

    private PooledFlows() {}

    /** {@code grid} is null if the branches could not be read, and {@code buses} has each agent's. */
    static Notice check(Model model, @Nullable Grid grid, List<String> buses) {
        Problem problem = model.plain();
        if (problem == null || grid == null || (grid.load() == 0 && problem.total() != 0)) {
            return Notice.Code.LINES_IGNORED.of(IGNORED + "The flows were not checked." + MEND);
        }
        double[] shares = Solver.solve(Task.of(problem).with(Algorithm.of(Method.EXACT)))
                .last()
                .allocation();
        double factor = grid.load() == 0 ? 1 : problem.total() / grid.load();
        double[] injections = Arrays.stream(grid.powerFlow().loads())
                .map(load -> -factor * load)
                .toArray();
        for (int i = 0; i < shares.length; i++) {
            injections[grid.position(buses.get(i))] += shares[i];
        }
        double[] flows = grid.powerFlow().refinedFlows(injections);
        double allowed = Safety.TOLERANCE * Sum.ofSizes(shares);
        if (Sum.ofSizes(grid.powerFlow().imbalances(injections, flows)) > allowed) {
            return Notice.Code.POOLED_OVERLOAD.of(
                    IGNORED + "The pooled optimum cannot flow, since it has one island serve another." + MEND);
        }
        List<Integer> overloaded = IntStream.range(0, flows.length)
                .filter(k -> grid.lines().get(k).overload(flows[k]) > allowed)
                .boxed()
                .toList();
        if (overloaded.isEmpty()) {
            return Notice.Code.LINES_IGNORED.of(IGNORED + "In a DC flow of the pooled optimum, no line is overloaded.");
        }
        int worst = Collections.max(
                overloaded, Comparator.comparingDouble(k -> grid.lines().get(k).loading(flows[k])));
        Line line = grid.lines().get(worst);
        double loading = line.loading(flows[worst]);
        return Notice.Code.POOLED_OVERLOAD.of(IGNORED + "In a DC flow of the pooled optimum, " + overloaded.size()
                + (overloaded.size() == 1 ? " line is" : " lines are")
                + " overloaded; the worst is " + line.id() + " (bus " + line.from() + " to " + line.to() + "), "
                + (loading > 1
                        ? "at " + (long) Math.max(101, Math.rint(100 * loading)) + "% of its limit."
                        : "by " + Text.roughly(line.overload(flows[worst])) + ".")
                + MEND);
    }
}
