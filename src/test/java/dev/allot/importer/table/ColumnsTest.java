package dev.allot.importer.table;

import static dev.allot.problem.Text.show;
import static dev.allot.testing.Client.path;
import static dev.allot.testing.Jobs.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.allot.dispatch.Dispatch;
import dev.allot.document.catalogue.CostType;
import dev.allot.document.request.JobRequest;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Text;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** In these tables a bar ends a line. */
class ColumnsTest {
    private static JobRequest read(String table, String query) {
        return Jobs.imported(
                table.replace('|', '\n').getBytes(UTF_8), ("total=1&" + (query == null ? "" : query)).split("[&=]"));
    }

    private static String describe(Agent agent) {
        return agent.id() + " " + show(agent.min()) + ".." + show(agent.max()) + " "
                + Arrays.stream(
                                agent.cost() instanceof Polynomial curve
                                        ? curve.coefficients()
                                        : CostType.of(agent.cost()).numbersOf(agent.cost()))
                        .mapToObj(Text::show)
                        .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '~', quoteCharacter = '`', textBlock = """
        Plant,Capacity (MW),Variable cost|x,40,7                                       #                     # x 0..40 [0, 7, 0]
        Plant,Pmax,cost|x,40,7|x,9,8                                                   #                     # row1 0..40 [0, 7, 0]
        id,max,a,cost|x,40,0.5,7                                                       #                     # x 0..40 [0.5, 7, 0]
        id,max,a ($/h),b,c|x,40,100,7,0.5                                              #                     # x 0..40 [0.5, 7, 100]
        id,max,alpha (€/h),beta (€/MWh),gamma (€/MW²h)|x,40,100,7,0.5                  #                     # x 0..40 [0.5, 7, 100]
        id,max,a (MMBtu/h),b (MMBtu/MWh),c (MMBtu/MW^2h),fuel price|x,40,100,7,0.5,2   #                     # x 0..40 [1, 14, 200]
        id,max,Heat rate (Btu/kWh),Fuel cost ($/MMBtu),VOM|x,40,7000,4,2               #                     # x 0..40 [0, 30, 0]
        id,max,Heat rate (GJ/MWh),fuel price (€/GJ)|x,40,8,5                           #                     # x 0..40 [0, 40, 0]
        id,max (kW),heat rate,fuel price|x,40,8,5                                      #                     # x 0..40 [0, 0.04, 0]
        id,max,heat rate,marginal cost|x,40,8,5                                        #                     # x 0..40 [0, 5, 0]
        id,Pmin (%),Pmax,b|x,1,40,7                                                    #                     # x 0.4..40 [0, 7, 0]
        id,min,max,b|x,2%,40,7                                                         #                     # x 0.8..40 [0, 7, 0]
        id,max,availability,b|x,40,0.5,7                                               #                     # x 0..20 [0, 7, 0]
        id,max (kW),b|x,1500 W,7                                                       #                     # x 0..1.5 [0, 7, 0]
        id,max,b|x,300 W,7                                                             #                     # x 0..300 [0, 7, 0]
        id,min (kW),max (MW),b|x,500,40,7                                              # minScale=0.001      # x 0.5..40 [0, 7, 0]
        name,p_nom,p_min_pu,marginal_cost,marginal_cost_quadratic,weight|x,40,-1,7,2,1 #                     # x -40..40 [2, 7, 0]
        name,p_nom,p_set,active,marginal_cost|x,40,1,,                                 #                     # x 1..1 [0, 0, 0]
        name,p_nom,p_set,p_max_pu,marginal_cost|x,40,0,1.5,7                           # strictColumns=true  # x 0..60 [0, 7, 0]
        ,capmax,MinGenMW,quadcost,cost_per_MWh|x,40,1,2,7                              # strictColumns=true  # x 1..40 [2, 7, 0]
        Resource,Zone,Existing_Cap_MW,Max_Cap_MW,Min_Cap_MW,Inv_Cost_per_MWyr,Fixed_OM_Cost_per_MWyr,Var_OM_Cost_per_MWh,Heat_Rate_MMBTU_per_MWh,Cap_Size,Start_Cost_per_MW,Start_Fuel_MMBTU_per_MW,Up_Time,Min_Power,Reg_Max,Rsv_Cost|x,1,40,-1,0,9,9,7,0,5,9,9,2,0.025,1,1 # strictColumns=true # x 1..40 [0, 7, 0]
        name,p_nom,sign,marginal_cost|x,4000,0.001,7                                   #                     # x 0..4 [0, 7000, 0]
        name,p_nom,committable,marginal_cost,start_up_cost|x,40,True,7,90              #                     # x 0..40 [0, 7, 0]
        id,in_service,outage,max,b|y,True,yes,9,1|z,False,no,9,1|x,TRUE,,40,7          #                     # x 0..40 [0, 7, 0]
        id,state,county,max,b|x,CA,Kern,40,7                                           #                     # x 0..40 [0, 7, 0]
        id,max,b,derating|x,40,7,0.5                                                   # ignoreColumns=derating # x 0..40 [0, 7, 0]
        id,capacity,cost|x,40,7                                                        # kind=generators     # x 0..40 [0, 7, 0]
        id,capacity,cost|x,40,7                                                        # kind=servers        # x 0..40 [40, 0]
        host,cores,used,memory (GB)|x,16,25%,64                                        #                     # x 0..12 [16, 4]
        id,capacity,load (%)|x,64,25                                                   #                     # x 0..48 [64, 16]
        id,capacity,utilization|x,64,0.25                                              #                     # x 0..48 [64, 16]
        id,capacity,free|x,64,40                                                       #                     # x 0..40 [64, 24]
        id,capacity (kW),load (kW)|x,64,16                                             #                     # x 0..48 [64, 16]
        NAME   CPUS   NOTE      STATUS|x      8      new box   NotReady|y      8                Ready #      # x 0..0 [8, 0]
        queue,guarantee,max|x,0.5,9                                                    #                     # x 0.5..9 [1, Infinity, 0.5]
        [{"name": "x", "cpu": {"capacity": 1.125, "used": "125m"}, "tags": ["a"]}]     #                     # x 0..1 [1.125, 0.125]
        """)
    void aTableIsReadAsItsOwnerMeansIt(String table, String query, String first) {
        assertThat(describe(Jobs.agents(read(table, query)).get(0))).isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '~', quoteCharacter = '`', textBlock = """
        id,capacity,cost|x,40,7                                  #          # parameter kind
        id,Capacity (MW)|x,40                                    #          # kind
        id,max,b,derating|x,40,7,0.5                             #          # ignoreColumns=derating
        id,max,b,CO2 price|x,40,7,80                             #          # could change the answer
        id,max,b,aux (MW)|x,40,7,2                               #          # could change the answer
        id,max,b,remark|x,40,7,offline                           #          # out of service
        id,max,b,status|x,40,7,testing                           #          # not a known state
        id,max,b,VOM|x,40,7,2                                    #          # part of the marginal cost
        id,max,b,price|x,40,7,2                                  #          # could both be b
        id,max,Price ($/MMBtu)|x,40,7                            #          # without a heat rate
        id,max,heat rate,VOM|x,40,7,2                            #          # no fuel price
        id,max,Cost ($/kW-yr)|x,40,7                             #          # does not fit
        id,max,b (€/MWh),c ($/h)|x,40,7,1                        #          # one currency
        id,min (kW),max (MW),b|x,1,40,7                          # bScale=2 # not in one unit
        id,min (kW),max (kW),b|x,1,4000,7                        # maxScale=0.001 # not in one unit
        id,max,b|x,300 W,7|y,2 kW,7                              #          # not in one unit
        id,Pmax (p.u.),b|x,2,7                                   #          # max
        id,max,availability,b|x,40,90,7                          #          # put (%) in the header
        name,p_nom,p_set,marginal_cost|x,40,50,7                 #          # within 0 to 40
        name,p_nom,max_hours,standing_loss|x,40,2,0.1            #          # 'standing_loss' sets a rule
        name,bus0,bus1,p_nom|x,a,b,40                            #          # lines, links or stores
        id,cores,hourly cost|x,40,7                              #          # looks like a cost
        id,summer_cap,b|x,40,7                                   #          # maxColumn=summer_cap
        id,max,b,k|x,40,7,2                                      # strictColumns=true # 'k' holds numbers
        Resource,Existing_Cap_MW,Heat_Rate_MMBTU_per_MWh,Fuel|x,40,7,NG # # Fuels_data.csv
        name,p_nom,e_sum_max,marginal_cost|x,40,5,7              #          # 'e_sum_max' sets a rule
        name,p_nom,p_nom_extendable,p_nom_opt,marginal_cost|x,40,True,90,7 # # maxColumn=p_nom_opt
        id,capacity,load,reserved|x,16,4,2                       #          # 'reserved' could change
        id,capacity,load,CPU%|x,16,4,50                          #          # loadColumn
        id,capacity|x,16Gi                                       #          # not a number
        NAME   CPU(cores)   MEMORY(bytes)|pod-1  250m         64Mi #        # no capacity
        tenant,weight,priority|x,1,9                             #          # 'priority' could change
        id,max,b|x,40,7                                          # ignoreColumns=typo # no column has that name
        {"_module": "pandapower.auxiliary", "_class": "pandapowerNet"} #    # pandapower
        0, 100.00, 33, 0, 1, 60.00 / PSS(R)E-33.0|title          #          # PSS/E
        """)
    void whatCouldBeMisreadIsRefused(String table, String query, String words) {
        assertThatThrownBy(() -> read(table, query))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void rampsAreBroughtToAPeriod() {
        Dispatch dispatch = (Dispatch) read(
                        "name,p_nom,marginal_cost,previous,ramp_limit_up,Ramp down (MW/min)|x,40,7,1,0.25,2",
                        "periodMinutes=15")
                .task()
                .model();
        assertThat(List.of(dispatch.rules(0).rampUp(), dispatch.rules(0).rampDown()))
                .containsExactly(10.0, 30.0);
    }

    @Test
    void aRefusalShowsHowFarTheFileWasRead() {
        Client client = Allot.shared().client();
        assertThat(client.post(Client.JOBS + "/import?total=1", "id,capacity,cost\nx,40,7")
                        .expect(422)
                        .get("reading")
                        .toString())
                .contains("unknown", json("{'header':'cost','field':null}"));
        assertThat(client.post(Client.JOBS + "/import", Jobs.example("generators.csv"))
                        .expect(422)
                        .at("/reading/kind")
                        .asString())
                .isEqualTo("generators");
    }

    @Test
    void aDryRunShowsTheReadingAndTheJobAndStoresNothing() {
        try (Allot allot = new Allot(Database.h2())) {
            Client client = allot.client();
            JsonNode preview = client.post(
                            Client.JOBS + "/import?total=400&dryRun=true", Jobs.example("generators.csv"))
                    .expect(200);
            assertThat(preview.at("/reading/kind").asString()).isEqualTo("generators");
            assertThat(preview.at("/reading/columns").toString())
                    .contains(json("{'header':'Pmax (MW)','field':'max'}"), json("{'header':'fuel','field':null}"));
            assertThat(client.get(Client.JOBS).json().get("items")).isEmpty();

            JsonNode job = client.post(Client.JOBS + "/import?total=400&wait=60", Jobs.example("generators.csv"))
                    .expect(200);
            assertThat(job.get("reading")).isEqualTo(preview.get("reading"));
            assertThat(client.get(path(job) + "/request").json()).isEqualTo(preview.get("job"));
        }
    }
}
