package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.PowerFlow;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import dev.allot.transmission.Outages;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A whole PyPSA network, and outages beside one sparse solve for each, with two threads. */
public final class Networks {
    private static final Resources TWO_THREADS = Resources.DEFAULT.withThreads(() -> 2);

    private Networks() {}

    private static Outcome solve(Task task) {
        Outcome outcome = new Run(task, TWO_THREADS).finish();
        assertThat(outcome.hasSnapshot()).isTrue();
        return outcome;
    }

    private static double millis(int rounds, Runnable work) {
        return Measure.median(IntStream.range(0, rounds).mapToDouble(round -> {
            long start = System.nanoTime();
            work.run();
            return Measure.millisSince(start);
        }));
    }

    public static void main(String[] args) {
        System.out.printf(
                "scigrid-de: %.0f ms%n",
                millis(
                        9,
                        () -> solve(Jobs.imported(SharedCases.bytes("pypsa/scigrid-de.zip"))
                                .task())));
        Map.of("1354_pegase", "3.36", "2383wp_k", "1.49").forEach((name, factor) -> {
            Dispatch job = (Dispatch)
                    Jobs.imported(SharedCases.bytes("matpower/pglib_opf_case" + name + ".m"), "outages", "true")
                            .task()
                            .model();
            List<UnitRules> rules =
                    IntStream.range(0, job.agents().size()).mapToObj(job::rules).toList();
            double own = millis(
                    25,
                    () -> solve(Task.of(new Dispatch(
                            job.horizon(),
                            job.agents(),
                            rules,
                            job.grid(),
                            List.of(new Outages(Double.parseDouble(factor), List.of()))))));
            PowerFlow lines = job.grid().powerFlow();
            double[] flows = new double[lines.from().length];
            double scan = millis(
                    25,
                    () -> IntStream.range(0, flows.length).forEach(k -> {
                        double[] transfer = new double[job.grid().buses().size()];
                        transfer[lines.from()[k]] = 1;
                        transfer[lines.to()[k]] = -1;
                        lines.flows(transfer, flows);
                    }));
            System.out.printf("case%s with outages: %.0f ms, %.1f scans%n", name, own, own / scan);
        });
    }
}
