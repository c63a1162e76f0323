package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.bench.Measure.Contender;
import dev.allot.network.Generated;
import dev.allot.network.NetworkSpec;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Setting;
import dev.allot.solver.Solver;
import dev.allot.solver.Stop;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.Problems;
import dev.allot.testing.Promise;
import dev.allot.testing.SharedCases;
import dev.allot.testing.WarmStarts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Iteration counts on the shared cases, and the memory and time of a large solve. */
public final class Convergence {
    private static final int LARGE = 1_000_000;

    private Convergence() {}

    public static void main(String[] args) {
        List<Task> tasks =
                SharedCases.all().stream().map(SharedCases.Case::task).toList();
        report("as given", tasks);
        report(
                "30% of links lost",
                tasks.stream().map(task -> task.with(expander(1, 0.3))).toList());
        report(
                "six graphs",
                tasks.stream().map(task -> task.with(expander(6, 0))).toList());
        report(
                "six graphs and 30% lost",
                tasks.stream().map(task -> task.with(expander(6, 0.3))).toList());
        report(
                "ring",
                tasks.stream()
                        .map(task -> task.with(NetworkSpec.of(new Generated(Generated.Type.RING, null, 1))))
                        .toList());
        report(
                "alpha = beta = 1",
                tasks.stream()
                        .map(task -> task.with(
                                Algorithm.DEFAULT.with(Setting.ALPHA, 1).with(Setting.BETA, 1)))
                        .toList());
        report(
                "tolerance 1e-9",
                tasks.stream()
                        .map(task -> task.with(new Stop(1e-9, 100_000, 60)))
                        .toList());
        reportWarmStarts(tasks);
        reportLargeSolve();
    }

    private static NetworkSpec expander(int graphs, double loss) {
        return new NetworkSpec(
                new Generated(Generated.Type.EXPANDER, null, graphs), NetworkSpec.Weights.METROPOLIS, 1, loss, 1);
    }

    private static double iterations(Task task) {
        Outcome outcome = Promise.solveChecked(task);
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        return (double) outcome.last().iteration();
    }

    private static void report(String name, List<Task> tasks) {
        double[] counts = tasks.stream().mapToDouble(Convergence::iterations).toArray();
        System.out.printf(
                "%s: median %.0f iterations, most %.0f%n",
                name, Measure.median(Arrays.stream(counts)), Measure.percentile(Arrays.stream(counts), 100));
    }

    private static void reportWarmStarts(List<Task> tasks) {
        double[] ratios = WarmStarts.ratios(tasks, Convergence::iterations);
        System.out.printf(
                "warm start over cold after a 1%% change: median %.2f, worst %.2f, slower in %d of %d%n",
                Measure.median(Arrays.stream(ratios)),
                ratios[ratios.length - 1],
                Arrays.stream(ratios).filter(ratio -> ratio > 1).count(),
                ratios.length);
    }

    private static void reportLargeSolve() {
        long before = Measure.liveHeap();
        Task task = Task.of(Problems.paperFamily(LARGE, 1));
        AtomicLong most = new AtomicLong();
        Solver.solve(task, snapshot -> most.accumulateAndGet(Measure.liveHeap(), Math::max));
        System.out.printf(
                "live heap while solving, with the problem and its ids: %d bytes an agent%n",
                (most.get() - before) / LARGE);
        double optimum =
                Solver.solve(task.with(Algorithm.of(Method.EXACT))).last().cost();
        Contender one = onThreads(task, 1);
        Contender two = onThreads(task, 2);
        Map<Contender, Double> millis = Measure.race(optimum, List.of(one, two));
        System.out.printf(
                "whole solve of %d agents: %.0f ms on one thread, %.0f ms on two: %.2f times%n",
                LARGE, millis.get(one), millis.get(two), millis.get(one) / millis.get(two));
    }

    private static Contender onThreads(Task task, int threads) {
        Resources resources = Resources.DEFAULT.withThreads(() -> threads);
        return new Contender(
                threads + " threads",
                () -> new Run(task, resources).finish().last().cost(),
                1.001e-6);
    }
}
