package dev.allot.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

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
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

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
    void anOutageGives503AndTheWorkGoesOnAfterwards() {
        Database database = Database.postgres();
        try (Allot allot = new Allot(database)) {
            Client client = allot.client();
            String job = client.submit(Jobs.lasting(4));
            try (Events events = new Events(client, job)) {
                events.atLeast(3);

                database.setReachable(false);
                assertThat(client.post(Client.JOBS, Jobs.SMALL).problem(503)).contains("database");
                client.get(job).problem(503);
                assertThat(client.get("/actuator/health/readiness").status()).isEqualTo(503);
                assertThat(client.get("/actuator/health/liveness").status()).isEqualTo(200);
                database.setReachable(true);

                List<Events.Event> all = events.untilOver();
                assertThat(all.get(all.size() - 1).data().get("stopReason").asString())
                        .isEqualTo("TIME_LIMIT");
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
}
