package dev.allot.api.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.LazyList;
import dev.allot.document.result.NoticeView;
import dev.allot.document.result.ReadingView;
import dev.allot.mesh.MeshNotice;
import dev.allot.mesh.SetPoints;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.site.SiteService;
import dev.allot.site.store.SiteSnapshot;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A site's set-points as clients see them. */
@Schema(name = "Site", description = "A site's set-points at one time. They are always safe to apply.")
public record SiteView(
        String name,

        @Schema(description = "Rises by one with each change")
        long sequence,

        Instant createdAt,
        double demand,

        @Schema(description = "What its agents' set-points add up to")
        double share,

        @Schema(description = "What it answers for beyond its range, until others take it; negative if it is below")
        double unplaced,

        @Schema(description = "The marginal cost of its last unit; null if all its agents are fixed") @Nullable
        Double price,

        double cost,

        @Schema(description = "The mesh's gap when these were stored; null if anything was incoming or unplaced")
        @Nullable
        Double gap,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(description = "What it has given and not yet seen taken, just now; not in its history")
        @Nullable
        Double inFlight,

        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<SetPoint> agents,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "The texts of the notices about the job in the answer to PUT, and of the notice that the site stays out"))
        @Nullable
        List<String> warnings,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "The warnings, and the mesh's notices such as cut-off; not in its history"))
        @Nullable
        List<NoticeView> notices,

        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ReadingView reading) {
    /** One agent's. */
    public record SetPoint(String id, double allocation) {}

    /** One page of a site's history. */
    @Schema(name = "SitePage")
    public record Page(
            List<SiteView> items,

            @Schema(description = "The next page's URL") @Nullable
            String next) {}

    public static SiteView of(SiteSnapshot snapshot) {
        return of(snapshot, null, null, null, null);
    }

    /** The present set-points. {@code ofJob} and {@code reading} are for the answer to a new job. */
    public static SiteView of(
            SiteSnapshot snapshot, SiteService.State state, @Nullable List<Notice> ofJob, @Nullable Reading reading) {
        List<NoticeView> notices = new ArrayList<>(Objects.requireNonNullElse(ofJob, List.<Notice>of()).stream()
                .map(NoticeView::of)
                .toList());
        List<String> warnings =
                new ArrayList<>(notices.stream().map(NoticeView::text).toList());
        for (MeshNotice notice : state.view().notices()) {
            notices.add(new NoticeView(Text.label(notice.code()), notice.text(), List.of(), 0));
            // Whoever applies the set-points must learn that the mesh does not count on them.
            if (notice.code() == MeshNotice.Code.STAYING_OUT) {
                warnings.add(notice.text());
            }
        }
        return of(snapshot, state.inFlight(), ofJob == null && warnings.isEmpty() ? null : warnings, notices, reading);
    }

    private static SiteView of(
            SiteSnapshot snapshot,
            @Nullable Double inFlight,
            @Nullable List<String> warnings,
            @Nullable List<NoticeView> notices,
            @Nullable Reading reading) {
        SetPoints points = snapshot.setPoints();
        List<String> ids = snapshot.ids();
        return new SiteView(
                snapshot.name(),
                snapshot.sequence(),
                snapshot.createdAt(),
                points.demand(),
                points.share(),
                points.unplaced(),
                points.price(),
                points.cost(),
                snapshot.gap(),
                inFlight,
                ids == null ? null : LazyList.of(ids.size(), i -> new SetPoint(ids.get(i), points.allocation()[i])),
                warnings,
                notices,
                reading == null ? null : ReadingView.of(reading));
    }
}
