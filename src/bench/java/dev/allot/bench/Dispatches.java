package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPModelRequest.SolverType;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.grid.Grid;
import dev.allot.problem.Sum;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Task;
import dev.allot.solver.kernel.Kernels;
import dev.allot.testing.LongSchedules;
import dev.allot.testing.SharedCases;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Grids and schedules beside the solvers of OR-Tools. Each side builds its own model. An argument picks cases by name. */
public final class Dispatches {
    private static final int LARGE_GRID = 1000;
    private static final double ACCURACY = 1e-6;
    private static final int ROUNDS = 5;
    private static final Resources TWO_THREADS = Resources.DEFAULT.withThreads(() -> 2);

    private record Peer(String name, SolverType solver, String settings) {}

    private static final List<Peer> PEERS = List.of(
            new Peer("HiGHS", SolverType.HIGHS_LINEAR_PROGRAMMING, "output_flag=false"),
            new Peer("HiGHS ipm", SolverType.HIGHS_LINEAR_PROGRAMMING, "output_flag=false\nsolver=ipm"),
            new Peer("CLP", SolverType.CLP_LINEAR_PROGRAMMING, ""),
            new Peer("GLOP", SolverType.GLOP_LINEAR_PROGRAMMING, ""),
            new Peer("GLOP dual", SolverType.GLOP_LINEAR_PROGRAMMING, "use_dual_simplex:true"),
            new Peer("PDLP", SolverType.PDLP_LINEAR_PROGRAMMING, "num_threads:2"));

    private Dispatches() {}

    public static void main(String[] args) {
        System.out.println(Kernels.CHOSEN.describe());
        Loader.loadNativeLibraries();
        Predicate<String> wanted =
                Pattern.compile(args.length > 0 ? args[0] : "").asPredicate();
        compareAll(
                "grids",
                SharedCases.withLines().stream()
                        .filter(shared -> shared.lineModel().equals("series")
                                && dispatchOf(shared).grid().buses().size() >= LARGE_GRID),
                wanted);
        compareAll(
                "schedules",
                SharedCases.schedules().stream()
                        .filter(shared -> shared.toString().matches("(ca|ferc)_.*")),
                wanted);
        if (wanted.test("growth")) {
            growth();
        }
        if (wanted.test("year")) {
            year(false);
            year(true);
        }
    }

    private static Dispatch dispatchOf(SharedCases.Limited shared) {
        return (Dispatch) shared.request().task().model();
    }

    private static void compareAll(String name, Stream<SharedCases.Limited> cases, Predicate<String> wanted) {
        cases.filter(shared -> wanted.test(shared.toString()))
                .mapToDouble(shared -> Math.log(compare(shared)))
                .average()
                .ifPresent(
                        mean -> System.out.printf("%s: %.1f times faster as a geometric mean%n", name, Math.exp(mean)));
    }

