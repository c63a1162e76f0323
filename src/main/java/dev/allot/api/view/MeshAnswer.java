package dev.allot.api.view;

import dev.allot.mesh.MeshView;
import dev.allot.problem.Text;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site's view of the mesh as clients see it. */
@Schema(
        name = "Mesh",
        description = "Always, the sum of share + incoming + unplaced over the sites is the total, to the tick.")
public record MeshAnswer(
        @Schema(description = "The sum of the sites' demands")
        double total,

        @Schema(description = "What the sites' set-points add up to")
        double supply,

        @Schema(description = "Given and not yet taken, over all sites")
        double inFlight,

        @Schema(description = "Of the sites' shares as they are")
        double cost,

        @Schema(description = "No way to meet the total costs less; null if nothing is proved yet") @Nullable
        Double lowerBound,

        @Schema(
                description =
                        "cost - lowerBound, relative; null without a bound, or while anything is incoming or unplaced")
        @Nullable
        Double gap,

        @Schema(description = "Whether the gap is within the tolerance and every site is reachable")
        boolean converged,

        List<Member> sites,

        @ArraySchema(arraySchema = @Schema(description = "What keeps it from converging, and what was dropped lately"))
        List<Reason> notices) {
    /** One site. */
    @Schema(name = "MeshSite")
    public record Member(
            String name,
            boolean reachable,
            double demand,
            double share,

            @Schema(description = "Given to it, and not yet taken")
            double incoming,

            @Schema(description = "What it answers for beyond its range; negative if it is below")
            double unplaced,

            @Schema(description = "The room that it keeps for bids without an answer")
            double reserved,

            @Schema(description = "Null if all its agents are fixed") @Nullable
            Double price) {}

    /** One notice. */
    @Schema(name = "MeshNotice")
    public record Reason(
            @Schema(description = "Stable; later releases may add codes", example = "unreachable")
            String code,

            String text,
            List<String> sites) {}

    public static MeshAnswer of(MeshView view) {
        return new MeshAnswer(
                view.total(),
                view.supply(),
                view.inFlight(),
                view.cost(),
                view.lowerBound(),
                view.gap(),
                view.converged(),
                view.sites().stream()
                        .map(site -> new Member(
                                site.name(),
                                site.reachable(),
                                site.demand(),
                                site.share(),
                                site.incoming(),
                                site.unplaced(),
                                site.reserved(),
                                site.price()))
                        .toList(),
                view.notices().stream()
                        .map(notice -> new Reason(Text.label(notice.code()), notice.text(), notice.sites()))
                        .toList());
    }
}
