package dev.allot.api;

import dev.allot.api.http.Bodies;
import dev.allot.api.http.Callers;
import dev.allot.api.http.Imports;
import dev.allot.api.http.JobAnswers;
import dev.allot.api.http.MemoryLease;
import dev.allot.api.openapi.RequestSchemas;
import dev.allot.api.view.JobView;
import dev.allot.document.Redispatch;
import dev.allot.document.field.Footprint;
import dev.allot.document.json.JobReader;
import dev.allot.document.request.JobRequest;
import dev.allot.document.result.Preview;
import dev.allot.document.result.ReadingView;
import dev.allot.job.Job;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.Submission;
import dev.allot.job.service.JobService;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The three ways to make a job. Bodies are read as streams, whatever type they claim. */
@RestController
@RequestMapping(path = Callers.JOBS, produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Jobs")
@ApiResponse(
        responseCode = "202",
        description = "Stored; but for method interior-point, latest already holds a usable allocation")
@ApiResponse(responseCode = "200", description = "The job ended within the wait")
class SubmissionRoutes {
    private static final String KEY_HEADER = "Idempotency-Key";
    private static final String KEY = "A retry with the same key and job returns the first job";
    private static final int LONGEST_KEY = 255;

    private final JobService jobs;
    private final JobAnswers answers;
    private final Bodies bodies;
    private final Imports imports;

    SubmissionRoutes(JobService jobs, JobAnswers answers, Bodies bodies, Imports imports) {
        this.jobs = jobs;
        this.answers = answers;
        this.bodies = bodies;
        this.imports = imports;
    }

    @PostMapping
    @Operation(summary = "Submit a job")
    @RequestBody(
            required = true,
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            schema = @Schema(implementation = RequestSchemas.JobRequest.class)))
    CompletableFuture<ResponseEntity<JobView>> submitJob(
            @Parameter(description = Callers.WAIT, example = "10") @RequestParam(required = false) @Nullable
                    Double wait,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            @Parameter(description = KEY) @RequestHeader(name = KEY_HEADER, required = false) @Nullable String key,
            HttpServletRequest request)
            throws IOException, ServletException {
        Callers.require(
                request.getParameter("dryRun") == null,
                "dryRun is for " + Callers.JOBS + "/import, which takes JSON too.");
        Callers.require(
                bodies.tables(request).isEmpty(),
                "The parts totals and availability are for " + Callers.JOBS + "/import; send the form there.");
        return submit(wait, vectors, key, null, request, JobReader.read(bodies.open(request), imports.limits(request)));
    }

    @PostMapping("/import")
    @Operation(
            summary = "Submit a grid case, a table, a cluster listing or a JSON file",
            description =
                    "The file is the raw body or the part 'file' of a form; its format is read from its content. The parts totals and availability make it a schedule. With dryRun=true it answers as /import/preview does.")
    CompletableFuture<ResponseEntity<JobView>> importJob(
            @Parameter(hidden = true) @RequestParam(required = false) @Nullable Boolean dryRun,
            @Parameter(description = Callers.WAIT, example = "10") @RequestParam(required = false) @Nullable
                    Double wait,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            @Parameter(description = KEY) @RequestHeader(name = KEY_HEADER, required = false) @Nullable String key,
            HttpServletRequest request)
            throws IOException, ServletException {
        Callers.require(dryRun == null || !dryRun, "Write dryRun=true, in lower case.");
        JobRequest read = imports.read(request);
        ReadingView reading = ReadingView.of(read.reading());
        return submit(wait, vectors, key, null, request, read)
                .thenApply(answer -> ResponseEntity.status(answer.getStatusCode())
                        .headers(answer.getHeaders())
                        .body(Objects.requireNonNull(answer.getBody()).with(reading)));
    }

    @Hidden
    @PostMapping(path = "/import", params = "dryRun=true")
    Preview dryRun(HttpServletRequest request) throws IOException, ServletException {
        return previewImport(request);
    }

    @PostMapping("/import/preview")
    @Operation(summary = "See how a file is read and the job that it would make, storing nothing")
    Preview previewImport(HttpServletRequest request) throws IOException, ServletException {
        JobRequest read = imports.read(request);
        MemoryLease.of(request).reserve(Footprint.toRead(read.task()));
        return Preview.of(read);
    }

    @PostMapping("/{id}/redispatch")
    @Operation(summary = "Make a new job from this one's allocation and price, with some changes")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            schema = @Schema(implementation = RequestSchemas.JobChanges.class)))
    CompletableFuture<ResponseEntity<JobView>> redispatchJob(
            @PathVariable String id,
            @Parameter(description = Callers.WAIT, example = "10") @RequestParam(required = false) @Nullable
                    Double wait,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            @Parameter(description = KEY) @RequestHeader(name = KEY_HEADER, required = false) @Nullable String key,
            HttpServletRequest request)
            throws IOException, ServletException {
        Job parent = Callers.job(jobs, request, id);
        MemoryLease.of(request).reserve(parent.readBytes());
        MemoryLease.of(request).reserveVectors(parent, 3);
        return submit(
                wait,
                vectors,
                key,
                parent.id(),
                request,
                Redispatch.apply(
                        jobs.request(parent).read(),
                        jobs.latest(parent).map(StoredSnapshot::toSnapshot).orElse(null),
                        bodies.open(request),
                        imports.limits(request)));
    }

    private CompletableFuture<ResponseEntity<JobView>> submit(
            @Nullable Double wait,
            boolean vectors,
            @Nullable String header,
            @Nullable UUID parent,
            HttpServletRequest request,
            JobRequest read) {
        Duration waitTime = Callers.waitTime(wait);
        String key = header == null ? null : unquoted(header);
        Callers.require(
                key == null || (!key.isBlank() && key.length() <= LONGEST_KEY),
                KEY_HEADER + " must have 1 to " + LONGEST_KEY + " characters.");

        Job job = jobs.submit(new Submission(Callers.owner(request), read, key, parent));
        return answers.accepted(waitTime, job, vectors, request);
    }

    /** The header's standard has the key in quotes (RFC 8941), and many clients leave them out. */
    private static String unquoted(String key) {
        return key.length() >= 2 && key.startsWith("\"") && key.endsWith("\"")
                ? key.substring(1, key.length() - 1).replaceAll("\\\\([\"\\\\])", "$1")
                : key;
    }
}
