package dev.allot.api;

import static dev.allot.testing.Client.JOBS;
import static dev.allot.testing.Client.path;
import static dev.allot.testing.Jobs.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Storage;
import dev.allot.problem.Sum;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.DispatchPromise;
import dev.allot.testing.Events;
import dev.allot.testing.Jobs;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class DispatchTest {
    private final Client client = Allot.shared().client();

    private JsonNode imported(String query, String file) {
        return client.post(JOBS + "/import?wait=60&" + query, file).expect(200);
    }

    private JsonNode redispatch(JsonNode parent, String changes) {
        return client.post(path(parent) + "/redispatch?wait=60", json(changes)).expect(200);
    }

    private static double[] numbers(JsonNode list) {
        return Client.JSON.treeToValue(list, double[].class);
    }

    private static double[] numbers(JsonNode list, String field) {
        return list.valueStream()
                .mapToDouble(entry -> entry.get(field).asDouble())
                .toArray();
    }

    @Test
    void aCongestedCaseGivesSetPointsFlowsAndPrices() {
        JsonNode job = imported("lines=true", Jobs.example("congested.m"));
        JsonNode result = client.get(path(job) + "/result").expect(200);
        assertThat(numbers(result.get("agents"), "allocation"))
                .containsExactly(new double[] {120, 180, 0}, within(1e-9));
        assertThat(numbers(result.get("buses"), "price")).containsExactly(new double[] {10, 30, 50}, within(1e-9));
        assertThat(numbers(result.get("lines"), "flow")).containsExactly(new double[] {120, 0, 120}, within(1e-9));
        assertThat(numbers(result.get("lines"), "price")).containsExactly(new double[] {60, 0, 0}, within(1e-9));
        assertThat(numbers(result.get("lines"), "loading")).containsExactly(new double[] {1, 0, 0.6}, within(1e-9));
        assertThat(result.get("price").asDouble()).isCloseTo(46, within(1e-9));
        assertThat(job.get("latest").has("schedule")).isFalse();
        assertThat(client.get(path(job) + "/result?table=lines").text()).startsWith("id,flow,loading,price\r\nline1,");
        assertThat(client.get(path(job) + "/result?format=csv").text()).contains("atKink,bus\r\n", "min,false,3\r\n");
        assertThat(client.solve(client.get(path(job) + "/request").text()).get("latest"))
                .isEqualTo(job.get("latest"));
    }

    @Test
    void aPooledImportSaysWhetherItOverloadsAnything() {
        assertThat(imported("", Jobs.example("congested.m")).at("/warnings/0").asString())
                .contains("1 line is overloaded", "line1", "150%", "lines=true");
        assertThat(imported("total=100", Jobs.example("congested.m"))
                        .at("/warnings/0")
                        .asString())
                .contains("no line is overloaded");
    }

    @Test
    void aBranchWithoutReactanceTiesItsBusesOrCarriesNothing() {
        String tied = Jobs.example("congested.m").replace("1   2  0.01  0.1", "1   2  0.01  0");
        for (String model : List.of("matpower", "series")) {
            JsonNode job = imported("lines=true&lineModel=" + model, tied);
            assertThat(job.get("stopReason").asString()).isEqualTo("CONVERGED");
            assertThat(job.get("notices").findValuesAsString("code")).contains("zero-reactance");
        }
    }

    @Test
    void changesToBranchesAreAppliedOrRefused() {
        String grid = Jobs.example("congested.m");
        assertThat(imported("lines=true", grid + "mpc.branch(:, RATE_A) = mpc.branch(:, RATE_A) * 2;")
                        .at("/latest/cost")
                        .asDouble())
                .isCloseTo(3000, within(1e-6));
        assertThat(client.post(JOBS + "/import?lines=true", grid + "mpc.branch(1, RATE_A) = 5;")
                        .problem(422))
                .contains("changes data in the branch table");
        assertThat(client.post(JOBS + "/import?lines=true", grid.replace("2   3  0.01", "2   7  0.01"))
                        .expect(422)
                        .at("/errors/0/line")
                        .asInt())
                .isEqualTo(24);
    }

    @Test
    void aTrippedLineOrUnitAndANewTotalAreRedispatched() {
        JsonNode parent = client.solve(Jobs.example("line-limits.json"));
        assertThat(numbers(redispatch(parent, "{'removeLines': ['hills-city']}").at("/latest/allocation")))
                .containsExactly(new double[] {200, 60, 40}, within(1e-9));
        assertThat(numbers(redispatch(parent, "{'removeAgents': ['gas']}").at("/latest/allocation")))
                .containsExactly(new double[] {210, 90}, within(1e-9));
        assertThat(numbers(redispatch(parent, "{'total': 100}").at("/latest/allocation")))
                .containsExactly(new double[] {100, 0, 0}, within(1e-9));
        assertThat(client.post(path(parent) + "/redispatch", json("{'removeLines': ['x']}"))
                        .problem(422))
                .contains("/removeLines/0");
    }

    @Test
    void anInfeasibleJobFailsWithoutASnapshotAndCanBeMended() {
        JsonNode job = redispatch(
                client.solve(Jobs.example("line-limits.json")),
                "{'removeAgents': ['diesel'], 'removeLines': ['port-city']}");
        assertThat(job.get("status").asString() + " " + job.get("stopReason").asString())
                .isEqualTo("FAILED INFEASIBLE");
        assertThat(job.get("latest").isNull()).isTrue();
        assertThat(job.get("iteration").asInt()).isPositive();
        assertThat(job.at("/warnings/0").asString()).contains("'hills-city'", "by 120");
        assertThat(client.get(path(job) + "/result").problem(409)).contains("without a safe point");
        assertThat(client.items(path(job) + "/snapshots")).isEmpty();
        assertThat(Events.of(client, path(job))).extracting(Events.Event::type).containsExactly("done");
        assertThat(client.get(JOBS + "?status=FAILED").text())
                .contains(job.get("id").asString());
        assertThat(redispatch(job, "{'total': 100}").get("stopReason").asString())
                .isEqualTo("CONVERGED");
    }

    @Test
    void inAPlainJobRampsNarrowTheBoundsAndFollowTheParent() {
        JsonNode parent = client.solve(
                json(
                        "{'total': 50, 'agents': [{'id': 'slow', 'min': 0, 'max': 99, 'previous': 10, 'rampUp': 5, 'cost': {'b': 1}}, {'id': 'dear', 'min': 0, 'cost': {'b': 2}}]}"));
        assertThat(parent.get("method").asString()).isEqualTo("guarded-signum");
        assertThat(numbers(parent.at("/latest/allocation"))).containsExactly(15, 35);
        assertThat(numbers(redispatch(parent, "{}").at("/latest/allocation"))).containsExactly(20, 30);
        assertThat(numbers(redispatch(parent, "{'updateAgents': [{'id': 'slow', 'previous': 0}]}")
                        .at("/latest/allocation")))
                .containsExactly(5, 45);
        assertThat(numbers(redispatch(parent, "{'totals': [50, 50]}").at("/latest/schedule/1")))
                .containsExactly(25, 25);
    }

    @Test
    void tablesMakeAScheduleWhoseEverySnapshotIsSafe() {
        JsonNode job = client.postForm(
                        JOBS + "/import?wait=60",
                        "file",
                        Jobs.example("day/units.csv"),
                        "totals",
                        Jobs.example("day/demand.csv"),
                        "availability",
                        Jobs.example("day/solar.csv"))
                .expect(200);
        assertThat(job.get("stopReason").asString()).isEqualTo("CONVERGED");
        assertThat(job.get("warnings").toString()).doesNotContain("ignored");
        Dispatch dispatch = (Dispatch)
                Jobs.read(client.get(path(job) + "/request").text()).task().model();
        assertThat(dispatch.rules(0).rampUp()).isEqualTo(25);
        assertThat(dispatch.rules(3).storage()).isEqualTo(new Storage(240, 60).withEfficiencies(0.95, 0.95));
        assertThat(dispatch.rules(2).series().max()[11]).isEqualTo(175);
        assertThat(Events.snapshots(Events.of(client, path(job))))
                .isNotEmpty()
                .allSatisfy(snapshot -> DispatchPromise.assertSafe(
                        dispatch,
                        Client.JSON.treeToValue(snapshot.get("schedule"), double[][].class),
                        snapshot.get("cost").asDouble()));

        JsonNode result = client.get(path(job) + "/result").expect(200);
        assertThat(result.at("/times/13").asString()).isEqualTo("13:00");
        assertThat(result.get("prices")).hasSize(24).isEqualTo(job.at("/latest/prices"));
        assertThat(Sum.of(numbers(result.get("agents"), "cost")))
                .isCloseTo(result.get("cost").asDouble(), within(1e-6));
        assertThat(Arrays.stream(numbers(result.at("/agents/3/levels"))).max().orElseThrow())
                .isCloseTo(240, within(1e-6));
        assertThat(client.get(path(job) + "/result?format=csv").text().lines())
                .allMatch(line -> line.split(",", -1).length == 6 + 2 * 24);
        assertThat(client.post(path(job) + "/redispatch", json("{'total': 200}"))
                        .problem(422))
                .contains("send totals");
        assertThat(redispatch(job, "{}").get("notices").findValuesAsString("code"))
                .contains("levels-kept");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        `100;;300`                         | x                  | is empty
        `time,load;0:00,100;0:00,120`      | x                  | also on line 2
        `hour,north,south;1,5,6`           | x                  | which column
        `demand (GW);0.1`                  | x                  | not in the unit
        `hour,load;1,100;Total,100`        | x                  | row of totals
        `load;100;200`                     | `gen1;50`          | 1 rows for 2 totals
        `load;100`                         | `hour,Gen1;1,50`   | did you mean 'gen1'
        `load;100`                         | `gen1;n/a`         | not a number
        """)
    void aPartThatIsUnclearIsRefused(String totals, String availability, String words) {
        assertThat(client.postForm(
                                JOBS + "/import",
                                "file",
                                Jobs.example("congested.m"),
                                "totals",
                                totals.replace(';', '\n'),
                                "availability",
                                availability.replace(';', '\n'))
                        .problem(422))
                .contains("in the part", words);
    }

    @Test
    void aCaseWithLinesAndTotalsHasPricesForEachPeriod() {
        JsonNode job = client.postForm(
                        JOBS + "/import?wait=60&lines=true",
                        "file",
                        Jobs.example("congested.m"),
                        "totals",
                        "100\n300\n")
                .expect(200);
        JsonNode result = client.get(path(job) + "/result").expect(200);
        assertThat(numbers(result.at("/buses/2/prices"))).containsExactly(new double[] {10, 50}, within(1e-9));
        assertThat(numbers(result.at("/lines/0/flows"))).containsExactly(new double[] {60, 120}, within(1e-9));
        assertThat(client.postForm(JOBS + "/import", "file", Jobs.example("congested.m"), "total", "100")
                        .problem(400))
                .contains("did you mean totals");
    }

    @Test
    void aLongScheduleShowsItsIterationAndCanBeCancelled() {
        String job = client.submit(Jobs.longSchedule(12000));
        await().atMost(Duration.ofSeconds(60))
                .until(() -> client.get(job + "?vectors=false")
                                .json()
                                .get("iteration")
                                .asInt()
                        > 0);
        assertThat(client.post(job + "/cancel?vectors=false", "")
                        .expect(200)
                        .get("stopReason")
                        .asString())
                .isEqualTo("CANCELLED");
    }

    @Test
    void aRedispatchStartsFromItsParentsPlanAndAMaxReplacesASeries() {
        JsonNode parent = client.solve(Jobs.json("""
        {'totals':[50,90],'agents':[{'id':'pv','min':0,'max':60,'cost':{'b':0},'series':{'max':[40,50],'b':[1,2]}},
         {'id':'gas','min':0,'max':200,'cost':{'b':50},'rampUp':10}]}"""));
        String path = Client.path(parent);
        JsonNode dearer = client.post(
                        path + "/redispatch?wait=20", Jobs.json("{'updateAgents':[{'id':'pv','cost':{'b':60}}]}"))
                .expect(200);
        assertThat(client.get(Client.path(dearer) + "/snapshots/0")
                        .expect(200)
                        .get("cost")
                        .asDouble())
                .isLessThanOrEqualTo(7700);
        assertThat(dearer.at("/latest/cost").asDouble()).isEqualTo(50 * 90 + 60 * 50);
        JsonNode derated = client.post(
                        path + "/redispatch?wait=20",
                        Jobs.json("{'updateAgents':[{'id':'pv','max':0},{'id':'gas','rampUp':50}]}"))
                .expect(200);
        assertThat(derated.at("/latest/cost").asDouble()).isEqualTo(7000);
    }

    @Test
    void aLongScheduleTakesTurnsWithoutLosingItsWork() {
        try (Allot one = new Allot(Database.h2(), "--allot.workers=1", "--allot.time-slice=100ms")) {
            Client own = one.client();
            String job = own.submit(Jobs.longSchedule(12000));
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> own.get(job + "?vectors=false")
                                    .json()
                                    .get("iteration")
                                    .asInt()
                            > 0);
            assertThat(own.solve(Jobs.SMALL).get("stopReason").asString()).isEqualTo("CONVERGED");
            long iteration =
                    own.get(job + "?vectors=false").json().get("iteration").asLong();
            assertThat(own.status(job)).isIn("QUEUED", "RUNNING");
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> own.get(job + "?vectors=false")
                                    .json()
                                    .get("iteration")
                                    .asLong()
                            > iteration);
            own.post(job + "/cancel?vectors=false", "").expect(200);
        }
    }
}
