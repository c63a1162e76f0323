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
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import dev.allot.testing.Fleets;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** On/off decisions beside the mixed-integer solvers of OR-Tools. The arguments pick cases by name, the peer, and its seconds. */
public final class DayAhead {
    private static final Resources TWO_THREADS = Resources.DEFAULT.withThreads(() -> 2);

    private static final int WEIGHED_AT = 30;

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
        double limit = args.length > 2 ? Double.parseDouble(args[2]) : 240;
        List<String> files = new String(SharedCases.bytes("commitment/expected.csv"), UTF_8)
                .lines()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf(',')))
                .toList();
        files.stream().limit(4).forEach(file -> solve(file));
        List<Timed> own = files.stream().filter(wanted).map(DayAhead::solve).toList();
        if (wanted.test("growth")) {
            growth(Fleets.day(200, 48), Fleets.day(2000, 48), Fleets.day(2000, 168));
        }
        own.forEach(timed -> compare(timed, peer, limit));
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

    private record Timed(String file, Task task, Snapshot plan, double seconds) {}

    private static Timed solve(String file) {
        Task task = read(file);
        long start = System.nanoTime();
        Snapshot plan = new Run(task, TWO_THREADS).finish().last();
        assertThat(plan.gap()).isLessThanOrEqualTo(gapFor(file));
        return new Timed(file, task, plan, Measure.millisSince(start) / 1000);
    }

    private static void compare(Timed own, Peer peer, double limit) {
        Snapshot plan = own.plan();
        long start = System.nanoTime();
        MPSolutionResponse answer = new CommitmentModel((Dispatch) own.task().model())
                .solve(peer.solver, String.format(Locale.ROOT, peer.settings, gapFor(own.file())), limit);
        double seconds = Math.min(limit, Measure.millisSince(start) / 1000);
        boolean isProved = answer.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL;
        if (answer.hasObjectiveValue()) {
            assertThat(answer.getObjectiveValue()).isGreaterThan(plan.cost() * (1 - plan.gap() - 1e-6));
        }
        System.out.printf(
                "%s: %.1f s to %.2f; %s %.0f s to %.2f%s; %.0f times faster%n",
                own.file(),
                own.seconds(),
                plan.cost(),
                peer,
                seconds,
                answer.hasObjectiveValue() ? answer.getObjectiveValue() : Double.NaN,
                isProved ? "" : ", " + answer.getStatus(),
                seconds / own.seconds());
    }

    private static void growth(Dispatch... fleets) {
        for (Dispatch fleet : fleets) {
            Stop stop = Stop.DEFAULT.withTolerance(0.001).withTimeLimit(Duration.ofMinutes(10));
            Run run = new Run(Task.of(fleet).with(stop), TWO_THREADS);
            long before = Measure.liveHeap();
            // The run is paused while it searches, so that what it holds can be weighed.
            run.proceed(snapshot -> {}, () -> run.iteration() >= WEIGHED_AT ? Run.Signal.PAUSE : Run.Signal.GO);
            long bytes = Measure.liveHeap() - before;
            double gap = run.finish().last().gap();
            System.out.printf(
                    "%d units over %d hours: %.1f s and %d MB to a gap of %.3f%%%n",
                    fleet.agents().size(), fleet.periods(), run.seconds(), bytes >> 20, 100 * gap);
        }
    }
}
