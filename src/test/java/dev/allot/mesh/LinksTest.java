package dev.allot.mesh;

import static dev.allot.mesh.simulation.Simulation.BEAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.mesh.simulation.SimulatedSite;
import dev.allot.mesh.simulation.Simulation;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The promise on networks that are partial, cut or switching. The simulation checks the real supply at every step. */
class LinksTest {
    private static final MeshRules RELEASING = MeshRules.DEFAULT.withReleaseAfter(Duration.ofSeconds(10));

    /** Its price is 2x + b. */
    private static SiteJob job(double demand, double b) {
        return new SiteJob(demand, List.of(new Agent("unit", 0, 300, new Quadratic(1, b, 0))));
    }

    /** Its shares are 150, 100 and 50. */
    private static Simulation settled(MeshRules rules) {
        Simulation mesh = new Simulation(1).startAll(rules, List.of(job(100, 0), job(100, 100), job(100, 200)));
        mesh.runUntil(mesh::isConverged, 20 * BEAT);
        assertThat(shares(mesh)).containsExactly(150L, 100L, 50L);
        return mesh;
    }

    private static List<Long> shares(Simulation mesh) {
        return mesh.up().stream()
                .map(site -> Math.round(site.setPoints().share()))
                .toList();
    }

    private static List<MeshNotice.Code> codes(SimulatedSite site) {
        return site.view().notices().stream().map(MeshNotice::code).toList();
    }

    private static void cutOff(Simulation mesh, SimulatedSite site) {
        mesh.connected = (from, to) -> !from.equals(site) && !to.equals(site);
    }

    @ParameterizedTest
    @CsvSource({"0.01, 0.005, 0.01", "0.05, 0.025, 0.05", "1, 0.2, 1"})
    void aChangeOfPriceLeavesTheSupplyShortByAtMostTheFraction(double fraction, double least, double most) {
        Simulation mesh = settled(MeshRules.DEFAULT.withMaxInFlight(fraction));
        mesh.change(mesh.sites.get(0), job(100, 1000));
        mesh.runUntil(mesh::isConverged, 100 * BEAT);
        assertThat(shares(mesh)).containsExactly(0L, 175L, 125L);
        assertThat(mesh.supply.worst).isBetween(least, most);
    }

    @ParameterizedTest
    @CsvSource({"hub, 0", "chain, 0", "turns, 3", "turns, 20", "turns, 120"})
    void anyLinksThatAreConnectedOverTimeReachTheOptimumFromAColdStart(String kind, int turn) {
        Simulation mesh = new Simulation(1);
        switch (kind) {
            case "hub" -> mesh.linkToHub();
            case "chain" -> mesh.linkInChain();
            default -> mesh.connectInTurns(turn);
        }
        // The sites in between have nothing to trade, so they only pass records on.
        mesh.startAll(MeshRules.DEFAULT, List.of(job(100, 0), SiteJob.NONE, SiteJob.NONE, job(100, 100)));
        mesh.runUntil(() -> shares(mesh).equals(List.of(125L, 0L, 0L, 75L)), 2000 * BEAT);
        assertThat(shares(mesh)).containsExactly(125L, 0L, 0L, 75L);
    }

    @Test
    void aSiteThatIsHeardButDoesNotHearBlocksNobody() {
        Simulation mesh = settled(MeshRules.DEFAULT);
        SimulatedSite deaf = mesh.sites.get(2);
        mesh.connected = (from, to) -> !to.equals(deaf);
        mesh.change(deaf, job(100, 1000));
        mesh.run(8 * BEAT);
        mesh.change(mesh.sites.get(0), job(100, 300));
        mesh.run(40 * BEAT);
        assertThat(mesh.sites.get(0).setPoints().share()).isLessThan(90);
        assertThat(codes(deaf)).contains(MeshNotice.Code.CUT_OFF);
    }

    @Test
    void whatIsStuckAtADeadSiteIsReportedAndFreedByARelease() {
        Simulation mesh = settled(RELEASING);
        SimulatedSite giver = mesh.sites.get(0);
        mesh.change(giver, job(100, 1000));
        mesh.runUntil(() -> giver.view().sites().get(1).incoming() > 0, BEAT);
        mesh.sites.get(1).crash();
        mesh.run(7 * BEAT);
        assertThat(codes(giver)).contains(MeshNotice.Code.IN_FLIGHT_STUCK).doesNotContain(MeshNotice.Code.CUT_OFF);
        mesh.run(30 * BEAT);
        assertThat(codes(giver)).contains(MeshNotice.Code.RELEASED).doesNotContain(MeshNotice.Code.IN_FLIGHT_STUCK);
        assertThat(shares(mesh)).containsExactly(0L, 200L);
    }

    @Test
    void withoutReleaseACutOffSiteKeepsItsShare() {
        Simulation mesh = settled(MeshRules.DEFAULT);
        cutOff(mesh, mesh.sites.get(0));
        mesh.run(100 * BEAT);
        assertThat(shares(mesh)).containsExactly(150L, 100L, 50L);
        assertThat(codes(mesh.sites.get(0))).contains(MeshNotice.Code.CUT_OFF);
    }

    /** From before the first timeout, through the time between the two, to long after both. */
    @ParameterizedTest
    @ValueSource(ints = {9, 11, 12, 13, 14, 40})
    void thePartsOfASplitMeshServeThemselvesAndMergeAgain(int beats) {
        Simulation mesh = settled(RELEASING);
        SimulatedSite exporter = mesh.sites.get(0);
        cutOff(mesh, exporter);
        for (int delay = 0; delay < beats * BEAT; delay++) {
            mesh.run(1);
            assertThat(mesh.sites.stream()
                            .mapToDouble(site -> site.setPoints().share())
                            .sum())
                    .isLessThan(300 + 1e-9);
        }
        if (beats == 40) {
            exporter.crash();
            mesh.start(exporter);
            assertThat(shares(mesh)).containsExactly(100L, 125L, 75L);
        }
        mesh.connected = (from, to) -> true;
        mesh.run(15 * BEAT);
        assertThat(mesh.isConverged()).isTrue();
        assertThat(shares(mesh)).containsExactly(150L, 100L, 50L);
    }

    @Test
    void aReleaseOverAOneWayLinkUndoesBothSides() {
        Simulation mesh = settled(RELEASING);
        mesh.connected = (from, to) -> !to.equals(mesh.sites.get(0));
        mesh.run(40 * BEAT);
        assertThat(mesh.sites.get(0).setPoints().share()).isEqualTo(100);
        assertThat(mesh.sites.get(1).setPoints().share()
                        + mesh.sites.get(2).setPoints().share())
                .isCloseTo(200, within(1e-9));
    }

    @Test
    void sitesWithoutAnyDemandStillTrade() {
        Simulation mesh = new Simulation(1)
                .startAll(
                        MeshRules.DEFAULT,
                        List.of(
                                job(0, 0),
                                new SiteJob(0, List.of(new Agent("consumer", -80, 0, Quadratic.linear(100))))));
        mesh.runUntil(mesh::isConverged, 10 * BEAT);
        assertThat(shares(mesh)).containsExactly(50L, -50L);
    }
}
