package dev.allot.bench;

import static dev.allot.problem.Text.show;
import static dev.allot.testing.PaperSetup.signum;
import static dev.allot.testing.PaperSetup.sixGraphs;
import static dev.allot.testing.PaperSetup.timeVarying;
import static dev.allot.testing.PaperSetup.trace;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.network.NetworkSpec;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Stop;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.PaperSetup;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The paper's three experiments: prints medians over seeds, and draws them into docs/images. */
public final class Paper {
    private static final int SEEDS = 11;
    private static final double TIME_STEP = 0.01;
    private static final long STEPS_PER_SECOND = 100;

    /** Below this a relative residual is rounding, which would only clutter a plot. */
    private static final double SMALLEST_SHOWN = 1e-12;

    private Paper() {}

    public static void main(String[] args) throws IOException {
        methods();
        continuousTime();
        tradeOff();
    }

    private static void methods() throws IOException {
        Plot residuals =
                new Plot("Published methods, median of 11 seeds", "iteration", "residual / first residual", true);
        for (Method method :
                Arrays.stream(Method.values()).filter(Method::isPublished).toList()) {
            LongFunction<Task> tasks = seed -> timeVarying(seed).with(Algorithm.of(method));
            drawMedian(residuals, Text.label(method), traces(tasks, 5000, 10), 1);
            double[] own = iterationsTo(tasks, 1e-4);
            double[] signum = iterationsTo(seed -> timeVarying(seed).with(Algorithm.of(Method.SIGNUM)), 1e-4);
            List<Snapshot> ends = seeds().mapToObj(
                            seed -> Solver.solve(tasks.apply(seed).with(new Stop(1e-4, 200_000, 600)))
                                    .last())
                    .toList();
            System.out.printf(
                    "%s: %.0f iterations to 1e-4; signum was sooner on %d seeds; gap then %.1e; largest step outside a bound %.0f%n",
                    Text.label(method),
                    median(own),
                    IntStream.range(0, SEEDS).filter(k -> signum[k] < own[k]).count(),
                    Measure.median(ends.stream().mapToDouble(Snapshot::gap)),
                    Measure.median(
                            ends.stream().mapToDouble(end -> end.iterate().boundViolation())));
        }
        System.out.printf(
                "unit weights: diverged on %d seeds%n",
                seeds().mapToObj(PaperSetup::timeVarying)
                        .map(task -> task.with(Algorithm.of(Method.SIGNUM))
                                .with(new NetworkSpec(task.network().topology(), NetworkSpec.Weights.UNIT, 1, 0, 1)))
                        .filter(task -> Solver.solve(task).reason() == StopReason.DIVERGED)
                        .count());
        Plot.save("paper-methods.png", residuals, states(), guarded());
    }

    private static Plot states() {
        Plot plot = new Plot("States under signum, seed 1", "iteration", "state", false);
        List<Snapshot> trace = trace(timeVarying(1).with(Algorithm.of(Method.SIGNUM)), 1500, 5);
        for (int agent : IntStream.range(0, PaperSetup.AGENTS).toArray()) {
            plot.faintLine(
                    iterations(trace, 1),
                    trace.stream()
                            .mapToDouble(snapshot -> snapshot.iterate().state()[agent])
                            .toArray());
        }
        plot.line(
                "mean of the states (bounds are 20 and 105)",
                iterations(trace, 1),
                trace.stream()
                        .mapToDouble(snapshot -> Sum.of(snapshot.iterate().state()) / PaperSetup.AGENTS)
                        .toArray());
        return plot;
    }

    private static Plot guarded() {
        Plot plot = new Plot("With hard bounds, median of 11 seeds", "iteration", "certified gap", true);
        for (Method method : List.of(Method.SIGNUM, Method.GUARDED_SIGNUM)) {
            List<List<Snapshot>> traces = traces(seed -> timeVarying(seed).with(Algorithm.of(method)), 200, 1);
            plot.line(
                    Text.label(method),
                    iterations(traces.get(0), 1),
                    medians(traces, (trace, k) -> trace.get(k).gap()));
        }
        System.out.printf(
                "guarded-signum: %.0f iterations to a gap of 1e-6%n",
                median(iterationsTo(PaperSetup::timeVarying, 1e-6)));
        return plot;
    }

