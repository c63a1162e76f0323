package dev.allot.api;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.api.http.Callers;
import dev.allot.api.http.Imports;
import dev.allot.api.http.MemoryLease;
import dev.allot.api.view.MeshAnswer;
import dev.allot.api.view.SiteView;
import dev.allot.document.request.SiteRequest;
import dev.allot.job.JobException;
import dev.allot.problem.Notice;
import dev.allot.site.SiteService;
import dev.allot.site.store.SiteSnapshot;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** This instance as a site of a mesh. The site belongs to every key alike. */
@RestController
@RequestMapping(path = "/api/v1", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Mesh")
class SiteRoutes {
    private static final int LARGEST_PAGE = 1000;
    private static final long PAGE_BYTES = 2 << 20;

    /** A demand that ticks miss by less, relatively, is not worth a warning. */
    private static final double DEMAND_ROUNDING = 1e-7;

    private final SiteService site;
    private final Imports imports;

    SiteRoutes(SiteService site, Imports imports) {
        this.site = site;
        this.imports = imports;
    }

    @PutMapping("/site")
    @Operation(
            summary = "Set this site's agents and demand",
            description =
                    "A plain job, or any file that the import reads, as the raw body or the part 'file' of a form. total is the site's own demand, which need not be within its range.")
    SiteView putSite(HttpServletRequest request) throws IOException, ServletException {
        site.requireOn();
        Callers.require(
                request.getParameter("dryRun") == null, "dryRun is for " + Callers.JOBS + "/import; remove it.");
        SiteRequest read = imports.readSite(request);
        SiteSnapshot stored = site.change(read.job());
        List<Notice> notices = new ArrayList<>(read.notices());
        double demand = stored.setPoints().demand();
        if (Math.abs(demand - read.job().total())
                > DEMAND_ROUNDING * Math.abs(read.job().total())) {
            notices.add(Notice.Code.DEMAND_ROUNDED.of(
                    "The demand of " + show(read.job().total()) + " counts as " + show(demand)
                            + ", a whole number of ticks (allot.site.tick)."));
        }
        return SiteView.of(stored, site.state(), notices, read.reading());
    }

    @GetMapping("/site")
    @Operation(summary = "Get the set-points to apply at this site")
    SiteView getSite() {
        SiteService.State state = site.state();
        return SiteView.of(state.latest(), state, null, null);
    }

    @GetMapping("/site/snapshots")
    @Operation(summary = "List this site's stored set-points, oldest first")
    SiteView.Page listSiteSnapshots(
            @Parameter(description = "The first sequence to return") @RequestParam(defaultValue = "0") long from,
            @Parameter(description = "At most 1000; a page of many agents holds fewer")
                    @RequestParam(defaultValue = "100")
                    int limit,
            @Parameter(description = Callers.AGENTS) @RequestParam(defaultValue = "true") boolean vectors,
            HttpServletRequest request) {
        Callers.require(from >= 0, "from is " + from + "; it must be 0 or more.");
        List<SiteSnapshot> items = site.history(
                from, Callers.pageSize(limit, LARGEST_PAGE), PAGE_BYTES, vectors, MemoryLease.of(request)::reserve);
        long following = items.isEmpty() ? from : items.get(items.size() - 1).sequence() + 1;
        return new SiteView.Page(
                items.stream().map(SiteView::of).toList(),
                following > site.latest().sequence()
                        ? null
                        : request.getContextPath() + Callers.SITE + "/snapshots?from=" + following + "&limit=" + limit
                                + (vectors ? "" : "&vectors=false"));
    }

    @GetMapping("/mesh")
    @Operation(summary = "Get the whole mesh, as this site sees it")
    MeshAnswer getMesh() {
        return MeshAnswer.of(site.state().view());
    }

    @DeleteMapping("/mesh/sites/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(
            summary = "Remove an unreachable site for good",
            description =
                    "Its demand leaves the mesh, and all trades with it are undone. If it comes back, it starts afresh.")
    void removeSite(@PathVariable String name) {
        switch (site.remove(name)) {
            case DONE -> {}
            case UNKNOWN ->
                throw JobException.notFound("There is no site " + quote(name) + "; GET /api/v1/mesh lists them.");
            case REACHABLE ->
                throw new ResponseStatusException(
                        HttpStatus.CONFLICT,
                        "The site " + quote(name)
                                + " is not known to be unreachable. Stop it, and ask another site of the mesh to remove it once that shows it as unreachable.");
        }
    }
}
