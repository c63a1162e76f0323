package dev.allot.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPModelRequest.SolverType;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import dev.allot.dispatch.Dispatch;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Task;
import dev.allot.testing.Fleets;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** On/off decisions beside the mixed-integer solvers of OR-Tools. The arguments pick cases by name, the peer, and its seconds. */
public final class DayAhead {
    private static final Resources TWO_THREADS = Resources.DEFAULT.withThreads(() -> 2);

    private enum Peer {
        HIGHS(SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING, "output_flag=false%nthreads=2%nmip_rel_gap=%f"),
        SCIP(SolverType.SCIP_MIXED_INTEGER_PROGRAMMING, "limits/gap = %f"),
        CP_SAT(SolverType.SAT_INTEGER_PROGRAMMING, "num_workers:2 mip_var_scaling:1000 relative_gap_limit:%f");

        final SolverType solver;
        final String settings;

        Peer(SolverType solver, String settings) {
            this.solver = solver;
            this.settings = settings;
        }
    }

    private DayAhead() {}

    public static void main(String[] args) {
        Loader.loadNativeLibraries();
        Predicate<String> wanted =
                Pattern.compile(args.length > 0 ? args[0] : "").asPredicate();
        Peer peer = args.length > 1 ? Peer.valueOf(args[1]) : Peer.HIGHS;
        double limit = args.length > 2 ? Double.parseDouble(args[2]) : 300;
        List<String> files = new String(SharedCases.bytes("commitment/expected.csv"), UTF_8)
                .lines()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf(',')))
                .toList();
        files.stream().limit(4).forEach(file -> solve(read(file)));
        files.stream().filter(wanted).forEach(file -> compare(file, peer, limit));
        if (wanted.test("growth")) {
            growth(Fleets.day(200, 48), Fleets.day(2000, 48), Fleets.day(2000, 168));
        }
    }

    private static double gapFor(String file) {
        return file.startsWith("rts") ? 0.005 : 0.001;
    }

    private static Task read(String file) {
        return Jobs.imported(
                        SharedCases.bytes("commitment/" + file),
                        "tolerance",
                        "" + gapFor(file),
                        "timeLimitSeconds",
                        "300")
                .task();
    }

    private static Snapshot solve(Task task) {
        return new Run(task, TWO_THREADS).finish().last();
    }

    private static void compare(String file, Peer peer, double limit) {
        Task task = read(file);
        long start = System.nanoTime();
        Snapshot plan = solve(task);
        double own = Measure.millisSince(start) / 1000;
        assertThat(plan.gap()).isLessThanOrEqualTo(gapFor(file));
        start = System.nanoTime();
        MPSolutionResponse answer = new CommitmentModel((Dispatch) task.model())
                .solve(peer.solver, String.format(Locale.ROOT, peer.settings, gapFor(file)), limit);
        double seconds = Math.min(limit, Measure.millisSince(start) / 1000);
        boolean isProved = answer.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL;
        if (answer.hasObjectiveValue()) {
            assertThat(answer.getObjectiveValue()).isGreaterThan(plan.cost() * (1 - plan.gap() - 1e-6));
        }
        System.out.printf(
                "%s: %.1f s to %.2f; %s %.0f s to %.2f%s; %.0f times faster%n",
                file,
                own,
                plan.cost(),
                peer,
                seconds,
                answer.hasObjectiveValue() ? answer.getObjectiveValue() : Double.NaN,
                isProved ? "" : ", " + answer.getStatus(),
                seconds / own);
    }

    private static void growth(Dispatch... fleets) {
        for (Dispatch fleet : fleets) {
            long before = Measure.liveHeap();
            long start = System.nanoTime();
            Run run = new Run(Task.of(fleet), TWO_THREADS);
            double gap = run.finish().last().gap();
            double seconds = Measure.millisSince(start) / 1000;
            long bytes = Measure.liveHeap() - before;
            System.out.printf(
                    "%d units over %d hours: %.1f s and %d MB to a gap of %.3f%%, in %d steps%n",
                    fleet.agents().size(), fleet.periods(), seconds, bytes >> 20, 100 * gap, run.iteration());
        }
    }
}
