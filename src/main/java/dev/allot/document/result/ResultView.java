package dev.allot.document.result;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.allot.problem.Margin;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.solver.Method;
import dev.allot.solver.Snapshot;
import dev.allot.solver.StopReason;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A job's latest allocation, agent by agent. */
@Schema(name = "Result")
public record ResultView(
        UUID id,
        JobStatus status,
        @Nullable StopReason stopReason,
        long iteration,
        double total,

        @Schema(description = "What the shares add up to: the total, unless totalMode is up-to")
        double placed,

        @Schema(description = "total - placed") double leftOver,
        double cost,
        double lowerBound,
        double price,

        @Schema(
                description =
                        "Every price at which these shares are optimal; null while they are not exact, and for interior-point, whole units and groups")
        @Nullable
        Prices priceRange,

        double gap,
        boolean polished,

        @ArraySchema(schema = @Schema(implementation = Share.class))
        List<Map<String, @Nullable Object>> agents,

        @JsonIgnore Map<String, Object> reported) {
    /** What the job's constraints report. Their formats describe it in the OpenAPI document. */
    @JsonAnyGetter
    @Schema(hidden = true)
    Map<String, Object> more() {
        return reported;
    }

    /** More than one price only when the total is on a step of the supply. */
    @Schema(name = "PriceRange")
    public record Prices(
            @Schema(description = "The marginal cost of the last unit placed; null if every agent is at its min")
            @Nullable
            Double min,

            @Schema(description = "The marginal cost of the next unit; null if every agent is at its max") @Nullable
            Double max) {

        static @Nullable Prices of(Origin job, Snapshot latest, Margin margin) {
            boolean exact =
                    latest.polished() || (job.method() == Method.EXACT && job.stopReason() == StopReason.CONVERGED);
            if (exact && !margin.isStep()) {
                return new Prices(latest.price(), latest.price());
            }
            return exact || margin.lastUnit() <= margin.nextUnit()
                    ? new Prices(finite(Math.min(margin.lastUnit(), margin.nextUnit())), finite(margin.nextUnit()))
                    : null;
        }

        private static @Nullable Double finite(double price) {
            return Double.isFinite(price) ? price : null;
        }
    }

    /** One agent's part, for the OpenAPI document only. {@link ResultTable} has the values. */
    public record Share(
            String id,
            double allocation,
            @Schema(description = "Over all periods") double cost,

            @Schema(description = "Of one unit more, or at the agent's max of its last unit")
            double marginalCost,

            @Schema(description = "min, max, fixed (both), or null between the bounds") @Nullable
            String atBound,

            @Schema(description = "Whether the share is between its bounds, on a point where its marginal cost jumps")
            boolean atKink) {}

    /** The run that an answer is from. */
    public record Origin(
            UUID id, JobStatus status, @Nullable StopReason stopReason, Method method) {}

    public static ResultView of(Origin job, Model model, Snapshot latest, LongConsumer memory) {
        Problem plain = latest.plan() == null ? model.plain() : null;
        ResultTable table = ResultTable.of(model, latest, memory);
        return new ResultView(
                job.id(),
                job.status(),
                job.stopReason(),
                latest.iteration(),
                model.total(),
                model.placed(),
                leftOver(model.total(), model.placed()),
                latest.cost(),
                latest.lowerBound(),
                latest.price(),
                plain == null ? null : Prices.of(job, latest, Margin.of(plain.agents(), latest.allocation())),
                latest.gap(),
                latest.polished(),
                table.asObjects("atBound"::equals),
                table.fields());
    }

    /** In decimal, so that 1 less 0.9 is 0.1. */
    public static double leftOver(double total, double placed) {
        return BigDecimal.valueOf(total).subtract(BigDecimal.valueOf(placed)).doubleValue();
    }
}
