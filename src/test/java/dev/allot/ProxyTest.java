package dev.allot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.allot.testing.Allot;
import dev.allot.testing.Browser;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Events;
import dev.allot.testing.Jobs;
import dev.allot.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service as it is deployed: on Kubernetes, behind the manual's nginx with TLS and a path prefix. */
@Tag("slow")
class ProxyTest {
    @TempDir
    static Path folder;

    private static Allot allot;
    private static Client client;

    @BeforeAll
    static void start() {
        allot = new Allot(
                Database.h2(),
                "--server.address=127.0.0.1",
                "--spring.main.cloud-platform=kubernetes",
                "--spring.jackson.serialization.indent-output=true",
                "--allot.allow-open-access=true",
                "--allot.allowed-hosts=allot.example",
                "--allot.allowed-origins=https://ops.example",
                "--allot.ready-file=" + folder.resolve("ready"));
        client = allot.client();
    }

    @AfterAll
    static void stop() {
        allot.close();
        assertThat(folder.resolve("ready")).doesNotExist();
    }

    @Test
    void probesReachAnyAddressAndAForwardedHostOpensNothing() {
        assertThat(client.raw("GET /actuator/health/readiness", "Host: pod.example:8080"))
                .startsWith("HTTP/1.1 200");
        assertThat(client.raw("GET " + Client.JOBS, "Host: allot.example")).startsWith("HTTP/1.1 200");
        assertThat(client.raw("GET " + Client.JOBS, "Host: other.example", "X-Forwarded-Host: localhost"))
                .startsWith("HTTP/1.1 403");
        await().ignoreExceptions()
                .until(() -> Files.readString(folder.resolve("ready"))
                        .contains(String.valueOf(ProcessHandle.current().pid())));
        assertThat(client.with("X-Forwarded-Proto", "https").get(Client.JOBS).header("Strict-Transport-Security"))
                .isNull();
    }

    @Test
    void indentedJsonDoesNotBreakAStream() {
        String job = Client.path(client.solve(Jobs.SMALL));
        assertThat(client.get(job).text()).contains("\n");
        assertThat(Events.snapshots(Events.of(client, job))).isEqualTo(client.checkedSnapshots(job));
    }

    @Test
    void linksFollowThePrefixOfEachRequest() {
        Client proxied = client.with("X-Forwarded-Prefix", "/allot");
        assertThat(proxied.post(Client.JOBS, Jobs.SMALL).header("Location")).startsWith("/allot/api/v1/jobs/");
        assertThat(proxied.get("/v3/api-docs").json().at("/servers/0/url").asString())
                .isEqualTo("/allot");
        assertThat(client.get("/v3/api-docs").json().at("/servers/0/url").asString())
                .isEqualTo("/");
    }

    @Test
    void theConsoleAndSwaggerUiWorkBehindNginx() throws IOException, InterruptedException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Process nginx = startNginx(port);
        try (Browser browser = new Browser(folder)) {
            await().ignoreExceptions().untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
            String root = "https://127.0.0.1:" + port + "/allot/";
            browser.open(root);
            await().until(() -> browser.find("#editor").getDomProperty("value").contains("winter evening"));
            browser.click("Solve");
            browser.awaitText("#status", "Converged");

            browser.open(root + "swagger-ui.html");
            browser.find("#operations-Jobs-submitJob .opblock-summary-control").click();
            browser.find("#operations-Jobs-submitJob .execute").click();
            browser.awaitText(".live-responses-table", "CONVERGED");
            browser.awaitText(".request-url", root + "api/v1/jobs");
        } finally {
            nginx.destroy();
            nginx.waitFor();
        }
    }

    private static Process startNginx(int port) throws IOException, InterruptedException {
        String nginx = Needs.program("ALLOT_TEST_NGINX", "nginx").getPath();
        List<String> certify = new ArrayList<>(
                List.of(Needs.program("ALLOT_TEST_OPENSSL", "openssl").getPath()));
        certify.addAll(List.of(
                "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout ops.example.key -out ops.example.pem"
                        .split(" ")));
        assertThat(new ProcessBuilder(certify)
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
        String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(kind -> kind + "_temp_path " + kind + ";")
                .collect(Collectors.joining());
        Path config = Files.writeString(
                folder.resolve("nginx.conf"),
                "daemon off; master_process off; pid nginx.pid; events {} http { access_log off; " + temporary + "\n"
                        + Jobs.example("nginx.conf")
                                .replace("listen 443", "listen 127.0.0.1:" + port)
                                .replace("/etc/ssl", folder.toString())
                                .replace(":8080", ":" + allot.port())
                        + "}");
        return new ProcessBuilder(nginx, "-p", folder.toString(), "-e", "error.log", "-c", config.toString()).start();
    }
}
