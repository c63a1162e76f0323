package dev.allot.bench;

import dev.allot.solver.IterationBenchmark;
import dev.allot.solver.Method;
import dev.allot.solver.kernel.Kernels;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks of one iteration and prints their ratios. */
public final class Iterations {
    private Iterations() {}

    public static void main(String[] args) throws RunnerException {
        System.out.println(Kernels.CHOSEN.describe());
        double pow = nanosPerLink("plainPow", 10_000, Method.SIGNUM, 1);
        double signum = nanosPerLink("step", 10_000, Method.SIGNUM, 1);
        System.out.printf(
                "signum, 10000 agents: %.2f ns a link, plain pow loop %.2f: %.1f times faster%n",
                signum, pow, pow / signum);
        for (int agents : new int[] {10_000, 1_000_000}) {
            double linear = nanosPerLink("plainLinear", agents, Method.GUARDED_SIGNUM, 1);
            double late = nanosPerLink("step", agents, Method.GUARDED_SIGNUM, 1);
            double early = nanosPerLink("earlyStep", agents, Method.GUARDED_SIGNUM, 1);
            System.out.printf(
                    "guarded, %d agents: %.2f ns a link (first 20 iterations %.2f), plain linear loop %.2f: %.1f times (%.1f)%n",
                    agents, late, early, linear, late / linear, early / linear);
            if (agents > 10_000) {
                System.out.printf(
                        "guarded, %d agents, two threads: %.2f times one%n",
                        agents, late / nanosPerLink("step", agents, Method.GUARDED_SIGNUM, 2));
            }
        }
    }

    /** The median of twelve measurements over three JVMs. */
    private static double nanosPerLink(String benchmark, int agents, Method method, int threads)
            throws RunnerException {
        RunResult result = new Runner(new OptionsBuilder()
                        .include(IterationBenchmark.class.getName() + "." + benchmark + "$")
                        .param("agents", Integer.toString(agents))
                        .param("method", method.name())
                        .param("threads", Integer.toString(threads))
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(3)
                        .warmupIterations(3)
                        .warmupTime(TimeValue.milliseconds(600))
                        .measurementIterations(4)
                        .measurementTime(TimeValue.milliseconds(500))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
        return result.getPrimaryResult().getStatistics().getPercentile(50) / (3.0 * agents);
    }
}
