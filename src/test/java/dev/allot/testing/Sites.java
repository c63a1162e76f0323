package dev.allot.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.allot.document.json.JobWriter;
import dev.allot.mesh.SiteJob;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Problem;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Settings and questions for the sites of a mesh on loopback. */
public final class Sites {
    public static final String SITE = "/api/v1/site";
    public static final String MESH = "/api/v1/mesh";
    public static final String SECRET = "a secret that only tests use";

    /** Below the range from which the system takes the ports of outgoing connections. */
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 100) * 100);

    private Sites() {}

    public static String freeAddress() {
        while (true) {
            try (ServerSocket socket =
                    new ServerSocket(NEXT_PORT.getAndIncrement(), 1, InetAddress.getLoopbackAddress())) {
                return "127.0.0.1:" + socket.getLocalPort();
            } catch (IOException taken) {
                assertThat(NEXT_PORT.get()).isLessThan(32_000);
            }
        }
    }

    public static String[] settings(String name, String bind, List<String> peers, String... more) {
        return Stream.concat(
                        Stream.of(
                                "--allot.site.name=" + name,
                                "--allot.site.bind=" + bind,
                                "--allot.site.peers=" + String.join(",", peers)),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    public static String json(SiteJob job) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        JobWriter.write(job, out);
        return out.toString(UTF_8);
    }

    public static JsonNode put(Client site, SiteJob job) {
        return site.put(SITE, json(job)).expect(200);
    }

    /** A site's view, once it is seen to keep the promise. */
    public static JsonNode view(Client site) {
        JsonNode mesh = site.get(MESH).expect(200);
        long held = 0;
        long demand = 0;
        for (JsonNode member : mesh.get("sites")) {
            held += ticks(member, "share") + ticks(member, "incoming") + ticks(member, "unplaced");
            demand += ticks(member, "demand");
            assertThat(ticks(member, "incoming")).as(mesh::toString).isNotNegative();
        }
        assertThat(held).as(mesh::toString).isEqualTo(demand).isEqualTo(ticks(mesh, "total"));
        return mesh;
    }

    private static long ticks(JsonNode node, String field) {
        return Math.round(node.get(field).asDouble() * 1e6);
    }

    public static JsonNode awaitView(Client site, Predicate<JsonNode> condition) {
        return await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(90))
                .pollInSameThread()
                .until(() -> view(site), condition);
    }

    public static boolean hasConverged(JsonNode mesh, int sites, double total) {
        return mesh.get("converged").asBoolean()
                && mesh.get("sites").size() == sites
                && Math.abs(mesh.get("total").asDouble() - total) < 1e-4;
    }

    /** Waits until all have converged, and checks their set-points against the pooled optimum of their jobs. */
    public static void assertOptimal(List<Client> sites, List<SiteJob> jobs) {
        double total = jobs.stream().mapToDouble(SiteJob::total).sum();
        sites.forEach(site -> awaitView(site, mesh -> hasConverged(mesh, sites.size(), total)));
        List<Agent> pooled = new ArrayList<>();
        double cost = 0;
        double placed = 0;
        for (int k = 0; k < sites.size(); k++) {
            JsonNode site = sites.get(k).get(SITE).expect(200);
            AgentTable agents = jobs.get(k).agents();
            assertThat(site.get("agents")).hasSize(agents.size());
            for (int i = 0; i < agents.size(); i++) {
                double x = site.get("agents").get(i).get("allocation").asDouble();
                assertThat(x).isBetween(agents.min()[i], agents.max()[i]);
                pooled.add(agents.get(i));
                cost += agents.cost(i).value(x);
                placed += x;
            }
        }
        assertThat(placed).isCloseTo(total, within(1e-5));
        double optimum = Solver.solve(Task.of(new Problem(total, pooled)).with(Algorithm.of(Method.EXACT)))
                .last()
                .cost();
        assertThat(cost).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
    }

    /** How far the sum of the stored set-points has been short of the demand since a time, at the least and at the most. */
    public static DoubleSummaryStatistics shortfalls(List<Client> sites, Instant since) {
        Function<JsonNode, Instant> time =
                snapshot -> Instant.parse(snapshot.get("createdAt").asString());
        Map<String, Long> lacking = new HashMap<>();
        DoubleSummaryStatistics shortfalls = new DoubleSummaryStatistics();
        sites.stream()
                .flatMap(site -> site.items(SITE + "/snapshots?vectors=false&limit=1000").stream())
                .sorted(Comparator.comparing(time))
                .forEachOrdered(snapshot -> {
                    lacking.put(snapshot.get("name").asString(), ticks(snapshot, "demand") - ticks(snapshot, "share"));
                    if (time.apply(snapshot).isAfter(since)) {
                        shortfalls.accept((double) lacking.values().stream()
                                        .mapToLong(Long::longValue)
                                        .sum()
                                / 1e6);
                    }
                });
        return shortfalls;
    }
}
