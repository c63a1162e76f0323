package dev.allot.api.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.allot.document.result.JobStatus;
import dev.allot.document.result.NoticeView;
import dev.allot.document.result.ReadingView;
import dev.allot.job.Job;
import dev.allot.job.StoredSnapshot;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.solver.StopReason;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A job as clients see it. */
@Schema(name = "Job")
public record JobView(
        UUID id,
        @Nullable String name,

        @Schema(description = "The job that this one was redispatched from") @Nullable
        UUID parentId,

        JobStatus status,
        @Nullable StopReason stopReason,

        @ArraySchema(arraySchema = @Schema(description = "What was skipped, mended or assumed, and advice"))
        List<String> warnings,

        @ArraySchema(arraySchema = @Schema(description = "The warnings again, for programs"))
        List<NoticeView> notices,

        String method,
        int agentCount,
        double total,

        @Schema(description = "What the shares add up to: the total, unless totalMode is up-to")
        double placed,

        @Schema(description = "total - placed") double leftOver,
        double tolerance,
        Instant createdAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,

        @Schema(description = "Time spent solving, without time in the queue")
        double solveSeconds,

        @Schema(description = "The iterations made so far") long iteration,

        @Schema(description = "Null until a job of method interior-point has found a safe point") @Nullable
        StoredSnapshot latest,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(description = "In the answer to an import: how the file was read")
        @Nullable
        ReadingView reading) {
    public JobView with(ReadingView read) {
        return new JobView(
                id,
                name,
                parentId,
                status,
                stopReason,
                warnings,
                notices,
                method,
                agentCount,
                total,
                placed,
                leftOver,
                tolerance,
                createdAt,
                startedAt,
                finishedAt,
                solveSeconds,
                iteration,
                latest,
                read);
    }

    public static JobView withoutVectors(Job job) {
        StoredSnapshot latest = job.latest();
        return of(job, latest == null ? null : latest.withoutVectors());
    }

    public static JobView of(Job job, @Nullable StoredSnapshot latest) {
        return new JobView(
                job.id(),
                job.name(),
                job.parentId(),
                job.status(),
                job.stopReason(),
                Notice.texts(job.notices()),
                job.notices().stream().map(NoticeView::of).toList(),
                Text.label(job.method()),
                job.agentCount(),
                job.total(),
                job.placed(),
                job.leftOver(),
                job.tolerance(),
                job.createdAt(),
                job.startedAt(),
                job.finishedAt(),
                job.solveSeconds(),
                job.iteration(),
                latest,
                null);
    }
}
