package dev.allot.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import dev.allot.testing.Sites;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

@Tag("slow")
class AnswerViewsTest extends InBrowser {
    @Test
    void theAnswerComesFirstAndCanBeSorted() throws IOException {
        openExample("total=400", "generators.csv");
        assertThat(browser.texts("h2")).containsSubsequence("Set-points", "Merit order", "Convergence");
        browser.awaitText("#set-points", "quarry 220 5,841.2 28.92");
        browser.awaitText("main", "The demand of 400 meets the supply at a price of 31.5");
        browser.click("Marginal cost");
        assertThat(browser.texts("#set-points td:first-child")).containsExactly("depot", "estuary", "quarry", "moor");
        browser.click("Marginal cost");
        assertThat(browser.texts("#set-points td:first-child")).startsWith("moor");
    }

    @Test
    void aBoundThatEqualsTheCostLooksTheSame() {
        Object shown = browser.script(
                "return import('./console/base/format.js').then(({ bound, number }) => [number(1.0000000050001, 9), bound({ cost: 1.0000000050001, lowerBound: 1.0000000049999, gap: 2e-13 }), bound({ cost: 2, lowerBound: 1.9999, gap: 5e-5 })])");
        assertThat(shown).isEqualTo(List.of("1.00000001", "1.00000001", "1.9999"));
    }

    @Test
    void aScheduleAGridAndATreeHaveTheirPictures() throws IOException {
        openExample("", "battery-day.json");
        browser.awaitText("main", "Set-points for the first period", "Charging", "Price by period", "Storage levels");
        browser.screenshots("schedule");
        openExample("", "line-limits.json");
        browser.awaitText("main", "hills-city hills → city 120 60", "From 10 at bus hills to 50 at bus city");
        openExample("", "queues.json");
        assertThat(browser.texts(".columns td:first-child"))
                .containsExactly("production", "web", "search", "research", "training", "notebooks", "batch");
        browser.screenshots("tenants");
        openExample("total=20&step=1", "sinfo.txt");
        browser.awaitText("main", "Servers before and after", "25.0% 33.3%", "2 of the 3 servers get work");
        browser.screenshots("servers");
    }

    @Test
    void aRealGridAndARealClusterFitBothWidths() throws IOException {
        openImport("lines=true", SharedCases.bytes("matpower/pglib_opf_case1354_pegase.m"));
        browser.awaitText("main", "of 1,991 lines", "first 60 of 260");
        browser.screenshots("real-grid");
        openImport("", SharedCases.bytes("matpower/pglib_opf_case500_goc.m"));
        browser.screenshots("real-pool");
        openImport("", SharedCases.bytes("jobs/openb_busy.json"));
        browser.awaitText("main", "of the 1,523 servers get work");
        browser.screenshots("real-cluster");
    }

    @Test
    void aRealNetworkIsDrawnForEachPeriod() throws IOException {
        openImport("", SharedCases.bytes("pypsa/scigrid-de.zip"));
        browser.awaitText("#grid-map", "2011-01-01 00:00", "Bus prices go from");
        browser.find("#map-period").sendKeys(Keys.END);
        browser.awaitText("#grid-map", "2011-01-01 23:00");
        browser.screenshots("network");
    }

    @Test
    void severalResourcesAndWhatMovedHaveTheirPictures() throws IOException {
        openExample("resources=cpu=64,memory=384Gi,gpu=8&step=1", "teams.csv");
        assertThat(browser.texts("h2")).contains("Resources");
        browser.awaitText("main", "training", "gpu");
        browser.screenshots("resources");
        openJob(Client.path(client.solve(Jobs.json("""
     {'total':4,'step':1,'keepWithin':0,'agents':[{'id':'old','previous':4,'cost':{'type':'share','weight':1}},
      {'id':'new','cost':{'type':'share','weight':1}}]}"""))));
        browser.awaitText("main", "What moved", "old 4 2");
    }

    @Test
    void aUnitIsTrippedDeratedAndAdded() throws IOException {
        openExample("total=400", "generators.csv");
        browser.click("a unit trips");
        browser.type("#unit", "moor" + Keys.ENTER);
        browser.awaitText("#difference", "moor 90 removed -90", "estuary 90 180 +90", "the same total");
        browser.screenshots("redispatch");

        browser.click("a unit is derated");
        browser.type("#unit", "quarry");
        browser.type("#new-max", "200" + Keys.ENTER);
        browser.awaitText("#difference", "quarry 220 200 -20", "depot 0 20 +20");

        browser.click("a unit is added");
        browser.type("#new-id", "depot");
        browser.type("#new-max", "15");
        browser.type("#new-value", "1" + Keys.ENTER);
        browser.awaitText("main", "a unit named depot already");
        browser.type("#new-id", "solar" + Keys.ENTER);
        browser.awaitText("#difference", "solar new 15 +15");
    }

    @Test
    void aPastedTableIsShownAsReadAndItsColumnsAreChosen() throws IOException {
        paste("what\tbig\tdear\tCO2 price\nx\t40\t7\t3\ny\t30\t2\t3\n");
        Map.of("what", "id", "big", "max", "dear", "b")
                .forEach((header, field) -> browser.find(
                                "[aria-label='The meaning of " + header + "'] [value=" + field + "]")
                        .click());
        browser.awaitText("#editor + .notes", "'CO2 price' could change the answer");
        browser.find("[aria-label='The meaning of CO2 price'] [value=ignore]").click();
        browser.awaitText("#reading", "Read as a table of generators");
        browser.type("#total", "45");
        browser.type("#step", "15");
        browser.type("#timeLimitSeconds", "5");
        browser.screenshots("import");
        browser.click("Solve");
        browser.awaitText("#set-points", "x 15 105 7", "y 30 60 2");
    }

    @Test
    void anUnclearKindIsChosenAndLineLimitsAreOffered() {
        paste("id,capacity,cost\nx,40,7\n");
        browser.awaitText("#editor + .notes", "kind");
        browser.click("generators");
        browser.awaitText("#reading", "Read as a table of generators", "b (detected)");

        paste(Jobs.example("congested.m"));
        browser.awaitText("main", "150% of its limit");
        browser.find("#lines").click();
        browser.click("Solve");
        browser.awaitText("main", "Binding lines", "6,600");
    }

    @Test
    void theMeshIsShownLiveAndALostSiteIsRemoved() throws IOException {
        browser.click("Mesh");
        browser.awaitText("main", "allot.site.name");
        String address = Sites.freeAddress();
        try (Allot north = new Allot(Database.h2(), Sites.settings("north", address, List.of()))) {
            north.client().put(Sites.SITE, Jobs.example("mesh/north.json")).expect(200);
            browser.open(north.client().url() + "/#/mesh");
            try (Allot south =
                    new Allot(Database.h2(), Sites.settings("south", Sites.freeAddress(), List.of(address)))) {
                south.client().put(Sites.SITE, Jobs.example("mesh/south.json")).expect(200);
                browser.awaitText("main", "Converged", "Set-points at north", "350");
            }
            browser.awaitText("main", "Unreachable", "Cut off", "Supply and demand");
            browser.screenshots("mesh");
            browser.click("Remove");
            browser.confirm();
            browser.awaitText("#status", "Converged");
            browser.open("about:blank");
        }
    }
}
