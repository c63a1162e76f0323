package dev.allot.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

class CommitmentTest {
    private final Client client = Allot.shared().client();

    @Test
    void aPlanRolledForwardPeriodByPeriodStaysFeasible() {
        JsonNode request = Client.JSON.readTree(Jobs.example("unit-commitment.json"));
        JsonNode job = client.solve(request.toString());
        assertThat(job.get("tolerance").asDouble()).isEqualTo(1e-3);
        assertThat(job.at("/latest/commitment/0").toString()).isEqualTo("[true,false,false,false]");
        assertThat(client.get(Client.path(job) + "/result?format=csv").text())
                .contains("on1,on2", "startCost", "reserve6");
        for (int t = 1; t < 6; t++) {
            ((ArrayNode) request.get("totals")).remove(0);
            ((ArrayNode) request.get("reserves")).remove(0);
            job = client.post(
                            Client.path(job) + "/redispatch?wait=30",
                            "{\"totals\":" + request.get("totals") + ",\"reserves\":" + request.get("reserves") + "}")
                    .expect(200);
            assertThat(job.get("stopReason").asString())
                    .as("from period %d", t + 1)
                    .isEqualTo("CONVERGED");
        }
        JsonNode combined = client.get(Client.path(job) + "/request").json().at("/agents/1/commitment");
        assertThat(combined.get("on").asBoolean()).isTrue();
        assertThat(combined.get("since").asInt()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        'min':0,'commitment':{}                                    | /agents/0/max
        'min':1,'max':9,'previous':5,'commitment':{'on':false}     | /agents/0/previous
        'min':1,'max':9,'commitment':{'minUp':-1}                  | /agents/0/commitment/minUp
        'min':1,'max':9,'commitment':{'startCosts':[{'after':3,'cost':1},{'after':2,'cost':2}]} | /agents/0/commitment/startCosts/1/after
        """)
    void badInputIsRefusedWithItsPointer(String fields, String pointer) {
        assertThat(client.post(
                                Client.JOBS,
                                Jobs.json("{'total':5,'agents':[{'id':'u','cost':{'b':1}," + fields + "}]}"))
                        .expect(422)
                        .at("/errors/0/pointer")
                        .asString())
                .isEqualTo(pointer);
    }

    @Test
    void aUnitThatCanNeverStartGetsAWarning() {
        assertThat(client.solve(
                                Jobs.json(
                                        "{'total':0,'agents':[{'id':'u','min':5,'max':9,'cost':{'b':1},'commitment':{'startLimit':4}}]}"))
                        .at("/notices/0/code")
                        .asString())
                .isEqualTo("cannot-start");
    }

    @Test
    void aMatpowerCaseGivesItsStartCosts() {
        String file =
                "mpc.version='2';mpc.baseMVA=100;\nmpc.bus=[1 3 50 0 0 0 1 1 0 230 1 1.1 0.9];\nmpc.gen=[1 0 0 0 0 1 100 1 100 10;1 50 0 0 0 1 100 1 100 10];\nmpc.gencost=[2 900 0 2 10 0;2 0 30 2 20 0];\n";
        assertThat(client.post(Client.JOBS + "/import?commitment=true&wait=30", file)
                        .expect(200)
                        .at("/latest/cost")
                        .asDouble())
                .isEqualTo(1000);
    }
}
