package dev.allot.fairness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Share;
import dev.allot.sharing.Groups;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Solver;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class FairSharesTest {
    private final Client client = Allot.shared().client();

    static Stream<Arguments> cases() {
        return Client.JSON
                .readTree(SharedCases.bytes("resources.json"))
                .valueStream()
                .map(one -> Arguments.of(one.get("name").asString(), one));
    }

    private static boolean holds(JsonNode expected, JsonNode result) {
        if (expected.has("oneOf")) {
            return expected.get("oneOf").valueStream().anyMatch(one -> holds(one, result));
        }
        Map<String, JsonNode> agents = result.get("agents")
                .valueStream()
                .collect(Collectors.toMap(agent -> agent.get("id").asString(), agent -> agent));
        return expected.propertyStream()
                .allMatch(part -> Set.of("allocation", "uses", "dominantShare").contains(part.getKey())
                        ? part.getValue()
                                .propertyStream()
                                .allMatch(agent -> isClose(
                                        agent.getValue(),
                                        agents.get(agent.getKey()).get(part.getKey())))
                        : isClose(part.getValue(), result.get(part.getKey())));
    }

    private static boolean isClose(JsonNode expected, JsonNode actual) {
        return expected.isObject()
                ? expected.propertyStream().allMatch(part -> isClose(part.getValue(), actual.get(part.getKey())))
                : Math.abs(expected.asDouble() - actual.asDouble()) <= 1e-9 * Math.max(1, expected.asDouble());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void otherSchedulersCasesHold(String name, JsonNode one) {
        if (one.get("expect").has("refused")) {
            assertThat(client.post(Client.JOBS, one.get("job").toString()).status())
                    .isEqualTo(422);
        } else {
            JsonNode result = client.get(Client.path(client.solve(one.get("job").toString())) + "/result")
                    .expect(200);
            assertThat(holds(one.get("expect"), result)).as("%s", result).isTrue();
        }
    }

    private static FairShares tree(long seed, double cpuUnit) {
        return tree(seed, cpuUnit, 1);
    }

    private static FairShares tree(long seed, double cpuUnit, int size) {
        Random random = new Random(seed * 7919);
        List<Agent> agents = new ArrayList<>();
        Map<String, String> parents = new HashMap<>();
        Map<String, Map<String, Double>> needs = new HashMap<>();
        for (int i = 0; i < 9; i++) {
            agents.add(new Agent("t" + i, 0, Double.POSITIVE_INFINITY, new Share(1 + random.nextInt(3))));
            if (i >= 3) {
                needs.put("t" + i, Map.of("cpu", cpuUnit * (1 + random.nextInt(4)), "gpu", (double) random.nextInt(3)));
            }
            if (i >= 3 && (i < 6 || random.nextBoolean())) {
                parents.put("t" + i, "t" + i % 3);
            }
        }
        return new FairShares(
                0,
                AgentTable.of(agents),
                parents,
                new SharingRules(
                        SharingRules.TotalMode.UP_TO, SharingRules.Shortfall.REFUSE, seed % 2 == 0 ? null : 1.0),
                List.of(new FairnessConstraint.Cluster(
                        new TreeMap<>(Map.of("cpu", cpuUnit * 200 * size, "gpu", size * (10.0 + random.nextInt(90)))),
                        needs,
                        Map.of(),
                        Map.of())));
    }

    @Test
    void noLeafCanGrowEachHasItsSliceAndUnitsDoNotMatter() {
        for (long seed = 0; seed < 200; seed++) {
            FairShares job = tree(seed, 1);
            double[] shares = Solver.solve(job).last().allocation();
            assertThat(Solver.solve(tree(seed, 1000)).last().allocation())
                    .as("seed %d", seed)
                    .containsExactly(shares, within(1e-8));
            double[] used = job.uses(shares)[shares.length];
            double[] sizes = job.limits(Groups.TOP);
            for (int leaf = 3; leaf < shares.length; leaf++) {
                double[] needs = job.needs(leaf);
                double step = job.steps() == null ? 1e-6 : 1;
                assertThat(IntStream.range(0, 2))
                        .as("seed %d", seed)
                        .anyMatch(r -> used[r] + step * needs[r] > sizes[r]);
                double slice = 1;
                for (int agent = leaf; agent != Groups.TOP; agent = job.groups().parentOf(agent)) {
                    slice *= job.weight(agent)
                            / Arrays.stream(job.tiers(job.groups().parentOf(agent))
                                            .get(0))
                                    .mapToDouble(job::weight)
                                    .sum();
                }
                double alone = slice * Math.min(sizes[0] / needs[0], sizes[1] / needs[1]);
                assertThat(shares[leaf])
                        .as("seed %d", seed)
                        .isGreaterThanOrEqualTo(job.steps() == null ? alone - 1e-9 : Math.floor(alone - 1e-9));
            }
        }
    }

    @Test
    void aTableOfTenantsIsReadWithItsQuantitiesAndAnUrgentQueueGoesFirst() {
        JsonNode job = client.post(
                        Client.JOBS + "/import?resources=cpu=64,memory=384Gi,gpu=8&step=1&wait=10",
                        Jobs.example("teams.csv"))
                .expect(200);
        assertThat(client.get(Client.path(job) + "/request")
                        .json()
                        .at("/agents/3/needs")
                        .toString())
                .isEqualTo("{\"cpu\":0.5,\"memory\":1073741824}");
        assertThat(client.get(Client.path(job) + "/result?format=csv").text()).contains("uses.gpu");
        JsonNode urgent = client.post(
                        Client.path(job) + "/redispatch?wait=10",
                        Jobs.json(
                                "{'agents':[{'id':'urgent','priority':1,'needs':{'gpu':1},'cost':{'type':'share','weight':1}}]}"))
                .expect(200);
        JsonNode result = client.get(Client.path(urgent) + "/result").json();
        assertThat(result.at("/agents/5/allocation").asDouble()).isEqualTo(8);
        assertThat(result.at("/agents/4/limitedBy").asString()).isEqualTo("priority");
        assertThat(result.at("/agents/4/limitingResource").asString()).isEqualTo("gpu");
    }

    @Test
    void aBillionWholeTasksArePlacedAtOnce() {
        assertThat(client.solve(Jobs.json("""
            {'resources':{'cpu':9e9,'memory':18e9},'step':1,'agents':[{'id':'a','needs':{'cpu':1,'memory':4},'cost':{'type':'share','weight':1}},
             {'id':'b','needs':{'cpu':3,'memory':1},'cost':{'type':'share','weight':1}}]}""")).at("/latest/allocation/1").asDouble())
                .isEqualTo(2e9);
    }

    @Test
    void aGroupThatWaitsKeepsWhatItsLeavesHaveGained() {
        assertThat(Solver.solve(Jobs.read(Jobs.json("""
        {'resources':{'c':7,'m':60},'agents':[{'id':'top','cost':{'type':'share','weight':1}},
         {'id':'both','parent':'top','needs':{'c':3,'m':0.5},'cost':{'type':'share','weight':1,'guarantee':1},'min':1},
         {'id':'inner','parent':'top','cost':{'type':'share','weight':1}},{'id':'memory','parent':'inner','needs':{'m':1},'cost':{'type':'share','weight':1}},
         {'id':'cores','needs':{'c':3},'cost':{'type':'share','weight':2}}]}""")).task()).last().allocation()[3])
                .isCloseTo(59.5, within(1e-9));
    }

    @Test
    void aLeafBelowItsGuaranteeRisesAtThePaceOfItsLeastNeed() {
        assertThat(Solver.solve(Jobs.read(Jobs.json("""
      {'resources':{'c':36,'g':100},'agents':[{'id':'a','needs':{'c':2,'g':1},'cost':{'type':'share','weight':1}},
       {'id':'b','needs':{'c':2,'g':2},'min':1,'cost':{'type':'share','weight':2,'guarantee':2}}]}""")).task()).last().allocation())
                .containsExactly(new double[] {16.0 / 3, 38.0 / 3}, within(1e-9));
    }

    @Test
    void jumpsInATreeEndWhereSingleStepsDo() {
        for (long seed = 1; seed < 60; seed += 2) {
            FairShares job = tree(seed, 1, 20);
            double[] shares = new double[job.agents().size()];
            for (int leaf = next(job, Groups.TOP, shares, job.uses(shares));
                    leaf >= 0;
                    leaf = next(job, Groups.TOP, shares, job.uses(shares))) {
                for (int agent = leaf; agent != Groups.TOP; agent = job.groups().parentOf(agent)) {
                    shares[agent]++;
                }
            }
            assertThat(Solver.solve(job).last().allocation())
                    .as("seed %d", seed)
                    .containsExactly(shares);
        }
    }

    /** The leaf that an agent would serve next, by the rule itself; −1 if none fits. */
    private static int next(FairShares job, int agent, double[] shares, double[][] uses) {
        double[] sizes = job.limits(Groups.TOP);
        if (agent != Groups.TOP && !job.groups().isGroup(agent)) {
            return IntStream.range(0, 2).allMatch(r -> uses[shares.length][r] + job.needs(agent)[r] <= sizes[r])
                    ? agent
                    : -1;
        }
        int best = -1;
        double[] least = {Double.POSITIVE_INFINITY};
        for (int child : job.tiers(agent).get(0)) {
            int leaf = next(job, child, shares, uses);
            double[] levels = IntStream.of(1, 0)
                    .mapToDouble(more -> IntStream.range(0, 2)
                            .filter(r -> leaf >= 0 && job.needs(leaf)[r] > 0)
                            .mapToDouble(
                                    r -> (uses[child][r] + more * job.needs(leaf)[r]) / (sizes[r] * job.weight(child)))
                            .max()
                            .orElse(Double.NaN))
                    .toArray();
            if (Arrays.compare(levels, least) < 0) {
                best = leaf;
                least = levels;
            }
        }
        return best;
    }

    @Test
    void groupsThatCompeteForABillionWholeTasksGetThemAtOnce() {
        assertThat(client.solve(Jobs.json("""
      {'resources':{'cpu':9e9,'memory':18e9},'step':1,'agents':[
       {'id':'x','cost':{'type':'share','weight':1}},{'id':'y','cost':{'type':'share','weight':1}},
       {'id':'a','parent':'x','needs':{'cpu':1,'memory':4},'cost':{'type':'share','weight':1}},
       {'id':'b','parent':'y','needs':{'cpu':3,'memory':1},'cost':{'type':'share','weight':1}},
       {'id':'c','parent':'y','needs':{'cpu':3,'memory':1},'cost':{'type':'share','weight':3}}]}"""))
                        .at("/latest/allocation")
                        .valueStream()
                        .map(JsonNode::asDouble))
                .containsExactly(3e9, 2e9, 3e9, 5e8, 1.5e9);
    }
}
