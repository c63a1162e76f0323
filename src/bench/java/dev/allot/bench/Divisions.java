package dev.allot.bench;

import dev.allot.bench.Measure.Contender;
import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.problem.Share;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.sharing.Division;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import dev.allot.solver.kernel.Kernels;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Whole units, trees and several resources beside {@code exact}, on 100,000 agents. Each side builds its model. An argument picks cases by name. */
public final class Divisions {
    private static final int SIZE = 100_000;

    private static Predicate<String> wanted = name -> true;

    private Divisions() {}

    public static void main(String[] args) {
        System.out.println(Kernels.CHOSEN.describe());
        wanted = Pattern.compile(args.length > 0 ? args[0] : "").asPredicate();
        SharingRules whole = SharingRules.DEFAULT.withStep(1);
        for (double total : new double[] {1e6, 1e12}) {
            for (boolean alike : List.of(false, true)) {
                List<Agent> agents = tenants(total, alike);
                double odd = total + SIZE / 2.0;
                compare(
                        "whole units, total " + Text.roughly(total) + (alike ? ", equal weights" : ""),
                        agents,
                        odd,
                        () -> new Division(odd, agents, whole));
            }
        }
        List<Agent> agents = tenants(1e6, false);
        for (int width : new int[] {10, 300}) {
            Map<String, String> parents = IntStream.range(width, SIZE)
                    .boxed()
                    .collect(Collectors.toMap(
                            i -> agents.get(i).id(),
                            i -> agents.get(i / width - 1).id()));
            List<Agent> open = IntStream.range(0, SIZE)
                    .mapToObj(
                            i -> i < SIZE / width ? new Agent(agents.get(i).id(), new Share(1 + i % 7)) : agents.get(i))
                    .toList();
            compare(
                    "a tree of groups of " + width,
                    open,
                    1e6,
                    () -> new Division(1e6, AgentTable.of(open), parents, SharingRules.DEFAULT));
        }
        for (int width : new int[] {0, 300, 10}) {
            resources(1e6, width, false);
            resources(1e6, width, true);
        }
        resources(1e9, 0, true);
        resources(1e9, 300, true);
        priorities();
    }

    /** Three resources, beside one. With groups, the first tenants are the groups of the others. */
    private static void resources(double tasks, int width, boolean isWhole) {
        List<Agent> agents = tenants(tasks, false);
        int groups = width == 0 ? 0 : (SIZE - 1) / width;
        List<Agent> open = IntStream.range(0, SIZE)
                .mapToObj(i -> i < groups
                        ? new Agent(agents.get(i).id(), 0, Double.POSITIVE_INFINITY, new Share(1 + i % 7))
                        : agents.get(i))
                .toList();
        Map<String, String> parents = IntStream.range(width == 0 ? SIZE : width, SIZE)
                .boxed()
                .collect(Collectors.toMap(
                        i -> agents.get(i).id(), i -> agents.get(i / width - 1).id()));
        Random random = new Random(2);
        Map<String, Map<String, Double>> needs = agents.stream()
                .skip(groups)
                .collect(Collectors.toMap(
                        Agent::id,
                        tenant -> Map.of(
                                "cpu", 1.0 + random.nextInt(4), "memory", 1.0 + random.nextInt(16), "gpu", (double)
                                        random.nextInt(2))));
        Constraint cluster = new FairnessConstraint.Cluster(
                Map.of("cpu", 2.5 * tasks, "memory", 9 * tasks, "gpu", 0.4 * tasks), needs, Map.of(), Map.of());
        SharingRules real = SharingRules.DEFAULT.with(SharingRules.TotalMode.UP_TO);
        compare(
                "three resources for " + Text.roughly(tasks) + (isWhole ? " whole" : " real") + " tasks"
                        + (width == 0 ? "" : ", in groups of " + width),
                () -> new FairShares(
                        0, AgentTable.of(open), parents, isWhole ? real.withStep(1) : real, List.of(cluster)),
                "exact",
                () -> exact(agents, tasks));
    }

    private static void priorities() {
        List<Agent> agents = tenants(1e6, false);
        SharingRules whole = SharingRules.DEFAULT.withStep(1);
        Random random = new Random(3);
        List<Constraint> more = List.of(
                new FairnessConstraint.Priorities(
                        agents.stream().collect(Collectors.toMap(Agent::id, tenant -> (long) random.nextInt(3)))),
                new FairnessConstraint.LeastMovement(1, agents.stream().collect(Collectors.toMap(Agent::id, tenant ->
                        (double) random.nextInt(20)))));
        compare(
                "priorities and keepWithin",
                () -> new FairShares(1e6, AgentTable.of(agents), Map.of(), whole, more),
                "whole units",
                () -> Task.of(new Division(1e6, agents, whole)));
    }

    private static List<Agent> tenants(double total, boolean alike) {
        Random random = new Random(1);
        return IntStream.range(0, SIZE)
                .mapToObj(i -> new Agent(
                        "tenant" + i,
                        alike
                                ? new Share(1)
                                : new Share(0.1 + 10 * random.nextDouble(), 4 * total / SIZE * random.nextDouble(), 0)))
                .toList();
    }

    private static void compare(String name, List<Agent> agents, double total, Supplier<Model> model) {
        compare(name, model, "exact", () -> exact(agents, total));
    }

    private static void compare(String name, Supplier<Model> model, String otherName, Supplier<Task> otherTask) {
        if (wanted.test(name)) {
            Contender other = contender(otherName, otherTask);
            Contender own = contender(name, () -> Task.of(model.get()));
            Map<Contender, Double> millis = Measure.race(1, List.of(other, own));
            System.out.printf(
                    "%s: %.1f ms, %.1f times the %.1f ms of %s%n",
                    name, millis.get(own), millis.get(own) / millis.get(other), millis.get(other), otherName);
        }
    }

    /** The contenders' answers differ, so each is held to its own first one. */
    private static Contender contender(String name, Supplier<Task> task) {
        DoubleSupplier placed = () -> Sum.of(Solver.solve(task.get()).last().allocation());
        double first = placed.getAsDouble();
        return new Contender(name, () -> placed.getAsDouble() / first, 1e-12);
    }

    private static Task exact(List<Agent> agents, double total) {
        return Task.of(new Problem(total, agents)).with(Algorithm.of(Method.EXACT));
    }
}
