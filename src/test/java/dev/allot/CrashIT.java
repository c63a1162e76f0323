package dev.allot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import dev.allot.testing.Allot;
import dev.allot.testing.AllotProcess;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Events;
import dev.allot.testing.Fleets;
import dev.allot.testing.Jobs;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tools.jackson.databind.JsonNode;

/** Real processes, killed for real. The instance that carries on runs in this JVM, where it starts sooner. */
@Tag("slow")
class CrashIT {
    private static final String NO_EXAMPLE = "--allot.example-on-start=false";

    private static JsonNode done(List<Events.Event> events) {
        assertThat(events.get(events.size() - 1).type()).isEqualTo("done");
        return events.get(events.size() - 1).data();
    }

    @Test
    void onH2WhatWasAcknowledgedOrSeenSurvivesAKill() throws IOException {
        Database database = Database.h2();
        String running;
        String schedule;
        List<String> acknowledged;
        List<Events.Event> seen;
        try (AllotProcess first = new AllotProcess(database, NO_EXAMPLE)) {
            Client client = first.client();
            running = client.submit(Jobs.endless());
            try (Events events = new Events(client, running)) {
                events.atLeast(5);
                acknowledged = Stream.generate(() -> client.submit(Jobs.SMALL))
                        .limit(8)
                        .toList();
                schedule = client.submit(Jobs.longSchedule(200));
                await().atMost(Duration.ofSeconds(60))
                        .until(() -> client.status(schedule).equals("RUNNING"));
                first.kill();
                seen = events.untilOver();
            }
        }
        try (Allot second = new Allot(database)) {
            Client client = second.client();
            assertThat(acknowledged)
                    .allMatch(job -> client.get(job + "?wait=60")
                            .expect(200)
                            .get("status")
                            .asString()
                            .equals("COMPLETED"));
            client.awaitSequence(running, client.latestSequence(running) + 2);
            client.post(running + "/cancel", "").expect(200);
            JsonNode solvedAgain =
                    client.get(schedule + "?wait=100&vectors=false").expect(200);
            assertThat(solvedAgain.get("stopReason").asString()).isEqualTo("CONVERGED");
            assertThat(client.checkedSnapshots(running).subList(0, seen.size())).isEqualTo(Events.snapshots(seen));
        }
    }

    @Test
    void aSearchForDecisionsKeepsItsBestPlanThroughAKill() throws IOException {
        Database database = Database.h2();
        String job;
        JsonNode seen;
        try (AllotProcess first = new AllotProcess(database, NO_EXAMPLE)) {
            job = first.client().submit(Jobs.write(Task.of(Fleets.day(60, 24)).with(Stop.DEFAULT.withTolerance(0))));
            first.client().awaitSequence(job, 1);
            seen = first.client().get(job).expect(200).get("latest");
            first.kill();
        }
        try (Allot second = new Allot(database)) {
            Client client = second.client();
            assertThat(client.get(job + "/snapshots/" + seen.get("sequence")).expect(200))
                    .isEqualTo(seen);
            client.awaitSequence(job, client.latestSequence(job) + 1);
            client.post(job + "/cancel", "").expect(200);
            assertThat(client.items(job + "/snapshots").stream()
                            .map(snapshot -> snapshot.get("cost").asDouble())
                            .toList())
                    .isSortedAccordingTo(Comparator.reverseOrder());
        }
    }

    @Test
    void anotherInstanceFinishesAKilledOnesJobAndItsStream() throws IOException {
        Database database = Database.postgres();
        try (AllotProcess worker = new AllotProcess(database, NO_EXAMPLE);
                Allot second = new Allot(database)) {
            String job = runOn(worker, Jobs.lasting(8));
            Client survivor = second.client();
            List<Events.Event> events;
            try (Events stream = new Events(worker.client(), job)) {
                stream.atLeast(5);
                worker.kill();
                events = stream.untilOver();
            }

            events.addAll(Events.of(
                    survivor.with("Last-Event-ID", events.get(events.size() - 1).id()), job));

            assertThat(done(events).get("stopReason").asString()).isEqualTo("TIME_LIMIT");
            assertThat(done(events).get("warnings").toString()).contains("interrupted");
            assertThat(Events.snapshots(events)).isEqualTo(survivor.checkedSnapshots(job));
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPausedWorkerIsReplacedAndWritesNothingWhenItWakes() throws IOException, InterruptedException {
        Database database = Database.postgres();
        try (AllotProcess paused = new AllotProcess(database, NO_EXAMPLE);
                Allot second = new Allot(database)) {
            String job = runOn(paused, Jobs.endless());
            Client other = second.client();
            other.awaitSequence(job, 3);

            paused.signal("STOP");
            await().atMost(Duration.ofSeconds(60))
                    .until(() ->
                            other.get(job).json().get("warnings").toString().contains("interrupted"));
            paused.signal("CONT");
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> paused.log().contains("Another worker has taken the job over"));
            other.awaitSequence(job, other.latestSequence(job) + 2);

            JsonNode cancelled = paused.client().post(job + "/cancel", "").expect(200);
            assertThat(cancelled.get("status").asString()).isEqualTo("CANCELLED");
            assertThat(other.checkedSnapshots(job)).last().isEqualTo(cancelled.get("latest"));
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void sigtermClosesStreamsAndHandsJobsBack() throws IOException, InterruptedException {
        Database database = Database.h2();
        String job;
        try (AllotProcess first = new AllotProcess(database, NO_EXAMPLE)) {
            job = first.client().submit(Jobs.endless());
            try (Events events = new Events(first.client(), job)) {
                events.atLeast(5);
                first.terminate();
                assertThat(first.exitsWithin(Duration.ofSeconds(60))).isTrue();
                assertThat(first.log()).contains("Graceful shutdown complete").doesNotContain("ERROR");
            }
        }
        try (Allot second = new Allot(database)) {
            Client client = second.client();
            client.awaitSequence(job, client.latestSequence(job) + 2);
            client.checkedSnapshots(job);
            assertThat(client.get(job).json().get("warnings"))
                    .as("no word of an interruption")
                    .isEmpty();
        }
    }

    /** Either instance may take a job, so it is submitted until this one has. */
    private static String runOn(AllotProcess worker, String request) {
        Client client = worker.client();
        for (int tries = 0; tries < 20; tries++) {
            String job = client.submit(request);
            client.awaitSequence(job, 0);
            if (Pattern.compile("\\[job " + job.substring(job.lastIndexOf('/') + 1) + "].*Started")
                    .matcher(worker.log())
                    .find()) {
                return job;
            }
            client.post(job + "/cancel", "").expect(200);
        }
        throw new AssertionError("The process took no job: " + worker.log());
    }
}
