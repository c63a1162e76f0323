package dev.allot.mesh;

import static dev.allot.mesh.simulation.Simulation.BEAT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.allot.mesh.board.Wire;
import dev.allot.mesh.simulation.SimulatedSite;
import dev.allot.mesh.simulation.Simulation;
import dev.allot.problem.Agent;
import dev.allot.problem.Problem;
import dev.allot.problem.Quadratic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    /** Its price is 2x + b. */
    private static SiteJob job(double demand, double b) {
        return new SiteJob(demand, List.of(new Agent("unit", 0, 100, new Quadratic(1, b, 0))));
    }

    private static Simulation settled(SiteJob... jobs) {
        Simulation mesh = new Simulation(1).startAll(MeshRules.DEFAULT, List.of(jobs));
        mesh.run(8 * BEAT);
        return mesh;
    }

    private static List<Long> shares(Simulation mesh) {
        return mesh.up().stream()
                .map(site -> Math.round(site.setPoints().share()))
                .toList();
    }

    private static String notices(SimulatedSite site) {
        return site.view().notices().toString();
    }

    @Test
    void aConvergedMeshWritesNothingAndSendsOnlyHeartbeats() {
        Simulation mesh = settled(job(10, 0), job(50, 20), job(60, 40));
        assertThat(shares(mesh)).containsExactly(50L, 40L, 30L);
        long writes = mesh.writes;
        List<byte[]> sent = new ArrayList<>();
        mesh.eavesdropper = sent::add;
        mesh.run(10 * BEAT);
        assertThat(mesh.writes).isEqualTo(writes);
        assertThat(sent)
                .hasSize(10 * 3 * 2)
                .allSatisfy(bytes -> assertThat(Wire.read(bytes).records()).isEmpty());
    }

    @Test
    void roomStaysReservedForADeadSiteUntilItIsRemoved() {
        Simulation mesh = settled(job(30, 0), job(30, 0), job(30, 0));
        SimulatedSite first = mesh.sites.get(0);
        assertThat(mesh.remove(first, "s2")).isEqualTo(Site.Removal.REACHABLE);
        mesh.change(mesh.sites.get(2), job(60, 0));
        mesh.sites.get(2).crash();
        mesh.run(8 * BEAT);
        assertThat(first.view().converged()).isFalse();
        assertThat(first.view().sites().get(0).reserved()).isPositive();
        assertThat(notices(first)).contains("UNREACHABLE", "ROOM_RESERVED", "'s2'");

        assertThat(mesh.remove(first, "nobody")).isEqualTo(Site.Removal.UNKNOWN);
        assertThat(mesh.remove(first, "s2")).isEqualTo(Site.Removal.DONE);
        mesh.run(2 * BEAT);
        assertThat(mesh.isConverged()).isTrue();
        assertThat(first.view().total()).isEqualTo(60);

        mesh.start(mesh.sites.get(2));
        mesh.run(4 * BEAT);
        assertThat(shares(mesh)).containsExactly(40L, 40L, 40L);
    }

    @ParameterizedTest
    @CsvSource({"true, under another id", "false, old backup"})
    void aSiteThatHasForgottenStaysOutUntilItsOldSelfIsRemoved(boolean losesDisk, String reason) {
        Simulation mesh = settled(job(30, 0), job(30, 0));
        SimulatedSite second = mesh.sites.get(1);
        Runnable restore = second.backUp();
        mesh.change(mesh.sites.get(0), job(70, 0));
        mesh.run(4 * BEAT);
        (losesDisk ? (Runnable) second::loseDisk : restore).run();
        mesh.start(second);
        mesh.run(40 * BEAT);
        assertThat(notices(second)).contains("STAYING_OUT", reason);
        assertThat(second.view().converged()).isFalse();
        assertThat(shares(mesh)).containsExactly(50L, 30L);

        assertThat(mesh.remove(mesh.sites.get(0), "s1")).isEqualTo(Site.Removal.DONE);
        mesh.run(4 * BEAT);
        assertThat(mesh.isConverged()).isTrue();
        assertThat(shares(mesh)).containsExactly(50L, 50L);
    }

    @Test
    void aNameUsedTwiceStaysWithItsFirstHolder() {
        Simulation mesh = settled(job(10, 0), job(50, 0));
        SimulatedSite twin = mesh.add("s1", MeshRules.DEFAULT, job(90, 0));
        mesh.start(twin);
        mesh.run(40 * BEAT);
        assertThat(notices(twin)).contains("STAYING_OUT");
        assertThat(mesh.sites.subList(0, 2))
                .allMatch(site -> site.view().converged() && site.view().total() == 60);
    }

    @Test
    void anotherTickIsDroppedAndReported() {
        Simulation mesh = settled(job(10, 0));
        mesh.start(mesh.add("coarse", MeshRules.DEFAULT.withTick(0.001), job(50, 0)));
        mesh.run(2 * BEAT);
        assertThat(mesh.sites).allSatisfy(site -> assertThat(notices(site)).contains("MESSAGE_DROPPED", "tick is"));
        assertThat(shares(mesh)).containsExactly(10L, 50L);
    }

    @Test
    void badBytesAreDroppedAndReported() {
        Simulation mesh = new Simulation(1);
        List<byte[]> sent = new ArrayList<>();
        mesh.eavesdropper = sent::add;
        mesh.startAll(MeshRules.DEFAULT, List.of(job(10, 0), job(50, 0))).run(4 * BEAT);
        byte[] longest = Collections.max(sent, Comparator.comparingInt(bytes -> bytes.length));
        byte[] later = longest.clone();
        later[4]++;
        SimulatedSite site = mesh.sites.get(0);
        IntStream.range(0, longest.length).forEach(length -> mesh.inject(site, Arrays.copyOf(longest, length)));
        Stream.of(later, new byte[Wire.MOST_BYTES + 1], "GET / HTTP/1.1".getBytes(UTF_8))
                .forEach(bytes -> mesh.inject(site, bytes));
        mesh.run(BEAT);
        assertThat(notices(site)).contains("ends too early", "version 3", "larger than", "not of the mesh's protocol");
        assertThat(mesh.isConverged()).isTrue();

        // Whatever gets past the reader must not break the site that hears it.
        Random random = new Random(1);
        long dropped = 0;
        for (int k = 0; k < 3000; k++) {
            byte[] damaged = longest.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            Site listener = new Site("listener", MeshRules.DEFAULT, null, job(5, 0), random);
            listener.receive("stranger", damaged);
            listener.beat();
            listener.step();
            assertThat(listener.view().sites()).allMatch(member -> member.incoming() >= 0);
            dropped += listener.dropped();
        }
        assertThat(dropped).isGreaterThan(500);
    }

    @Test
    void noAgentsIdOrCurveLeavesItsSite() {
        List<Agent> agents = IntStream.range(0, 12)
                .mapToObj(i -> new Agent(
                        "private-" + i, 1.1 + i, 97.3 + i, new Quadratic(0.013 * (i + 1), 11.7 + i / 3.0, 5.9 + i)))
                .toList();
        Simulation mesh = new Simulation(1);
        ByteArrayOutputStream heard = new ByteArrayOutputStream();
        mesh.eavesdropper = heard::writeBytes;
        mesh.startAll(MeshRules.DEFAULT, Simulation.deal(new Problem(600, agents), 3))
                .run(4 * BEAT);
        assertThat(mesh.isConverged()).isTrue();

        String all = heard.toString(StandardCharsets.ISO_8859_1);
        DoubleFunction<String> asSent = value ->
                new String(ByteBuffer.allocate(Double.BYTES).putDouble(value).array(), StandardCharsets.ISO_8859_1);
        assertThat(all)
                .contains("s1", asSent.apply(mesh.sites.get(1).setPoints().cost()))
                .doesNotContain("private");
        for (Agent agent : agents) {
            Quadratic cost = (Quadratic) agent.cost();
            assertThat(DoubleStream.of(agent.min(), agent.max(), cost.a(), cost.b(), cost.c())
                            .mapToObj(asSent))
                    .noneMatch(all::contains);
        }
    }

    @Test
    void etaBoundsEachTrade() {
        Simulation mesh = new Simulation(1)
                .startAll(MeshRules.DEFAULT.withSignumRule(0.5, 1.5, 0.001), List.of(job(0, 0), job(50, 0)));
        mesh.runUntil(() -> mesh.sites.get(0).setPoints().share() > 0, BEAT);
        assertThat(mesh.sites.get(0).setPoints().share()).isCloseTo(0.001 * (10 + 1000), within(1e-5));
    }

    @Test
    void missingBoundsStillLetTheGapClose() {
        SiteJob[] jobs = IntStream.of(1, 2, 4)
                .mapToObj(a -> new SiteJob(70, List.of(new Agent("unit", new Quadratic(a, 0, 0)))))
                .toArray(SiteJob[]::new);
        Simulation mesh = settled(jobs);
        assertThat(mesh.isConverged()).isTrue();
        assertThat(shares(mesh)).containsExactly(120L, 60L, 30L);
    }

    @Test
    void whatCannotConvergeSaysWhy() {
        assertThat(notices(settled(job(150, 0), job(60, 0)).sites.get(0))).contains("DEMAND_OUT_OF_RANGE", "10 above");
        assertThat(notices(settled(job(-15, 0), job(10, 0)).sites.get(0))).contains("DEMAND_OUT_OF_RANGE", "5 below");
        Simulation endless = settled(
                new SiteJob(1, List.of(new Agent("dear", -NONE, 9, Quadratic.linear(5)))),
                new SiteJob(1, List.of(new Agent("cheap", 0, NONE, Quadratic.linear(2)))));
        assertThat(notices(endless.sites.get(0))).contains("UNBOUNDED");
        assertThat(shares(endless)).containsExactly(1L, 1L);

        Simulation coarse = new Simulation(1).startAll(MeshRules.DEFAULT.withTick(1), List.of(job(0, 0), job(5, 0)));
        coarse.run(4 * BEAT);
        assertThat(notices(coarse.sites.get(0))).contains("GAP_OPEN");
        assertThat(coarse.sites.get(0).view().lowerBound()).isLessThanOrEqualTo(12.5);
    }

    @Test
    void aFullMeshTurnsTheNextSiteAway() {
        Site hub = new Site("hub", MeshRules.DEFAULT, null, SiteJob.NONE, new Random(0));
        for (int k = 1; k <= Site.MOST_SITES; k++) {
            Site other = new Site("s" + k, MeshRules.DEFAULT, null, SiteJob.NONE, new Random(k));
            other.link(List.of("hub"));
            hub.receive("s" + k, other.step().messages().get(0).bytes());
        }
        hub.step();
        assertThat(hub.view().sites()).hasSize(Site.MOST_SITES);
        assertThat(hub.view().notices().toString()).contains("at most 128 sites");
    }

    @Test
    void aStoredStateOfTheFirstVersionOpens() throws IOException {
        byte[] state = HexFormat.of()
                .parseHex(Files.readString(Path.of("src/test/resources/mesh/state-1.hex"))
                        .replaceAll("\\s", ""));
        Site site = new Site("s0", MeshRules.DEFAULT, state, job(10, 0), new Random(1));
        assertThat(site.step().setPoints().share()).isCloseTo(30, within(1e-4));
        assertThat(site.view().sites()).extracting(MeshView.Member::demand).containsExactly(10.0, 50.0);
        assertThatThrownBy(() -> new Site("s0", MeshRules.DEFAULT.withTick(1), state, job(10, 0), new Random(1)))
                .hasMessageContaining("has traded in ticks of 0.000001");
    }
}
