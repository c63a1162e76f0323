package dev.allot.api;

import static dev.allot.problem.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.api.http.Callers;
import dev.allot.api.http.MemoryLease;
import dev.allot.api.openapi.RequestSchemas;
import dev.allot.api.view.SnapshotPage;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.result.Outline;
import dev.allot.document.result.ResultCsv;
import dev.allot.document.result.ResultTable;
import dev.allot.document.result.ResultView;
import dev.allot.job.Job;
import dev.allot.job.JobException;
import dev.allot.job.StoredSnapshot;
import dev.allot.job.service.JobService;
import dev.allot.problem.Model;
import dev.allot.solver.Snapshot;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.accept.HeaderContentNegotiationStrategy;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.server.ResponseStatusException;

/** What a job has produced, and what it was asked. */
@RestController
@RequestMapping(Callers.JOBS + "/{id}")
@Tag(name = "Results")
class ResultRoutes {
    private static final int LARGEST_PAGE = 1000;

    /** A page ends early when its vectors reach this size. */
    private static final long PAGE_BYTES = 2 << 20;

    private static final MediaType CSV = new MediaType("text", "csv", UTF_8);

    private static final List<String> TABLES = ConstraintFormats.tables();

    private final JobService jobs;

    ResultRoutes(JobService jobs) {
        this.jobs = jobs;
    }

    @GetMapping(path = "/snapshots", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "List a job's snapshots, oldest first")
    SnapshotPage listSnapshots(
            @PathVariable String id,
            @Parameter(description = "The first sequence to return") @RequestParam(defaultValue = "0") long from,
            @Parameter(description = "At most 1000; a page of large vectors holds fewer")
                    @RequestParam(defaultValue = "100")
                    int limit,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            HttpServletRequest request) {
        Callers.require(from >= 0, "from is " + from + "; it must be 0 or more.");
        Job job = Callers.job(jobs, request, id);
        int size = Callers.pageSize(limit, vectors ? job.snapshotsWithin(PAGE_BYTES, LARGEST_PAGE) : LARGEST_PAGE);
        List<StoredSnapshot> items = read(job, from, size, vectors, request);
        long following = from + items.size();
        String next = following > job.lastSequence()
                ? null
                : request.getContextPath() + Callers.JOBS + "/" + job.id() + "/snapshots?from=" + following + "&limit="
                        + limit + (vectors ? "" : "&vectors=false");
        return new SnapshotPage(items, next);
    }

    @GetMapping(path = "/snapshots/{sequence}", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "Get one snapshot")
    StoredSnapshot getSnapshot(
            @PathVariable String id,
            @Parameter(example = "0") @PathVariable long sequence,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            HttpServletRequest request) {
        Job job = Callers.job(jobs, request, id);
        if (sequence < 0 || sequence > job.lastSequence()) {
            throw JobException.notFound("There is no snapshot " + sequence
                    + (job.latest() == null
                            ? "; this job has none."
                            : "; this job has 0 to " + job.lastSequence() + "."));
        }
        return read(job, sequence, 1, vectors, request).get(0);
    }

    private List<StoredSnapshot> read(Job job, long first, int count, boolean vectors, HttpServletRequest request) {
        MemoryLease.of(request).reserveVectors(job, vectors ? Math.min(count, job.lastSequence() + 1) : 0);
        return jobs.snapshots(job, first, count, vectors);
    }

