package dev.allot.job.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.allot.job.MemoryPool;
import dev.allot.job.PatientExecutor;
import dev.allot.job.database.DatabaseContact;
import dev.allot.job.store.JobQueries;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import dev.allot.solver.Solver;
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Events;
import dev.allot.testing.Jobs;
import dev.allot.testing.Problems;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class SharingTest {
    @Test
    void aLongJobTakesTurnsWithShortOnesAndItsResultIsUnchanged() {
        try (Allot allot = new Allot(Database.h2(), "--allot.workers=1", "--allot.time-slice=50ms")) {
            Client client = allot.client();
            String endless = client.submit(Jobs.endless());
            client.awaitSequence(endless, 1);
            assertThat(client.solve(Jobs.SMALL).get("stopReason").asString()).isEqualTo("CONVERGED");

            Task task = Task.of(Problems.paperFamily(500, 1))
                    .with(Algorithm.of(Method.MOMENTUM).with(Setting.ETA, 1e-4))
                    .with(new Stop(0, 120_000, 600));
            JsonNode job = client.solve(Jobs.write(task));

            UUID id = UUID.fromString(job.get("id").asString());
            assertThat(allot.bean(JobQueries.class)
                            .findRow(id)
                            .orElseThrow()
                            .progress()
                            .lease())
                    .as("turns")
                    .isGreaterThan(1);
            assertThat(Client.JSON.treeToValue(job.at("/latest/state"), double[].class))
                    .containsExactly(Solver.solve(task).last().iterate().state());
            assertThat(client.status(endless)).isIn("QUEUED", "RUNNING");
        }
    }

    @Test
    void anOutageGives503AndIsNobodysDeath() {
        Database database = Database.postgres();
        // One death would fail the job.
        try (Allot allot = new Allot(database, "--allot.attempts=1");
                Allot other = new Allot(database, "--allot.attempts=1")) {
            Client client = allot.client();
            String job = client.submit(Jobs.lasting(6));
            try (Events events = new Events(client, job)) {
                events.atLeast(3);

                database.setReachable(false);
                assertThat(client.post(Client.JOBS, Jobs.SMALL).problem(503)).contains("database");
                client.get(job).problem(503);
                assertThat(client.get("/actuator/health/readiness").status()).isEqualTo(503);
                assertThat(client.get("/actuator/health/liveness").status()).isEqualTo(200);
                await().atMost(Duration.ofSeconds(30))
                        .during(Duration.ofSeconds(2))
                        .until(() ->
                                other.client().get("/actuator/health/readiness").status() == 503);
                database.setReachable(true);

                List<Events.Event> all = events.untilOver();
                assertThat(all.get(all.size() - 1).data().get("stopReason").asString())
                        .isEqualTo("TIME_LIMIT");
                assertThat(all.get(all.size() - 1).data().get("warnings")).isEmpty();
                assertThat(Events.snapshots(all)).isEqualTo(client.checkedSnapshots(job));
            }
            assertThat(client.solve(Jobs.SMALL).get("status").asString()).isEqualTo("COMPLETED");
        }
    }

    @Test
    void memoryIsHandedOutInTurnSoThatALargeJobIsNotStarved() throws InterruptedException {
        MemoryPool pool = new MemoryPool(100);
        assertThat(pool.take(60, () -> false)).isTrue();
        CompletableFuture<Boolean> large = CompletableFuture.supplyAsync(() -> {
            try {
                return pool.take(90, () -> false);
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        });
        await().until(pool::hasWaiters);
        assertThat(pool.take(10, () -> true))
                .as("a small job behind the large one")
                .isFalse();
        pool.release(60);
        assertThat(large.join()).isTrue();
        assertThat(pool.tryTake(11)).isFalse();
        assertThatThrownBy(() -> pool.requireRoomFor(101, "it")).hasMessageContaining("-Xmx");
    }

    @Test
    void aMigrationIsFreeOfTheTimeoutsThatBoundTheService(@TempDir Path folder) throws IOException {
        Files.writeString(
                folder.resolve("V999__slow.sql"),
                "select pg_sleep(1.5); create table seen as select current_setting('idle_in_transaction_session_timeout') as timeout;");
        try (Allot allot = new Allot(
                Database.postgres(),
                "--spring.flyway.locations=classpath:db/migration,filesystem:" + folder,
                "--spring.datasource.hikari.data-source-properties.socketTimeout=1")) {
            JdbcTemplate jdbc = allot.bean(JdbcTemplate.class);
            assertThat(jdbc.queryForObject("select timeout from seen", String.class))
                    .isEqualTo("0");
            assertThat(jdbc.queryForObject("show idle_in_transaction_session_timeout", String.class))
                    .isEqualTo("8s");
        }
    }

    @Test
    void readinessDoesNotWaitForAFrozenDatabase() throws IOException {
        try (ServerSocket frozen = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                DatabaseContact contact = new DatabaseContact(
                        new DriverManagerDataSource(
                                "jdbc:postgresql://127.0.0.1:" + frozen.getLocalPort() + "/allot?sslmode=disable"),
                        Clock.systemUTC())) {
            assertThat(CompletableFuture.supplyAsync(contact::health))
                    .succeedsWithin(Duration.ofSeconds(20))
                    .matches(health -> health.getStatus().getCode().equals("DOWN"));
        }
    }

    @Test
    void aShutdownHandsBackAJobThatIsStillLoading() {
        Database database = Database.h2();
        String job;
        try (Allot allot = new Allot(database)) {
            job = allot.client()
                    .submit(Jobs.write(Task.of(Problems.paperFamily(200_000, 1)).with(new Stop(0, 1_000_000, 600))));
            await().pollInterval(Duration.ofMillis(5))
                    .until(() -> allot.client().status(job).equals("RUNNING"));
        }
        JdbcTemplate file = new JdbcTemplate(new DriverManagerDataSource(
                "jdbc:h2:file:" + database.h2File().toAbsolutePath().resolveSibling("allot")));
        assertThat(file.queryForObject("select status from job", String.class)).isEqualTo("QUEUED");
    }

    @Test
    void theQueuesThreadsAreNotInterrupted() throws InterruptedException {
        PatientExecutor executor = new PatientExecutor(1, "test");
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch stopped = new CountDownLatch(1);
        Future<Boolean> work = executor.submit(() -> {
            started.countDown();
            return stopped.await(1, TimeUnit.MINUTES);
        });
        started.await();
        executor.shutdownNow();
        stopped.countDown();
        assertThat(work).succeedsWithin(Duration.ofMinutes(1)).isEqualTo(true);
    }
}
