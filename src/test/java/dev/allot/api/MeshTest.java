package dev.allot.api;

import static dev.allot.testing.Jobs.json;
import static dev.allot.testing.Sites.MESH;
import static dev.allot.testing.Sites.SITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.allot.mesh.SiteJob;
import dev.allot.mesh.board.Wire;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import dev.allot.site.channel.Endpoints;
import dev.allot.testing.Allot;
import dev.allot.testing.BarePeer;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Events;
import dev.allot.testing.Jobs;
import dev.allot.testing.Sites;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Tag("slow")
class MeshTest {
    private static final String ADDRESS = Sites.freeAddress();
    private static final String SECRET = "--allot.site.secret=" + Sites.SECRET;
    private static final SiteJob CHEAP = job(10, "hydro", 0);
    private static final SiteJob DEAR = job(150, "coal", 40);
    private static Allot north;

    private static SiteJob job(double demand, String id, double b) {
        return new SiteJob(demand, List.of(new Agent(id, 0, 100, new Quadratic(1, b, 0))));
    }

    @BeforeAll
    static void start() {
        north = new Allot(
                Database.h2(), Sites.settings("north", ADDRESS, List.of(), SECRET, "--allot.api-keys=ops:key"));
    }

    @AfterAll
    static void stop() {
        north.close();
    }

    private static Client north() {
        return north.client().withKey("key");
    }

    @Test
    void withoutANameThereIsNoSite() {
        Client client = Allot.shared().client();
        for (String route : List.of(SITE, SITE + "/snapshots", SITE + "/events", MESH)) {
            assertThat(client.get(route).problem(404)).contains("allot.site.name");
        }
        assertThat(client.put(SITE, "{}").problem(404)).contains("allot.site.name");
    }

    @Test
    void theRoutesNeedAKey() {
        Client stranger = north.client();
        assertThat(Stream.of(
                        stranger.get(SITE),
                        stranger.get(MESH),
                        stranger.put(SITE, "{}"),
                        stranger.delete(MESH + "/sites/x"),
                        stranger.get(SITE + "/events")))
                .allMatch(answer -> answer.status() == 401);
    }

    @Test
    void sitesTradeStoreStreamAndSurviveALostDatabase() {
        Database database = Database.postgres();
        String[] settings = Sites.settings("south", Sites.freeAddress(), List.of(ADDRESS), SECRET);
        Sites.put(north(), CHEAP);
        try (Allot south = new Allot(database, settings);
                Events events = new Events(south.client(), SITE)) {
            JsonNode first = Sites.put(south.client(), DEAR);
            assertThat(first.get("demand").asDouble()).isEqualTo(150);
            Sites.assertOptimal(List.of(north(), south.client()), List.of(CHEAP, DEAR));
            assertThat(north().delete(MESH + "/sites/south").problem(409)).contains("not known to be unreachable");

            database.setReachable(false);
            Sites.put(north(), job(0, "hydro", 0));
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> south.client().get(MESH).status() == 503);
            database.setReachable(true);
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> south.client().get(MESH).status() == 200);
            SiteJob renamed = job(150, "gas", 40);
            Sites.put(south.client(), renamed);
            Sites.assertOptimal(List.of(north(), south.client()), List.of(job(0, "hydro", 0), renamed));

            List<JsonNode> stored = south.client().items(SITE + "/snapshots?limit=2");
            ObjectNode present = (ObjectNode) south.client().get(SITE).json();
            assertThat(present.remove("inFlight").asDouble()).isZero();
            assertThat(present.remove("notices")).isEmpty();
            assertThat(stored).last().isEqualTo(present);
            assertThat(stored.get(first.get("sequence").asInt())
                            .at("/agents/0/id")
                            .asString())
                    .isEqualTo("coal");
            assertThat(Events.snapshots(events.atLeast(stored.size()))).isEqualTo(stored);
            assertThat(south.client().get("/actuator/prometheus").text())
                    .contains("allot_mesh_sites 2.0", "allot_mesh_converged 1.0", "allot_mesh_sent_bytes_total");

