package dev.allot.testing;

import dev.allot.network.Generated;
import dev.allot.network.Listed;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.Problem;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Solver;
import dev.allot.solver.Start;
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The paper's simulations, which both the tests and the plots in the docs run. */
public final class PaperSetup {
    public static final int AGENTS = 50;
    private static final double LINK_PROBABILITY = 0.2;

    private PaperSetup() {}

    /** Random costs and a random feasible start, on a new Erdős–Rényi graph every iteration, ten in turn. */
    public static Task timeVarying(long seed) {
        SplittableRandom random = new SplittableRandom(seed + 1000);
        Listed.Builder graphs = new Listed.Builder();
        for (int g = 0; g < 10; g++) {
            for (int i = 0; i < AGENTS; i++) {
                for (int j = 0; j < i; j++) {
                    if (random.nextDouble() < LINK_PROBABILITY) {
                        graphs.edge("a" + i, "a" + j);
                    }
                }
            }
            graphs.endGraph();
        }
        return start(seed).with(NetworkSpec.of(graphs.build()));
    }

    /** One Erdős–Rényi graph dealt over six, each disconnected alone and active for {@code switchEvery} iterations. */
    public static Task sixGraphs(long seed, long switchEvery) {
        return start(seed)
                .with(new NetworkSpec(
                        new Generated(Generated.Type.ERDOS_RENYI, LINK_PROBABILITY, 6),
                        NetworkSpec.Weights.METROPOLIS,
                        switchEvery,
                        0,
                        seed));
    }

    public static Algorithm signum(double alpha, double beta, double eta) {
        return Algorithm.of(Method.SIGNUM)
                .with(Setting.ALPHA, alpha)
                .with(Setting.BETA, beta)
                .with(Setting.ETA, eta);
    }

    /** Every snapshot of a run that goes on for exactly this long. */
    public static List<Snapshot> trace(Task task, long iterations, long every) {
        List<Snapshot> snapshots = new ArrayList<>();
        Solver.solve(task.with(new Stop(0, iterations, 600)).withSnapshotEvery(every), snapshots::add);
        return snapshots;
    }

    /** The mean residual over the last tenth of a trace. */
    public static double floor(List<Snapshot> trace) {
        return trace.stream()
                .skip(trace.size() * 9L / 10)
                .mapToDouble(snapshot -> snapshot.iterate().residual())
                .average()
                .orElseThrow();
    }

    private static Task start(long seed) {
        Problem problem = Problems.paperFamily(AGENTS, seed);
        return Task.of(problem)
                .with(Start.near(
                        problem,
                        new SplittableRandom(~seed).doubles(AGENTS, 20, 105).toArray(),
                        null));
    }
}
