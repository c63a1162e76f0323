package dev.allot.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.UnitRules;
import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.grid.PowerFlow;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Problem;
import dev.allot.problem.Share;
import dev.allot.sharing.Division;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import dev.allot.transmission.Outages;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** On/off decisions, networks and several resources, with two threads. An argument picks the parts by name. */
public final class Decisions {
    private static final Resources TWO_THREADS = Resources.DEFAULT.withThreads(() -> 2);
    private static final int TENANTS = 100_000;

    private Decisions() {}

    public static void main(String[] args) {
        Predicate<String> wanted =
                Pattern.compile(args.length > 0 ? args[0] : "").asPredicate();
        if (wanted.test("commitment")) {
            commitment();
        }
        if (wanted.test("networks")) {
            networks();
        }
        if (wanted.test("resources")) {
            resources();
        }
    }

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

    private static void commitment() {
        new String(SharedCases.bytes("commitment/expected.csv"), UTF_8)
                .lines()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf(',')))
                .forEach(file -> {
                    Task task = Jobs.imported(
                                    SharedCases.bytes("commitment/" + file),
                                    "tolerance",
                                    file.startsWith("rts") ? "0.005" : "0.001",
                                    "timeLimitSeconds",
                                    "20")
                            .task();
                    long start = System.nanoTime();
                    double gap = solve(task).last().gap();
                    System.out.printf(
                            "%s: %.1f s to a gap of %.3f%%%n", file, Measure.millisSince(start) / 1000, 100 * gap);
                });
    }

    private static void networks() {
        System.out.printf(
                "scigrid-de: %.0f ms%n",
                millis(
                        3,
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
                    7,
                    () -> solve(Task.of(new Dispatch(
                            job.horizon(),
                            job.agents(),
                            rules,
                            job.grid(),
                            List.of(new Outages(Double.parseDouble(factor), List.of()))))));
            PowerFlow lines = job.grid().powerFlow();
            double[] flows = new double[lines.from().length];
            double scan = millis(
                    7,
                    () -> IntStream.range(0, flows.length).forEach(k -> {
                        double[] transfer = new double[job.grid().buses().size()];
                        transfer[lines.from()[k]] = 1;
                        transfer[lines.to()[k]] = -1;
                        lines.flows(transfer, flows);
                    }));
            System.out.printf("case%s with outages: %.0f ms, %.1f scans%n", name, own, own / scan);
        });
    }

    private static void resources() {
        Random random = new Random(1);
        List<Agent> tenants = IntStream.range(0, TENANTS)
                .mapToObj(i -> new Agent(
                        "t" + i,
                        0,
                        Double.POSITIVE_INFINITY,
                        new Share(1 + random.nextInt(9)).withDemand(5 + random.nextInt(40))))
                .toList();
        Map<String, Map<String, Double>> needs = tenants.stream()
                .collect(Collectors.toMap(
                        Agent::id,
                        tenant -> Map.of(
                                "cpu", 1.0 + random.nextInt(4), "memory", 1.0 + random.nextInt(16), "gpu", (double)
                                        random.nextInt(2))));
        double one = millis(15, () -> solve(Task.of(new Problem(1e6, tenants)).with(Algorithm.of(Method.EXACT))));
        Constraint cluster = new FairnessConstraint.Cluster(
                Map.of("cpu", 2.5e6, "memory", 9e6, "gpu", 4e5), needs, Map.of(), Map.of());
        SharingRules real = SharingRules.DEFAULT.with(SharingRules.TotalMode.UP_TO);
        for (SharingRules rules : List.of(real, real.withStep(1))) {
            System.out.printf(
                    "three resources, step %s: %.0f times one resource%n",
                    rules.step(),
                    millis(
                                    3,
                                    () -> solve(Task.of(new FairShares(
                                            0, AgentTable.of(tenants), Map.of(), rules, List.of(cluster)))))
                            / one);
        }
        double whole = millis(9, () -> solve(Task.of(new Division(1e6, tenants, real.withStep(1)))));
        List<Constraint> more = List.of(
                new FairnessConstraint.Priorities(Map.of("t0", 1L)),
                new FairnessConstraint.LeastMovement(
                        1, tenants.stream().collect(Collectors.toMap(Agent::id, tenant -> 10.0))));
        System.out.printf(
                "priorities and keepWithin: %.1f times whole units%n",
                millis(
                                5,
                                () -> solve(Task.of(
                                        new FairShares(1e6, AgentTable.of(tenants), Map.of(), real.withStep(1), more))))
                        / whole);
    }
}
