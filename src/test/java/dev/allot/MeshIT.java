package dev.allot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.mesh.SiteJob;
import dev.allot.mesh.simulation.Simulation;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Problem;
import dev.allot.problem.Quadratic;
import dev.allot.testing.AllotProcess;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Problems;
import dev.allot.testing.Relay;
import dev.allot.testing.SharedCases;
import dev.allot.testing.Sites;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Real processes on loopback. */
class MeshIT {
    private final List<String> addresses =
            Stream.generate(Sites::freeAddress).limit(3).toList();
    private final List<Database> databases =
            Stream.generate(Database::h2).limit(3).toList();
    private final List<AllotProcess> processes = new ArrayList<>();

    private final List<Relay> relays = new ArrayList<>();

    @AfterEach
    void stop() throws IOException {
        processes.forEach(AllotProcess::kill);
        for (Relay relay : relays) {
            relay.close();
        }
    }

    /** In a chain, each site dials the one before it through a relay, and announces an address where nobody listens. */
    private AllotProcess start(int k) throws IOException {
        AllotProcess process = new AllotProcess(
                databases.get(k),
                Sites.settings(
                        "s" + k,
                        addresses.get(k),
                        k == 0 ? List.of() : List.of(relays.get(k - 1).address()),
                        "--allot.site.advertise=" + Sites.freeAddress(),
                        "--allot.site.secret=" + Sites.SECRET,
                        "--allot.example-on-start=false"));
        processes.add(process);
        return process;
    }

    /** A public grid case where there is one, since the README's command must pass without. */
    private static Problem problem() {
        return SharedCases.present()
                ? SharedCases.grids().stream()
                        .filter(shared -> shared.name().equals("case118"))
                        .findAny()
                        .orElseThrow()
                        .task()
                        .problem()
                : Problems.paperFamily(54, 1);
    }

    private static void change(List<Client> sites, List<SiteJob> jobs, int k, double factor) {
        jobs.set(k, new SiteJob(factor * jobs.get(k).total(), jobs.get(k).agents()));
        Sites.put(sites.get(k), jobs.get(k));
    }

    private static void awaitLoss(Client at, int lost) {
        JsonNode mesh = Sites.awaitView(
                at, view -> !view.get("sites").get(lost).get("reachable").asBoolean());
        assertThat(mesh.get("converged").asBoolean()).isFalse();
    }

    @Test
    void aChainReachesTheOptimumThroughACutAKillAFreezeAndARemoval() throws Exception {
        relays.addAll(List.of(new Relay(addresses.get(0)), new Relay(addresses.get(1))));
        List<SiteJob> jobs = new ArrayList<>(Simulation.deal(problem(), 3));
        List<Client> sites = new ArrayList<>(Stream.of(start(0), start(1), start(2))
                .map(AllotProcess::client)
                .toList());
        IntStream.range(0, 3).forEach(k -> Sites.put(sites.get(k), jobs.get(k)));
        Sites.assertOptimal(sites, jobs);

        cutInMidTrade(sites, jobs);

        change(sites, jobs, 0, 1.2);
        processes.get(0).kill();
        awaitLoss(sites.get(1), 0);
        sites.set(0, start(0).client());
        Sites.assertOptimal(sites, jobs);

        processes.get(1).signal("STOP");
        change(sites, jobs, 2, 0.7);
        awaitLoss(sites.get(2), 1);

        processes.get(1).signal("CONT");
        Sites.assertOptimal(sites, jobs);

        processes.get(2).kill();
        awaitLoss(sites.get(0), 2);
        assertThat(sites.get(0).delete(Sites.MESH + "/sites/s2").status()).isEqualTo(204);
        Sites.assertOptimal(sites.subList(0, 2), jobs.subList(0, 2));
        assertThat(processes.get(1).log())
                .contains("'s0' has joined", "'s0' is unreachable", "'s2' was removed")
                .doesNotContain(Sites.SECRET);

        processes.get(3).signal("STOP");
        processes.get(1).terminate();
        assertThat(processes.get(1).exitsWithin(Duration.ofSeconds(30))).isTrue();
    }

    private void cutInMidTrade(List<Client> sites, List<SiteJob> jobs) {
        Instant since = Instant.now();
        AgentTable agents = jobs.get(2).agents();
        jobs.set(
                2,
                new SiteJob(
                        jobs.get(2).total(),
                        IntStream.range(0, agents.size())
                                .mapToObj(i -> new Agent(
                                        "dear-" + i, agents.min()[i], agents.max()[i], new Quadratic(1, 500, 0)))
                                .toList()));
        Sites.put(sites.get(2), jobs.get(2));
        Sites.awaitView(
                sites.get(2),
                view -> view.get("inFlight").asDouble() > 0
                        || view.get("converged").asBoolean());
        relays.get(1).setCut(true);
        Sites.awaitView(sites.get(2), view -> view.get("notices").toString().contains("cut-off"));
        relays.get(1).setCut(false);
        Sites.assertOptimal(sites, jobs);
        DoubleSummaryStatistics shortfalls = Sites.shortfalls(sites, since);
        assertThat(shortfalls.getMin()).isZero();
        assertThat(shortfalls.getMax())
                .isPositive()
                .isLessThanOrEqualTo(
                        0.05 * jobs.stream().mapToDouble(SiteJob::total).sum());
    }
}
