package dev.allot.job;

import java.util.List;

/**
 * What a worker has done since it last wrote.
 *
 * @param seconds of solving, over the job's whole life
 * @param steady whether this worker has run the job long enough to clear it of earlier crashes
 */
record Report(List<StoredSnapshot> snapshots, List<String> warnings, double seconds, boolean steady) {}