    private static void continuousTime() throws IOException {
        Plot early =
                new Plot("The first two minutes, median of 11 seeds", "seconds", "residual / first residual", true);
        Plot whole = new Plot("The whole run", "seconds", "residual / first residual", true);
        for (double[] powers : new double[][] {{0.3, 1.7}, {0.5, 1.5}, {0.7, 1.3}, {1, 1}, {0.3, 1}, {1, 1.7}}) {
            LongFunction<Task> tasks = seed -> sixGraphs(seed, STEPS_PER_SECOND)
                    .with(signum(powers[0], powers[1], 0.1).with(Setting.TIME_STEP, TIME_STEP));
            String name = "α " + show(powers[0]) + ", β " + show(powers[1]);
            drawMedian(early, name, traces(tasks, 120 * STEPS_PER_SECOND, 25), TIME_STEP);
            List<List<Snapshot>> traces = traces(tasks, 6000 * STEPS_PER_SECOND, 12 * STEPS_PER_SECOND);
            drawMedian(whole, name, traces, TIME_STEP);
            System.out.printf(
                    "continuous, alpha %s beta %s: %.0f s to 0.5, %.0f s to 1e-2, residual %.1e after 6000 s%n",
                    powers[0],
                    powers[1],
                    TIME_STEP * median(iterationsTo(tasks, 0.5)),
                    TIME_STEP * median(iterationsTo(tasks, 1e-2)),
                    Measure.median(traces.stream().mapToDouble(trace -> relative(trace, trace.size() - 1))));
        }
        Plot.save("paper-continuous.png", early, whole);
    }

    private static void tradeOff() throws IOException {
        Plot.save(
                "paper-trade-off.png",
                sweep("η, at α 0.3 and β 1.7", new double[][] {{0.3, 1.7, 0.2}, {0.3, 1.7, 0.1}, {0.3, 1.7, 0.05}}),
                sweep("α, at β 1.7 and η 0.2", new double[][] {{0.1, 1.7, 0.2}, {0.3, 1.7, 0.2}, {0.5, 1.7, 0.2}}),
                sweep("β, at α 0.3 and η 0.2", new double[][] {{0.3, 1.7, 0.2}, {0.3, 1.4, 0.2}, {0.3, 1.1, 0.2}}));
    }

    private static Plot sweep(String title, double[][] settings) {
        Plot plot = new Plot(title, "iteration", "residual / first residual", true);
        for (double[] setting : settings) {
            LongFunction<Task> tasks = seed -> timeVarying(seed).with(signum(setting[0], setting[1], setting[2]));
            drawMedian(
                    plot, "α " + setting[0] + ", β " + setting[1] + ", η " + setting[2], traces(tasks, 10_000, 20), 1);
            System.out.printf(
                    "discrete, alpha %s beta %s eta %s: %.0f iterations to 0.5, %.0f to 1e-4, floor %.1e%n",
                    setting[0],
                    setting[1],
                    setting[2],
                    median(iterationsTo(tasks, 0.5)),
                    median(iterationsTo(tasks, 1e-4)),
                    Measure.median(traces(tasks, 40_000, 41).stream().mapToDouble(PaperSetup::floor)));
        }
        return plot;
    }

    private static LongStream seeds() {
        return LongStream.rangeClosed(1, SEEDS);
    }

    private static List<List<Snapshot>> traces(LongFunction<Task> tasks, long iterations, long every) {
        return seeds().parallel()
                .mapToObj(seed -> trace(tasks.apply(seed), iterations, every))
                .toList();
    }

    /** Infinite for a seed that does not get there. */
    private static double[] iterationsTo(LongFunction<Task> tasks, double tolerance) {
        return seeds().parallel()
                .mapToObj(seed -> Solver.solve(tasks.apply(seed)
                        .with(new Stop(tolerance, 2_000_000, 600))
                        .withSnapshotEvery(1)))
                .mapToDouble(outcome -> outcome.reason() == StopReason.CONVERGED
                        ? (double) outcome.last().iteration()
                        : Double.POSITIVE_INFINITY)
                .toArray();
    }

    private static void drawMedian(Plot plot, String name, List<List<Snapshot>> traces, double unit) {
        plot.line(name, iterations(traces.get(0), unit), medians(traces, Paper::relative));
    }

    private static double[] medians(List<List<Snapshot>> traces, BiFunction<List<Snapshot>, Integer, Double> figure) {
        assertThat(traces)
                .as("no run may end early")
                .allMatch(trace -> trace.size() == traces.get(0).size());
        return IntStream.range(0, traces.get(0).size())
                .mapToDouble(k -> Measure.median(traces.stream().mapToDouble(trace -> figure.apply(trace, k))))
                .map(value -> value < SMALLEST_SHOWN ? Double.NaN : value)
                .toArray();
    }

    private static double relative(List<Snapshot> trace, int k) {
        return trace.get(k).iterate().residual() / trace.get(0).iterate().residual();
    }

    private static double[] iterations(List<Snapshot> trace, double unit) {
        return trace.stream()
                .mapToDouble(snapshot -> unit * (double) snapshot.iteration())
                .toArray();
    }

    private static double median(double[] values) {
        return Measure.median(Arrays.stream(values));
    }
}
