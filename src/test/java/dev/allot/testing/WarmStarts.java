package dev.allot.testing;

import dev.allot.problem.Problem;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Start;
import dev.allot.solver.Task;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** What starting from a parent's answer saves. */
public final class WarmStarts {
    private WarmStarts() {}

    /** Warm over cold iterations after the total of each task falls, and after it rises, by 1%; sorted. */
    public static double[] ratios(List<Task> tasks, ToDoubleFunction<Task> iterations) {
        return tasks.stream()
                .flatMapToDouble(task -> {
                    Snapshot parent = Solver.solve(task).last();
                    return DoubleStream.of(0.99, 1.01).map(factor -> {
                        Problem moved = new Problem(
                                task.problem().total() * factor, task.problem().agents());
                        Task cold = Task.of(moved).with(task.network());
                        return iterations.applyAsDouble(
                                        cold.with(Start.near(moved, parent.allocation(), parent.price())))
                                / Math.max(1, iterations.applyAsDouble(cold));
                    });
                })
                .sorted()
                .toArray();
    }
}
