package dev.allot.job.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.allot.document.request.JobRequest;
import dev.allot.document.result.JobStatus;
import dev.allot.job.Job;
import dev.allot.job.Progress;
import dev.allot.job.StoredRequest;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.Submission;
import dev.allot.job.database.Transactions;
import dev.allot.job.work.Housekeeping;
import dev.allot.job.work.JobQueue;
import dev.allot.problem.Notice;
import dev.allot.solver.Solver;
import dev.allot.solver.StopReason;
import dev.allot.testing.Allot;
import dev.allot.testing.Client;
import dev.allot.testing.Database;
import dev.allot.testing.Jobs;
import jakarta.persistence.EntityManagerFactory;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What the store must do on every database. Jobs are made without a place in the queue, so no worker interferes. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class StorageContract {
    private static final String OWNER = "owner";

    private Allot allot;
    private JobChanges changes;
    private JobQueries queries;

    abstract Database database();

    @BeforeAll
    void start() {
        allot = new Allot(database(), "--allot.attempts=3", "--spring.jpa.hibernate.ddl-auto=validate");
        changes = allot.bean(JobChanges.class);
        queries = allot.bean(JobQueries.class);
    }

    @AfterAll
    void stop() {
        if (allot != null) {
            allot.close();
        }
    }

    private static StoredSnapshot snapshot(long sequence) {
        return new StoredSnapshot(
                sequence,
                10 * sequence,
                1.0 / 3,
                -1e300,
                Double.MIN_VALUE,
                0,
                true,
                0.1,
                0.0,
                new double[] {Math.PI, 9 - Math.PI},
                new double[] {-0.0, 9},
                null,
                null,
                null,
                Map.of("reserves", new double[][] {{1.5, -0.0}, {}}));
    }

    private static Report report(long... sequences) {
        return new Report(
                Arrays.stream(sequences).mapToObj(StorageContract::snapshot).toList(), List.of(), 0, 1.5, false);
    }

    private UUID create(UUID id, Runnable enqueue) {
        JobRequest request = Jobs.read(Jobs.small("'name': 'Łódź \\u0027; drop table job; -- \\n 🔌'"));
        changes.create(
                new JobEntity(id, new Submission(OWNER, request, null, null), null, Instant.EPOCH),
                StoredRequest.of(request),
                snapshot(0),
                enqueue);
        return id;
    }

    private UUID create() {
        return create(UUID.randomUUID(), () -> {});
    }

    private Optional<Claim> take(UUID id) {
        return changes.claim(queries.findRow(id).orElseThrow());
    }

    private Lease claim(UUID id) {
        return take(id).orElseThrow().lease();
    }

    private Job job(UUID id) {
        return queries.find(OWNER, id).orElseThrow();
    }

    private long rows(String table, String column, Object id) {
        return allot.bean(Transactions.class)
                .read(store -> ((Number)
                                store.createNativeQuery("select count(*) from " + table + " where " + column + " = ?1")
                                        .setParameter(1, id)
                                        .getSingleResult())
                        .longValue());
    }

    @Test
    void numbersAndTextComeBackExactly() {
        UUID id = create();
        assertThat(queries.snapshots(id, 0, 0, true))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(snapshot(0));
        assertThat(job(id).name())
                .isEqualTo("Łódź '; drop table job; -- \n 🔌")
                .isEqualTo(queries.request(id).orElseThrow().read().name());
    }

    @Test
    void aJobMayWaitForItsFirstSnapshotAndItsPlanComesBackExactly() {
        UUID id = UUID.randomUUID();
        JobRequest request =
                Jobs.read(Jobs.example("line-limits.json").replace("\"grid\"", "\"totals\": [100, 300], \"grid\""));
        changes.create(
                new JobEntity(id, new Submission(OWNER, request, null, null), null, Instant.EPOCH),
                StoredRequest.of(request),
                null,
                () -> {});
        Claim taken = take(id).orElseThrow();
        assertThat(taken.latest()).isNull();
        changes.record(taken.lease(), new Report(List.of(), List.of(), 7, 1, false));
        assertThat(job(id).latest()).isNull();
        assertThat(job(id).iteration()).isEqualTo(7);

        StoredSnapshot found = StoredSnapshot.of(
                0, Solver.solve(request.task()).last(), request.task().model());
        changes.record(taken.lease(), new Report(List.of(found), List.of(), 9, 1, false));
        assertThat(found.plan().tolls()).isNotEmpty();
        assertThat(queries.snapshots(id, 0, 0, true))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(found);
    }

    @Test
    void aJobItsFirstSnapshotAndItsPlaceInTheQueueAreOneTransaction() {
        UUID id = UUID.randomUUID();
        assertThatThrownBy(() -> create(id, () -> {
                    allot.bean(JobQueue.class).add(id);
                    throw new IllegalStateException("after queueing");
                }))
                .hasMessage("after queueing");
        assertThat(List.of(
                        rows("job", "id", id),
                        rows("snapshot", "job_id", id),
                        rows("scheduled_tasks", "task_instance", id.toString())))
                .containsOnly(0L);
    }

    @Test
    void aWorkerCannotWriteAfterAnotherTookOver() {
        UUID id = create();
        Lease old = claim(id);
        assertThat(changes.record(old, report(1))).isTrue();
        Claim taken = take(id).orElseThrow();

        assertThat(List.of(
                        changes.record(old, report(2)),
                        changes.handBack(old, report(), new byte[1]),
                        changes.finish(old, report(), StopReason.CONVERGED, List.of())))
                .containsOnly(false);
        assertThat(taken.latest().sequence()).isEqualTo(1);
        assertThat(changes.finish(
                        taken.lease(),
                        report(2),
                        StopReason.TIME_LIMIT,
                        List.of(Notice.Code.DIVERGED.of("late", List.of("a", "\0ż")))))
                .isTrue();
        assertThat(job(id).status()).isEqualTo(JobStatus.COMPLETED);
        assertThat(job(id).notices()).hasSize(2).endsWith(Notice.Code.DIVERGED.of("late", List.of("a", "\0ż")));
        assertThat(take(id)).isEmpty();
    }

    @Test
    void aRepeatedWriteLeavesNoRepeat() {
        UUID id = create();
        Lease lease = claim(id);
        changes.record(lease, report(1, 2));
        changes.record(lease, report(1, 2));
        changes.record(lease, report(3));
        assertThat(queries.snapshots(id, 0, 9, false))
                .extracting(StoredSnapshot::sequence)
                .containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void aPausedStateIsGoodUntilTheNextSnapshot() {
        UUID id = create();
        changes.handBack(claim(id), report(1), new byte[] {7});
        assertThat(job(id).status()).isEqualTo(JobStatus.QUEUED);
        Claim resumed = take(id).orElseThrow();
        assertThat(resumed.pausedState()).containsExactly(7);
        assertThat(resumed.seconds()).isEqualTo(1.5);
        changes.record(resumed.lease(), report(2));
        assertThat(take(id).orElseThrow().pausedState()).isNull();
        changes.cancel(id, true);
        assertThat(rows("paused_run", "job_id", id)).isZero();
    }

    @Test
    void aJobThatKeepsKillingItsWorkerFailsUnlessItRanSteadily() {
        UUID id = create();
        claim(id);
        changes.record(claim(id), new Report(List.of(), List.of(), 0, 40, true));
        claim(id);
        claim(id);
        assertThat(take(id)).isEmpty();
        assertThat(job(id).stopReason()).isEqualTo(StopReason.ERROR);
        assertThat(job(id).notices().toString()).contains("died 3 times");
    }

    @Test
    void aCancelledRunningJobMayStillStoreItsBest() {
        UUID id = create();
        Lease lease = claim(id);
        changes.cancel(id, false);
        assertThat(queries.progress(List.of(id))).singleElement().matches(Progress::cancelRequested);
        assertThat(changes.finish(lease, report(1), StopReason.CANCELLED, List.of()))
                .isTrue();
        assertThat(job(id).latest().sequence()).isEqualTo(1);
    }

    @Test
    void deletingLeavesNoRowAndStopsTheWorker() {
        UUID id = create();
        changes.handBack(claim(id), report(1), new byte[1]);
        Lease lease = claim(id);
        changes.delete(List.of(id));
        assertThat(changes.record(lease, report(2))).isFalse();
        assertThat(Stream.of("snapshot", "snapshot_vectors", "job_request", "paused_run")
                        .map(table -> rows(table, "job_id", id)))
                .containsOnly(0L);
    }

    @Test
    void retentionDeletesOnlyJobsThatEndedLongEnoughAgo() {
        UUID ended = create();
        UUID waiting = create();
        changes.cancel(ended, false);
        Instant end = job(ended).finishedAt();
        allot.bean(Housekeeping.class).deleteEndedBefore(end);
        assertThat(queries.find(OWNER, ended)).isPresent();
        allot.bean(Housekeeping.class).deleteEndedBefore(end.plusMillis(1));
        assertThat(queries.find(OWNER, ended)).isEmpty();
        assertThat(queries.find(OWNER, waiting)).isPresent();
    }

    @Test
    void listingAndPollingLoadNoVectorsOrRequests() {
        Client client = allot.client();
        List<String> made = Stream.generate(() -> Client.path(client.solve(Jobs.SMALL)))
                .limit(3)
                .toList();
        Statistics loads = allot.bean(EntityManagerFactory.class)
                .unwrap(SessionFactory.class)
                .getStatistics();
        loads.setStatisticsEnabled(true);

        assertThat(client.items(Client.JOBS + "?limit=2").stream().map(Client::path))
                .containsExactly(made.get(2), made.get(1), made.get(0));
        Stream.of("", "/snapshots", "/events").forEach(part -> client.get(made.get(0) + part + "?vectors=false"));
        client.get(made.get(0));

        assertThat(loads.getEntityStatistics(VectorsEntity.class.getName()).getLoadCount())
                .isEqualTo(1);
        assertThat(loads.getEntityStatistics(RequestEntity.class.getName()).getLoadCount())
                .isZero();
    }
}
