package dev.allot.job.store;

import dev.allot.job.StoredSnapshot;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.util.Map;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A snapshot's figures. Its vectors are in {@link VectorsEntity}: H2 reads a whole row whichever columns are asked. */
@Entity
@Immutable
@Table(name = "snapshot")
class SnapshotEntity {
    @EmbeddedId
    private SnapshotKey id;

    private long iteration;
    private double cost;
    private double lowerBound;
    private double price;
    private double gap;
    private boolean polished;
    private @Nullable Double residual;
    private @Nullable Double boundViolation;

    protected SnapshotEntity() {}

    SnapshotEntity(UUID jobId, StoredSnapshot snapshot) {
        id = new SnapshotKey(jobId, snapshot.sequence());
        iteration = snapshot.iteration();
        cost = snapshot.cost();
        lowerBound = snapshot.lowerBound();
        price = snapshot.price();
        gap = snapshot.gap();
        polished = snapshot.polished();
        residual = snapshot.residual();
        boundViolation = snapshot.boundViolation();
    }

    StoredSnapshot toSnapshot() {
        return new StoredSnapshot(
                id.sequence(),
                iteration,
                cost,
                lowerBound,
                price,
                gap,
                polished,
                residual,
                boundViolation,
                null,
                null,
                null,
                null,
                null,
                Map.of());
    }
}
