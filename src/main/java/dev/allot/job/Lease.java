package dev.allot.job;

import java.util.UUID;

/** A worker's right to write to a job. It lapses when another worker claims the job, or the job ends. */
record Lease(UUID jobId, long number) {}