            // A second process on the same database takes the site over, with what it has traded.
            try (Allot successor =
                    new Allot(database, Sites.settings("south", Sites.freeAddress(), List.of(ADDRESS), SECRET))) {
                assertThat(south.client().put(SITE, Sites.json(DEAR)).problem(503))
                        .contains("Another process");
                Sites.assertOptimal(List.of(north(), successor.client()), List.of(job(0, "hydro", 0), renamed));
            }
        }
        Sites.awaitView(north(), mesh -> mesh.get("notices").toString().contains("cut-off"));
        assertThat(north().get(SITE).json().get("notices").toString()).contains("cut-off");
        assertThat(north().get("/actuator/health")
                        .expect(200)
                        .at("/components/mesh/details/cutOff")
                        .asBoolean())
                .isTrue();
        assertThat(north.client().get("/actuator/health").expect(200).has("components"))
                .isFalse();
        north.client().get("/actuator/health/readiness").expect(200);
        assertThat(north().delete(MESH + "/sites/south").status()).isEqualTo(204);
        north().delete(MESH + "/sites/south").problem(404);
        assertThat(north().get(SITE).json().get("share").asDouble()).isZero();
    }

    @Test
    void aSiteThatStaysOutSaysSoBesideItsSetPoints() {
        String address = Sites.freeAddress();
        try (Allot first = new Allot(Database.h2(), Sites.settings("twin", address, List.of()));
                Allot second =
                        new Allot(Database.h2(), Sites.settings("twin", Sites.freeAddress(), List.of(address)))) {
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> Stream.of(first, second)
                            .anyMatch(site -> site.client().get(SITE).text().contains("staying-out")));
        }
    }

    @Test
    void aWrongSecretNeitherReadsNorWrites() throws Exception {
        try (BarePeer stranger = new BarePeer("stranger", Sites.freeAddress(), List.of(ADDRESS), "another secret")) {
            Sites.awaitView(
                    north(), mesh -> mesh.get("notices").toString().contains("not signed with this site's secret"));
            assertThat(stranger.channel.members()).isEmpty();
            assertThat(stranger.heard).isEmpty();
        }
        try (Socket noise = new Socket(
                InetAddress.getLoopbackAddress(),
                Endpoints.parse("bind", ADDRESS).getPort())) {
            noise.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        }
        try (BarePeer insider = new BarePeer("insider", Sites.freeAddress(), List.of(ADDRESS), Sites.SECRET)) {
            assertThat(Wire.read(insider.heard.poll(1, TimeUnit.MINUTES)).summary())
                    .isNotEmpty();
            insider.awaitLink("north").accept(new byte[] {1, 2, 3});
            Sites.awaitView(north(), mesh -> mesh.get("notices").toString().contains("ends too early"));
            insider.awaitLink("north").accept(new byte[Wire.MOST_BYTES + 1]);
            Sites.awaitView(north(), mesh -> mesh.get("notices").toString().contains("larger than"));
        }
    }

    @Test
    void aSiteThatHasMetNobodySaysWhereItTried() {
        String nobody = Sites.freeAddress();
        try (Allot site = new Allot(
                Database.h2(), Sites.settings("lone", Sites.freeAddress(), List.of(nobody), "--allot.retention=1s"))) {
            JsonNode view =
                    Sites.awaitView(site.client(), mesh -> mesh.toString().contains(nobody));
            assertThat(view.at("/notices/0/code").asString()).isEqualTo("alone");
            assertThat(site.client().get("/actuator/health").json().at("/components/mesh/details/notices"))
                    .hasToString("[\"alone\"]");

            Sites.put(site.client(), CHEAP);
            JsonNode last = Sites.put(site.client(), DEAR);
            assertThat(last.get("unplaced").asDouble()).isEqualTo(50);
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> site.client().items(SITE + "/snapshots").size() == 1);
            assertThat(site.client().items(SITE + "/snapshots").get(0).get("agents"))
                    .isEqualTo(last.get("agents"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "line-limits.json, '', a grid",
        "battery-day.json, '', a schedule",
        "queues.json, '', groups",
        "generators.csv, ?total=400&step=1, a step",
        "generators.csv, ?total=1e12, count up to"
    })
    void onlyPlainJobsAreTaken(String file, String query, String reason) {
        JsonNode before = north().get(SITE).json().get("sequence");
        assertThat(north().put(SITE + query, Jobs.example(file)).problem(422)).contains(reason);
        assertThat(north().get(SITE).json().get("sequence")).isEqualTo(before);
    }

    @Test
    void aFileIsReadAsTheImportReadsIt() {
        JsonNode site = north().put(SITE + "?total=0.12345678&method=exact", Jobs.example("generators.csv"))
                .expect(200);
        assertThat(site.at("/reading/kind").asString()).isEqualTo("generators");
        assertThat(site.get("unplaced").asDouble()).isNegative();
        assertThat(site.get("notices").toString()).contains("solver-ignored", "demand-rounded");
        assertThat(north().put(SITE, json("{'total': 5, 'agents': []}"))
                        .expect(200)
                        .get("unplaced")
                        .asDouble())
                .isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({
        "bind=0.0.0.0:7800, there is no secret",
        "bind=7800, write host:port",
        "tick=0, tick is 0",
        "max-in-flight=5, max-in-flight is 5",
        "release-after=0s, release-after is 0",
        "alpha=0.5, only with eta"
    })
    void unsafeOrWrongSettingsStopTheStart(String setting, String reason) {
        assertThatThrownBy(() -> new Allot(Database.h2(), "--allot.site.name=x", "--allot.site." + setting).close())
                .hasStackTraceContaining(reason);
    }
}
