package dev.allot.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.allot.solver.Task;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class ConsoleTest extends InBrowser {
    @Test
    void anExampleIsSolvedSteppedThroughDownloadedAndRedispatchedByKeyboard() throws IOException {
        browser.screenshots("start");
        browser.find("#total").sendKeys(Keys.ENTER);
        browser.awaitText("#status", "Converged");
        browser.awaitText("#cost", "31,878.6897");
        assertThat(Double.parseDouble(browser.find("#total-error").getText())).isCloseTo(0, within(1e-9));
        browser.screenshots("job");

        browser.find("#snapshot").sendKeys(Keys.HOME);
        browser.awaitText("#position", "Snapshot 0 of", "iteration 0");
        assertThat(browser.find("#cost").getText()).doesNotContain("31,878");

        browser.find("#new-total").sendKeys(Keys.chord(Keys.SHIFT, Keys.HOME), "99999", Keys.ENTER);
        browser.awaitText("#new-total-notes", "fall short");
        browser.focused().sendKeys(Keys.chord(Keys.SHIFT, Keys.HOME), "1500", Keys.ENTER);
        browser.awaitText("main", "share 1,500", "the job it started from", "Converged");

        browser.click("Download CSV");
        Path csv = files.resolve("allot-" + browser.script("return location.hash.split('/').pop()") + ".csv");
        await().until(() -> Files.exists(csv) && Files.readString(csv).contains("nuclear,400.0,"));
    }

    @Test
    void uploadedFilesAreSolvedWithTheFormsSettings() {
        browser.find("#file")
                .sendKeys(Path.of("examples", "three-bus.m").toAbsolutePath().toString());
        awaitEditor("function mpc");
        browser.click("Advanced: the method and its network");
        browser.click("ring");
        browser.type("#dropProbability", "0.25");
        browser.click("Solve");
        browser.awaitText("main", "three-bus.m", "Converged", "Line limits and losses are ignored", "gen4");
        JsonNode network = client.get(
                        Client.JOBS + "/" + browser.script("return location.hash.split('/').pop()") + "/request")
                .json()
                .get("network");
        assertThat(network.toString()).contains("\"ring\"", "0.25");

        browser.click("New job");
        awaitEditor("winter evening");
        browser.script(
                "const files = new DataTransfer(); files.items.add(new File([arguments[0]], 'servers.csv')); document.querySelector('.drop').dispatchEvent(new DragEvent('drop', {dataTransfer: files, bubbles: true}))",
                Jobs.example("servers.csv"));
        awaitEditor("web-1");
        browser.click("Solve");
        browser.awaitText("#total-notes", "how much to divide");
        browser.type("#total", "179");
        browser.click("Solve");
        browser.awaitText("#price", "0.769");
    }

    @Test
    void refusalsAppearBesideTheirCause() throws IOException {
        browser.script(
                "const editor = document.querySelector('#editor'); editor.value = editor.value.replace('\"max\": 180', '\"max\": -1')");
        browser.click("Advanced: the method and its network");
        browser.type("#alpha", "7");
        browser.click("Solve");
        browser.awaitText("#alpha-notes", "alpha is 7", "at most 1");
        browser.awaitText("#editor + .notes", "Agent 2", "above its max -1", "\"wind\"");
        browser.look(1280, "dark");
        browser.screenshot("refusal");

        browser.find("#file")
                .sendKeys(Files.writeString(files.resolve("bad.csv"), "id,max,b\nx,9,1\ny,nine,2\n")
                        .toString());
        awaitEditor("nine");
        browser.click("Solve");
        browser.awaitText("#editor + .notes", "Line 3", "not a number", "y,nine,2");
    }

    @Test
    void aRunningJobUpdatesLiveAndIsCancelledAndDeletedFromTheList() throws IOException {
        String job = client.submit("{\"name\": \"endless\"," + Jobs.endless().substring(1));
        openJob(job);
        browser.awaitText("#status", "Running");
        long seen = client.latestSequence(job);
        await().until(() -> Long.parseLong(browser.find("#snapshot").getDomProperty("value")) > seen + 1);

        browser.click("Jobs");
        browser.awaitText("tbody tr", "endless", "Running");
        browser.screenshots("list");
        browser.look(360, "light");
        assertThat(
                        browser.script(
                                "return [...document.querySelectorAll('tbody button')].every(button => button.getBoundingClientRect().right <= innerWidth)"))
                .isEqualTo(true);
        browser.type("[type=search]", "ENDLESS");
        await().until(() -> browser.script("return document.querySelectorAll('tbody tr').length")
                .equals(1L));
        browser.find("[aria-label='Cancel endless']").click();
        browser.awaitText("tbody tr", "endless", "Cancelled");
        browser.find("[aria-label='Delete endless']").click();
        browser.confirm();
        await().until(() -> client.get(job).status() == 404
                && !browser.find("main").getText().contains("endless"));
    }

    @Test
    void runsAreCompared() throws IOException {
        browser.click("The paper's set-up");
        awaitEditor("erdos-renyi");
        browser.click("Solve");
        browser.awaitText("main", "Converged", "outside their bounds");
        browser.screenshot("published");
        browser.click("Run all other methods");
        browser.awaitText("h1", "Compare");
        browser.type("#alpha", "0.6");
        browser.click("Run with these settings");
        browser.awaitText(".u-legend", "1. signum, α 0.3", "guarded-signum", "exact", "saturated", "9. signum, α 0.6");
        await().atMost(Duration.ofSeconds(60))
                .until(() -> browser.script("return document.querySelectorAll('.status.COMPLETED').length")
                        .equals(9L));
        browser.awaitText(".runs", "outside their bounds", "ms");
        browser.screenshots("compare");
    }

    @Test
    void aJobWithoutASafePointSaysWhy() {
        openJob(Client.path(client.solve(Jobs.example("line-limits.json").replace("\"limit\": 200", "\"limit\": 1"))));
        browser.awaitText("main", "Infeasible", "No safe point after", "overloads them");
    }

    @Test
    void markupInNamesStaysText() {
        String markup = "<img src=x onerror=alert(1)><b>bold</b>";
        openJob(Client.path(client.solve(
                Jobs.small("'name': '" + markup + "'").replace("\"id\": \"a\"", "\"id\": \"" + markup + "\""))));
        Stream.of("h1", ".scroll tbody", "section + section .u-legend")
                .forEach(place -> browser.awaitText(place, markup));
        assertThat(browser.script("return document.querySelectorAll('main img, main b').length"))
                .isEqualTo(0L);
        browser.click("Jobs");
        browser.awaitText(".jobs tbody", markup);
        assertThat(client.get("/").header("Content-Security-Policy"))
                .contains("default-src 'self'")
                .doesNotContain("unsafe");
    }

    @Test
    void thousandsOfAgentsFitANarrowDarkWindow() throws IOException {
        String job = Client.path(client.solve(Jobs.write(Task.of(Problems.paperFamily(5000, 1)))));
        browser.look(1280, "dark");
        openJob(job);
        browser.awaitText("main", "sample of 60 of the 5,000", "first 60 of 5,000");
        browser.screenshot("many");
        browser.look(360, "dark");
        browser.type("[type=search]", "a4999");
        browser.awaitText(".scroll tbody", "a4999");
        await().until(() -> browser.script("return document.documentElement.scrollWidth <= innerWidth")
                .equals(true));
        browser.script("scrollTo(0, 0)");
        browser.screenshot("narrow");
    }

    @Test
    void aKeyIsAskedForAndUsed() {
        try (Allot guarded =
                new Allot(Database.h2(), "--server.address=127.0.0.1", "--allot.api-keys=ann:open-sesame")) {
            browser.open(guarded.client().url());
            awaitEditor("winter evening");
            // The page's own look at the example may ask for the key first, and the dialog then covers the button.
            browser.script("[...document.querySelectorAll('button')].find(one => one.textContent === 'Solve').click()");
            browser.awaitText("dialog", "needs an API key");
            browser.focused().sendKeys("wrong", Keys.ENTER);
            browser.awaitText("dialog", "not accepted");
            browser.focused().sendKeys("open-sesame", Keys.ENTER);
            browser.awaitText("#status", "Converged");
            browser.awaitText("#cost", "31,878.6897");
            browser.open("about:blank");
        }
    }

    @Test
    void swaggerUiRunsAnExample() {
        browser.open(client.url() + "/swagger-ui.html");
        browser.find("#operations-Jobs-submitJob button").click();
        browser.click("Execute");
        browser.awaitText(".live-responses-table", "CONVERGED");
    }

    @Test
    void swaggerUiAsksForTheFileFirst() throws IOException {
        browser.open(client.url() + "/swagger-ui.html");
        browser.find("#operations-Jobs-importJob button").click();
        WebElement picker = browser.find("[data-property-name=file] input");
        WebElement total = browser.find("[data-param-name=total] input");
        assertThat(total.getRect().y - picker.getRect().y).isBetween(0, 600);
        assertThat(browser.find(".execute").getRect().y - picker.getRect().y).isLessThan(1000);
        picker.sendKeys(Path.of("examples", "generators.csv").toAbsolutePath().toString());
        total.sendKeys("400");
        browser.screenshot("swagger");
        browser.click("Execute");
        browser.awaitText(".live-responses-table", "CONVERGED", "8673.7");
    }

    @Test
    void aPlanShowsWhoRunsWhen() throws IOException {
        browser.find("#file")
                .sendKeys(Path.of("examples", "unit-commitment.json")
                        .toAbsolutePath()
                        .toString());
        await().until(() -> "interior-point".equals(browser.find("#method").getDomProperty("value")));
        browser.click("Solve");
        browser.awaitText("#commitment", "combined", "2–5");
        browser.awaitText("main", "Reserve", "Cost and bound");
        browser.screenshots("commitment");
    }

    @Test
    void aGridIsDrawn() throws IOException {
        String job = client.post(
                        Client.JOBS + "/import?outages=true&outageFactor=1.2&wait=20", Jobs.example("congested.m"))
                .expect(200)
                .get("id")
                .asString();
        browser.script("location.hash = '#/jobs/" + job + "'");
        browser.awaitText("#grid-map", "Bus prices go from", "worst outage");
        browser.screenshots("map");
    }
}
