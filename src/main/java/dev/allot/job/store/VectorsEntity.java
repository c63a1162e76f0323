package dev.allot.job.store;

import dev.allot.dispatch.Plan;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.database.PackedDoubles;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** One snapshot's vectors, as packed little-endian doubles. */
@Entity
@Immutable
@Table(name = "snapshot_vectors")
class VectorsEntity {
    @SuppressWarnings("UnusedVariable") // Queries read it.
    @EmbeddedId
    private SnapshotKey id;

    private byte[] allocation;
    private byte @Nullable [] state;
    private byte @Nullable [] plan;
    private byte @Nullable [] arrays;

    /** Whether clients are shown the plan's periods. */
    private boolean isSchedule;

    protected VectorsEntity() {}

    VectorsEntity(UUID jobId, StoredSnapshot snapshot) {
        id = new SnapshotKey(jobId, snapshot.sequence());
        allocation = PackedDoubles.pack(Objects.requireNonNull(snapshot.allocation()));
        double[] rawState = snapshot.state();
        state = rawState == null ? null : PackedDoubles.pack(rawState);
        Plan whole = snapshot.plan();
        plan = whole == null ? null : StoredPlan.pack(whole);
        arrays = snapshot.arrays().isEmpty() ? null : StoredArrays.pack(snapshot.arrays());
        isSchedule = snapshot.schedule() != null;
    }

    StoredSnapshot addTo(StoredSnapshot figures) {
        return figures.withVectors(
                PackedDoubles.unpack(allocation),
                state == null ? null : PackedDoubles.unpack(state),
                plan == null ? null : StoredPlan.unpack(plan),
                arrays == null ? Map.of() : StoredArrays.unpack(arrays),
                isSchedule);
    }
}
