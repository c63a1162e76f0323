package dev.allot.job;

import jakarta.persistence.Embeddable;
import java.util.UUID;

/** Names one snapshot of one job. */
@Embeddable
record SnapshotKey(UUID jobId, long sequence) {}