    @GetMapping("/result")
    @Operation(summary = "Get the latest allocation agent by agent, as JSON or CSV")
    @ApiResponse(
            responseCode = "200",
            description = "The best allocation so far, also while the job runs",
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = ResultView.class)),
                @Content(mediaType = "text/csv", schema = @Schema(implementation = String.class))
            })
    @Nullable
    ResponseEntity<ResultView> getResult(
            @PathVariable String id,
            @Parameter(description = "Overrides the Accept header", schema = @Schema(allowableValues = {"json", "csv"}))
                    @RequestParam(required = false)
                    @Nullable
                    String format,
            @Parameter(
                            description = "The table to give as CSV; agents if missing",
                            schema =
                                    @Schema(
                                            allowableValues = {
                                                "agents",
                                                "buses",
                                                "lines",
                                                "links",
                                                "outages",
                                                "emergency"
                                            }))
                    @RequestParam(required = false)
                    @Nullable
                    String table,
            @Parameter(
                            description =
                                    "Gives only this column of the table, such as schedule, prices or flows, as CSV with a row for each period")
                    @RequestParam(required = false)
                    @Nullable
                    String series,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, HttpMediaTypeNotAcceptableException {
        Callers.require(
                format == null || Set.of("json", "csv").contains(format),
                "format is " + quote(String.valueOf(format)) + "; it must be json or csv.");
        Callers.require(
                table == null || (TABLES.contains(table) && !"json".equals(format)),
                "table is " + quote(String.valueOf(table)) + "; it must be one of " + String.join(", ", TABLES)
                        + ", and is for CSV.");
        Callers.require(series == null || !"json".equals(format), "series is for CSV; remove it, or the format.");
        boolean csv = format == null ? table != null || series != null || prefersCsv(request) : format.equals("csv");
        Job job = Callers.job(jobs, request, id);
        MemoryLease.of(request).reserve(job.readBytes());
        Snapshot latest = jobs.latest(job).orElseThrow(() -> noSafePoint(job)).toSnapshot();
        Model model = jobs.request(job).read().task().model();
        LongConsumer memory = MemoryLease.of(request)::reserve;
        if (!csv) {
            return ResponseEntity.ok()
                    .contentType(MediaType.APPLICATION_JSON)
                    .body(ResultView.of(
                            new ResultView.Origin(job.id(), job.status(), job.stopReason(), job.method()),
                            model,
                            latest,
                            memory));
        }
        ResultTable whole = ResultTable.of(model, latest, memory);
        Optional<ResultTable> rows = whole.table(Objects.requireNonNullElse(table, "agents"));
        Callers.require(
                rows.isPresent(), "This job has no table of " + table + ", which needs a constraint such as a grid.");
        List<String> known = series == null ? List.of() : ResultCsv.seriesOf(rows.orElseThrow());
        Callers.require(
                series == null || known.contains(series),
                "series is " + quote(String.valueOf(series)) + "; this table has " + String.join(", ", known) + ".");
        response.setContentType(CSV.toString());
        response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"allot-" + job.id() + ".csv\"");
        if (series == null) {
            ResultCsv.write(rows.orElseThrow(), response.getOutputStream());
        } else {
            ResultCsv.writeByPeriod(rows.orElseThrow(), series, whole.value("times"), response.getOutputStream());
        }
        return null;
    }

    @GetMapping(path = "/outline", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "Get the kind of the job's agents, their bounds in the first period, and their supply curve")
    Outline getOutline(@PathVariable String id, HttpServletRequest request) {
        Job job = Callers.job(jobs, request, id);
        MemoryLease.of(request).reserve(job.readBytes());
        return Outline.of(jobs.request(job).read().task().model());
    }

    private static ResponseStatusException noSafePoint(Job job) {
        return new ResponseStatusException(
                HttpStatus.CONFLICT,
                job.status().hasEnded()
                        ? "This job ended without a safe point; its warnings say why."
                        : "This job has not found a safe point yet; wait for it.");
    }

    private static boolean prefersCsv(HttpServletRequest request) throws HttpMediaTypeNotAcceptableException {
        return new HeaderContentNegotiationStrategy()
                .resolveMediaTypes(new ServletWebRequest(request)).stream()
                        .filter(type -> type.includes(MediaType.APPLICATION_JSON) || type.includes(CSV))
                        .findFirst()
                        .map(type -> !type.includes(MediaType.APPLICATION_JSON))
                        .orElseThrow(() ->
                                new HttpMediaTypeNotAcceptableException(List.of(MediaType.APPLICATION_JSON, CSV)));
    }

    @GetMapping("/request")
    @Operation(summary = "Get the job as JSON that can be posted again")
    @ApiResponse(
            responseCode = "200",
            description = "The job as it was understood",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            schema = @Schema(implementation = RequestSchemas.JobRequest.class)))
    void getRequest(@PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Job job = Callers.job(jobs, request, id);
        // It stays packed, which takes well under a third of what reading it would.
        MemoryLease.of(request).reserve(job.readBytes() / 3);
        try (InputStream json = jobs.request(job).json()) {
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            json.transferTo(response.getOutputStream());
        }
    }
}