    /** Tries each peer once on each formulation, then races the fastest. */
    private static double compare(SharedCases.Limited shared) {
        Dispatch dispatch = dispatchOf(shared);
        boolean hasSquares = Sum.of(dispatch.agents().a()) > 0;
        String fastest = "";
        DoubleSupplier best = null;
        double least = Double.POSITIVE_INFINITY;
        for (Peer peer : PEERS) {
            for (boolean flows : dispatch.grid() == null ? List.of(false) : List.of(false, true)) {
                boolean isWhole = !hasSquares || peer.solver() == SolverType.PDLP_LINEAR_PROGRAMMING;
                double seconds = Math.min(20, 0.1 + 1.5 * least / 1000);
                DoubleSupplier solve =
                        () -> new PeerModel(dispatch, flows).solve(peer.solver(), peer.settings(), isWhole, seconds);
                long start = System.nanoTime();
                double cost = solve.getAsDouble();
                double millis = Measure.millisSince(start);
                if (millis < least
                        && (isWhole ? Math.abs(cost / shared.cost() - 1) <= ACCURACY : cost < shared.cost())) {
                    least = millis;
                    best = () -> new PeerModel(dispatch, flows).solve(peer.solver(), peer.settings(), isWhole, 60);
                    fastest =
                            peer.name() + (flows ? " with flows" : "") + (isWhole ? "" : ", without the square terms");
                }
            }
        }
        double[] peerTimes = new double[ROUNDS];
        double[] ownTimes = new double[ROUNDS];
        millis(() -> allot(dispatch, 1), 3000);
        for (int round = 0; round < ROUNDS; round++) {
            peerTimes[round] = millis(best, 0);
            ownTimes[round] = millis(() -> allot(dispatch, 1), 300);
        }
        assertThat(allot(dispatch, 1)).isCloseTo(shared.cost(), within(ACCURACY * shared.cost()));
        double peer = Measure.median(Arrays.stream(peerTimes));
        double own = Measure.median(Arrays.stream(ownTimes));
        System.out.printf("%s: %.1f ms; %s %.0f ms; %.1f times faster%n", shared, own, fastest, peer, peer / own);
        return peer / own;
    }

    private static void year(boolean curved) {
        double[] millis = IntStream.of(1098, 8784)
                .mapToObj(hours -> LongSchedules.hours(hours, 100, curved))
                .mapToDouble(job -> millis(() -> allot(job, 1), 3000))
                .toArray();
        System.out.printf(
                "a year of hours with %s costs: %.0f ms, %.1f times an eighth of it%n",
                curved ? "quadratic" : "linear", millis[1], millis[1] / millis[0]);
    }

    private static void growth() {
        SharedCases.Limited shared = SharedCases.schedules().stream()
                .filter(one -> one.toString().startsWith("ferc"))
                .findFirst()
                .orElseThrow();
        Dispatch dispatch = dispatchOf(shared);
        double small = millis(() -> allot(dispatch, 1), 5000);
        double large = millis(() -> allot(dispatch, 10), 5000);
        System.out.printf(
                "%s with ten times the agents: %.1f times the time, %.1f times the memory%n",
                shared, large / small, held(copy(dispatch, 10)) / held(copy(dispatch, 1)));
    }

    /** The heap that a run holds after its first step. */
    private static double held(Dispatch dispatch) {
        long before = Measure.liveHeap();
        Run run = new Run(Task.of(dispatch), TWO_THREADS);
        run.proceed(snapshot -> {}, () -> Run.Signal.PAUSE);
        long bytes = Measure.liveHeap() - before;
        assertThat(run.iteration()).isEqualTo(1);
        return (double) bytes;
    }

    /** The median of as many solves as fit a time, and of at least one. */
    private static double millis(DoubleSupplier solve, long forMillis) {
        DoubleStream.Builder times = DoubleStream.builder();
        long end = System.nanoTime() + forMillis * 1_000_000;
        do {
            long start = System.nanoTime();
            assertThat(solve.getAsDouble()).isFinite();
            times.add(Measure.millisSince(start));
        } while (System.nanoTime() < end);
        return Measure.median(times.build());
    }

    private static double allot(Dispatch given, int copies) {
        return new Run(Task.of(copy(given, copies)), TWO_THREADS)
                .finish()
                .last()
                .cost();
    }

    /** Builds the model anew, the grid's factors included, with each agent some times over. */
    private static Dispatch copy(Dispatch given, int copies) {
        Dispatch.Builder built = Dispatch.over(new Horizon(
                Arrays.stream(given.horizon().totals())
                        .map(total -> total * copies)
                        .toArray(),
                given.horizon().periodMinutes(),
                given.horizon().isSchedule()));
        if (given.grid() != null) {
            built.grid(new Grid(given.grid().buses(), given.grid().lines()));
        }
        for (int i = 0; i < copies * given.agents().size(); i++) {
            built.unit(given.agents().get(i / copies), given.rules(i / copies));
        }
        return built.build();
    }
}
