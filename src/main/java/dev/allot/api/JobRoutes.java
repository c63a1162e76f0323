package dev.allot.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.api.http.Callers;
import dev.allot.api.http.JobAnswers;
import dev.allot.api.http.MemoryLease;
import dev.allot.api.view.JobPage;
import dev.allot.api.view.JobView;
import dev.allot.document.result.JobStatus;
import dev.allot.job.Job;
import dev.allot.job.service.JobService;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.UriComponentsBuilder;

/** Finding, cancelling and deleting jobs. */
@RestController
@RequestMapping(Callers.JOBS)
@Tag(name = "Jobs")
class JobRoutes {
    private static final int LARGEST_PAGE = 500;

    private final JobService jobs;
    private final JobAnswers answers;

    JobRoutes(JobService jobs, JobAnswers answers) {
        this.jobs = jobs;
        this.answers = answers;
    }

    @GetMapping(produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "List your jobs, newest first, without vectors")
    JobPage listJobs(
            @RequestParam(required = false) @Nullable JobStatus status,
            @Parameter(description = "Only jobs older than this one") @RequestParam(required = false) @Nullable
                    UUID before,
            @Parameter(description = "At most 500") @RequestParam(defaultValue = "50") int limit,
            @Parameter(description = "Only jobs whose name holds this text, in any case")
                    @RequestParam(required = false)
                    @Nullable
                    String name,
            HttpServletRequest request) {
        Callers.require(name == null || name.indexOf('\0') < 0, "name holds a NUL, which no job's name does.");
        String wanted = name == null || name.isEmpty() ? null : name;
        int size = Callers.pageSize(limit, LARGEST_PAGE);
        List<Job> found = jobs.list(Callers.owner(request), status, wanted, before, size + 1);
        String next = found.size() <= size
                ? null
                : UriComponentsBuilder.fromPath(request.getContextPath() + Callers.JOBS)
                                .queryParamIfPresent("status", Optional.ofNullable(status))
                                .queryParam("before", found.get(size - 1).id())
                                .queryParam("limit", size)
                                .toUriString()
                        + (wanted == null ? "" : "&name=" + URLEncoder.encode(wanted, UTF_8));
        return new JobPage(
                found.stream().limit(size).map(JobView::withoutVectors).toList(), next);
    }

    @GetMapping(path = "/{id}", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "Get a job with its latest snapshot")
    CompletableFuture<JobView> getJob(
            @PathVariable String id,
            @Parameter(description = Callers.WAIT) @RequestParam(required = false) @Nullable Double wait,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            HttpServletRequest request) {
        return answers.after(Callers.waitTime(wait), Callers.job(jobs, request, id), vectors, request);
    }

    @PostMapping(path = "/{id}/cancel", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "Stop a job; it keeps its best allocation")
    JobView cancelJob(
            @PathVariable String id,
            @Parameter(description = Callers.VECTORS) @RequestParam(defaultValue = "true") boolean vectors,
            HttpServletRequest request) {
        jobs.cancel(Callers.job(jobs, request, id));
        return answers.view(Callers.job(jobs, request, id), vectors, MemoryLease.of(request));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Stop a job and remove it with its snapshots")
    void deleteJob(@PathVariable String id, HttpServletRequest request) {
        jobs.delete(Callers.job(jobs, request, id));
    }
}
