package dev.allot.job.store;

import dev.allot.document.result.JobStatus;
import dev.allot.job.Job;
import dev.allot.job.Progress;
import dev.allot.job.StoredRequest;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.database.Transactions;
import jakarta.persistence.EntityManager;
import jakarta.persistence.TypedQuery;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Reads from the store. No query loads a vector or a request that it does not return. */
@Component
public class JobQueries {
    private static final String JOB_WITH_LATEST =
            "select j, s from JobEntity j left join SnapshotEntity s on s.id.jobId = j.id and s.id.sequence = j.lastSequence where ";
    private static final String SNAPSHOT_RANGE =
            " where s.id.jobId = :id and s.id.sequence between :first and :last order by s.id.sequence";

    /** Keeps a list of ids well within what either database takes in one statement. */
    private static final int IDS_PER_QUERY = 500;

    private final Transactions transactions;

    JobQueries(Transactions transactions) {
        this.transactions = transactions;
    }

    public Optional<Job> find(String owner, UUID id) {
        return jobs(
                        "j.id = :id and j.owner = :owner",
                        query -> query.setParameter("id", id).setParameter("owner", owner))
                .stream()
                .findAny();
    }

    /** Newest first: ids rise with time. */
    public List<Job> list(
            String owner, @Nullable JobStatus status, @Nullable String name, @Nullable UUID before, int limit) {
        String filter = (status == null ? "" : " and j.status = :status")
                + (before == null ? "" : " and j.id < :before")
                + (name == null ? "" : " and locate(lower(:name), lower(j.name)) > 0");
        return jobs("j.owner = :owner" + filter + " order by j.owner, j.id desc", query -> {
            if (status != null) {
                query.setParameter("status", status);
            }
            if (name != null) {
                query.setParameter("name", name);
            }
            if (before != null) {
                query.setParameter("before", before);
            }
            return query.setParameter("owner", owner).setMaxResults(limit);
        });
    }

    private List<Job> jobs(String condition, UnaryOperator<TypedQuery<Object[]>> parameters) {
        return transactions
                .read(store -> parameters
                        .apply(store.createQuery(JOB_WITH_LATEST + condition, Object[].class))
                        .getResultList())
                .stream()
                .map(row -> ((JobEntity) row[0])
                        .toJob(row[1] instanceof SnapshotEntity latest ? latest.toSnapshot() : null))
                .toList();
    }

    public Optional<JobEntity> findRow(UUID id) {
        return transactions.read(store -> Optional.ofNullable(store.find(JobEntity.class, id)));
    }

    public Optional<JobEntity> findByKey(String owner, String idempotencyKey) {
        return transactions
                .read(store -> store.createQuery(
                                "from JobEntity where owner = :owner and idempotencyKey in :keys order by id",
                                JobEntity.class)
                        .setParameter("owner", owner)
                        // Version 1 stored a quoted key with its quotes.
                        .setParameter(
                                "keys",
                                List.of(idempotencyKey, '"' + idempotencyKey.replaceAll("[\"\\\\]", "\\\\$0") + '"'))
                        .getResultList())
                .stream()
                .findAny();
    }

    /** The snapshots with a sequence from first to last. */
    public List<StoredSnapshot> snapshots(UUID id, long first, long last, boolean vectors) {
        return transactions.read(store -> snapshots(store, id, first, last, vectors));
    }

    public static List<StoredSnapshot> snapshots(EntityManager store, UUID id, long first, long last, boolean vectors) {
        String select = vectors
                ? "select s, v from SnapshotEntity s join VectorsEntity v on v.id = s.id"
                : "select s from SnapshotEntity s";
        return store
                .createQuery(select + SNAPSHOT_RANGE, Object[].class)
                .setParameter("id", id)
                .setParameter("first", first)
                .setParameter("last", last)
                .getResultList()
                .stream()
                .map(row -> {
                    StoredSnapshot figures = ((SnapshotEntity) row[0]).toSnapshot();
                    return vectors ? ((VectorsEntity) row[1]).addTo(figures) : figures;
                })
                .toList();
    }

    public Optional<StoredRequest> request(UUID id) {
        return transactions
                .read(store -> Optional.ofNullable(store.find(RequestEntity.class, id)))
                .map(RequestEntity::toRequest);
    }

    /** One entry for each id, also for deleted jobs. */
    Collection<Progress> progress(List<UUID> ids) {
        Map<UUID, Progress> progress = new HashMap<>();
        ids.forEach(id -> progress.put(id, Progress.gone(id)));
        for (int from = 0; from < ids.size(); from += IDS_PER_QUERY) {
            List<UUID> some = ids.subList(from, Math.min(ids.size(), from + IDS_PER_QUERY));
            transactions
                    .read(store -> store.createQuery(
                                    "select id, status, lastSequence, lease, cancelRequested from JobEntity where id in :ids",
                                    Progress.class)
                            .setParameter("ids", some)
                            .getResultList())
                    .forEach(found -> progress.put(found.id(), found));
        }
        return progress.values();
    }

    long count(JobStatus status) {
        return transactions.read(store -> count(store, status));
    }

    static long count(EntityManager store, JobStatus status) {
        return store.createQuery("select count(*) from JobEntity where status = :status", Long.class)
                .setParameter("status", status)
                .getSingleResult();
    }

    public boolean isEmpty() {
        return transactions
                .read(store -> store.createQuery("select id from JobEntity", UUID.class)
                        .setMaxResults(1)
                        .getResultList())
                .isEmpty();
    }

    public List<UUID> endedBefore(Instant time, int limit) {
        return transactions.read(
                store -> store.createQuery("select id from JobEntity where finishedAt < :time", UUID.class)
                        .setParameter("time", time)
                        .setMaxResults(limit)
                        .getResultList());
    }

    /** Whether db-scheduler holds a job that no worker has. Its own API would load the whole queue to tell. */
    public boolean isAnyJobWaiting() {
        return !transactions
                .read(store -> store.createNativeQuery("select 1 from scheduled_tasks where picked = false")
                        .setMaxResults(1)
                        .getResultList())
                .isEmpty();
    }
}
