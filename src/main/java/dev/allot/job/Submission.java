package dev.allot.job;

import dev.allot.document.request.JobRequest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A job as a client hands it in.
 *
 * @param owner the name of the client's key
 */
public record Submission(
        String owner,
        JobRequest request,
        @Nullable String idempotencyKey,
        @Nullable UUID parentId) {}
