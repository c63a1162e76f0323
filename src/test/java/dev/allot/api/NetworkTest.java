package dev.allot.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Jobs;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class NetworkTest {
    private final Client client = Allot.shared().client();

    @Test
    void linksLoadsByBusUnequalPeriodsAndAnInflowGoThroughTheService() {
        JsonNode job = client.solve(Jobs.json("""
            {'periodMinutes':[60,120],'agents':[{'id':'cheap','bus':'a','min':0,'max':99,'cost':{'b':10}},{'id':'dear','bus':'b','min':0,'max':99,'cost':{'b':50}},
              {'id':'dam','bus':'b','min':0,'max':9,'cost':{},'storage':{'capacity':4,'cyclic':true},'series':{'inflow':[20,0]}}],
             'grid':{'buses':[{'id':'a'},{'id':'b','loads':[10,40]}],'links':[{'id':'dc','from':'a','to':'b','min':0,'max':30,'cost':{'b':1}}]}}"""));
        assertThat(job.at("/latest/cost").asDouble()).isEqualTo(11 + 2 * (30 * 11 + 8 * 50));
        assertThat(job.at("/latest/linkFlows").toString()).isEqualTo("[[1.0],[30.0]]");
        assertThat(client.get(Client.path(job) + "/result?table=buses&series=prices")
                        .text()
                        .lines())
                .containsExactly("period,a,b", "1,10.0,11.0", "2,10.0,50.0");
        assertThat(client.get(Client.path(job) + "/result")
                        .json()
                        .at("/agents/2/spills/0")
                        .asDouble())
                .isEqualTo(7);
        assertThat(client.get(Client.path(job) + "/result?series=nothing").problem(400))
                .contains("schedule");
        assertThat(client.post(Client.path(job) + "/redispatch?wait=20", "{}")
                        .expect(200)
                        .at("/latest/cost"))
                .isEqualTo(job.at("/latest/cost"));
    }

    @Test
    void aTableOfTotalsMayHaveAColumnForEachBus() {
        JsonNode job = client.postForm(
                        Client.JOBS + "/import?lines=true&wait=20",
                        "file",
                        Jobs.example("congested.m"),
                        "totals",
                        "hour,2,3\n1,10,20\n2,60,240\n")
                .expect(200);
        assertThat(client.get(Client.path(job) + "/request")
                        .json()
                        .at("/grid/buses/2/loads")
                        .toString())
                .isEqualTo("[20.0,240.0]");
        assertThat(job.at("/latest/cost").asDouble()).isCloseTo(300 + 6600, within(1e-6));
    }

    @Test
    void aSecureDispatchNamesItsBindingOutages() {
        JsonNode job = client.post(
                        Client.JOBS + "/import?outages=true&outageFactor=1.2&wait=20", Jobs.example("congested.m"))
                .expect(200);
        JsonNode result = client.get(Client.path(job) + "/result").expect(200);
        assertThat(result.at("/outages/0/price").asDouble()).isPositive();
        assertThat(result.get("unguarded")).isEmpty();
    }
}
