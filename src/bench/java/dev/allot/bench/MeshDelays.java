package dev.allot.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.mesh.MeshRules;
import dev.allot.mesh.simulation.Simulation;
import dev.allot.problem.Agent;
import dev.allot.problem.Problem;
import dev.allot.testing.SharedCases;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Message delays until every site has certified the default gap, in simulation, on the shared jobs. */
public final class MeshDelays {
    private static final int SEEDS = 3;
    private static final int MOST_DELAYS = 2000;

    private MeshDelays() {}

    public static void main(String[] args) {
        for (double maxInFlight : new double[] {1, MeshRules.DEFAULT.maxInFlight()}) {
            MeshRules rules = MeshRules.DEFAULT.withMaxInFlight(maxInFlight);
            System.out.println("max-in-flight " + maxInFlight);
            measure("3 sites", rules, 3, mesh -> {});
            measure("8 sites", rules, 8, mesh -> {});
            measure("8 sites, 30% of messages lost", rules, 8, mesh -> mesh.loss = 0.3);
            measure("8 sites in a ring", rules, 8, Simulation::linkInRing);
            measure("8 sites around a hub", rules, 8, Simulation::linkToHub);
            measure("32 sites", rules, 32, mesh -> {});
        }
    }

    private static void measure(String name, MeshRules rules, int count, Consumer<Simulation> setUp) {
        List<double[]> runs = new ArrayList<>();
        for (SharedCases.Case shared : SharedCases.all()) {
            Problem problem = shared.task().problem();
            for (int seed = 0; seed < SEEDS && shared.agents() >= count; seed++) {
                List<Agent> agents = new ArrayList<>(IntStream.range(0, problem.size())
                        .mapToObj(problem.agents()::get)
                        .toList());
                Collections.shuffle(agents, new Random(seed));
                Simulation mesh = new Simulation(seed);
                setUp.accept(mesh);
                mesh.startAll(rules, Simulation.deal(new Problem(problem.total(), agents), count));
                int delays = mesh.runUntil(mesh::isConverged, MOST_DELAYS);
                assertThat(mesh.sites.get(0).view().cost())
                        .as(shared.name())
                        .isCloseTo(shared.cost(), within(1.01e-6 * Math.abs(shared.cost())));
                double moved = mesh.sites.stream()
                        .mapToDouble(site -> Math.max(
                                0, site.setPoints().share() - site.setPoints().demand()))
                        .sum();
                runs.add(new double[] {
                    delays,
                    (double) mesh.writes / count,
                    (double) mesh.bytes / count / 1000,
                    100 * moved / problem.total(),
                    100 * mesh.supply.worst
                });
            }
        }
        System.out.printf(
                "  %s: %d runs, median %.0f delays, most %.0f; each site writes %.0f times and sends %.0f kB; %.0f%% of the demand moves; at worst %.1f%% short%n",
                name,
                runs.size(),
                median(runs, 0),
                most(runs, 0),
                median(runs, 1),
                median(runs, 2),
                median(runs, 3),
                most(runs, 4));
    }

    private static double most(List<double[]> runs, int figure) {
        return runs.stream().mapToDouble(run -> run[figure]).max().orElseThrow();
    }

    private static double median(List<double[]> runs, int figure) {
        return Measure.median(runs.stream().mapToDouble(run -> run[figure]));
    }
}
