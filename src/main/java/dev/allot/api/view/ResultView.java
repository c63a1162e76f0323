package dev.allot.api.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.allot.dispatch.Dispatch;
import dev.allot.formats.result.AgentResult;
import dev.allot.formats.result.GridResult;
import dev.allot.formats.result.LazyList;
import dev.allot.job.Job;
import dev.allot.job.JobStatus;
import dev.allot.problem.Margin;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.problem.Text;
import dev.allot.sharing.Limit;
import dev.allot.solver.Method;
import dev.allot.solver.Snapshot;
import dev.allot.solver.StopReason;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A job's latest allocation, agent by agent. */
@Schema(name = "Result")
@SuppressWarnings("ArrayRecordComponent") // Never compared.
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
        List<Share> agents,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @ArraySchema(arraySchema = @Schema(description = "With totals: each period's price"))
        double @Nullable [] prices,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @ArraySchema(arraySchema = @Schema(description = "When each period starts, if the job says"))
        @Nullable
        List<String> times,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @ArraySchema(arraySchema = @Schema(description = "With a grid"))
        @Nullable
        List<BusView> buses,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @ArraySchema(arraySchema = @Schema(description = "With a grid"))
        @Nullable
        List<LineView> lines) {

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

    /** One agent's part. */
    public record Share(
            String id,
            double allocation,
            @Schema(description = "Over all periods") double cost,

            @Schema(description = "Of one unit more, or at the agent's max of its last unit")
            double marginalCost,

            @Schema(description = "min, max, fixed (both), or null between the bounds") @Nullable
            String atBound,

            @Schema(description = "Whether the share is between its bounds, on a point where its marginal cost jumps")
            boolean atKink,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String bus,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @ArraySchema(arraySchema = @Schema(description = "With totals: its share in each period"))
            double @Nullable [] schedule,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @ArraySchema(arraySchema = @Schema(description = "A store's level after each period"))
            double @Nullable [] levels,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String parent,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @Schema(
                    description =
                            "With share costs, step, groups, totalMode or shortfall, why it got no more: demand, max, group, weight or cost")
            @Nullable
            String limitedBy) {}

    /** The run that an answer is from. */
    public record Origin(
            UUID id, JobStatus status, @Nullable StopReason stopReason, Method method) {
        public static Origin of(Job job) {
            return new Origin(job.id(), job.status(), job.stopReason(), job.method());
        }
    }

    public static ResultView of(Origin job, Model model, Snapshot latest, @Nullable GridResult grid) {
        Problem plain = latest.plan() == null ? model.plain() : null;
        boolean isSchedule =
                model instanceof Dispatch dispatch && dispatch.horizon().isSchedule();
        return new ResultView(
                job.id(),
                job.status(),
                job.stopReason(),
                latest.iteration(),
                model.total(),
                model.placed(),
                Job.leftOver(model.total(), model.placed()),
                latest.cost(),
                latest.lowerBound(),
                latest.price(),
                plain == null ? null : Prices.of(job, latest, Margin.of(plain.agents(), latest.allocation())),
                latest.gap(),
                latest.polished(),
                LazyList.map(AgentResult.of(model, latest), ResultView::share),
                isSchedule ? Objects.requireNonNull(latest.plan()).prices() : null,
                model instanceof Dispatch dispatch
                                && !dispatch.horizon().times().isEmpty()
                        ? dispatch.horizon().times()
                        : null,
                grid == null ? null : LazyList.map(grid.buses(), bus -> BusView.of(bus, isSchedule)),
                grid == null ? null : LazyList.map(grid.lines(), line -> LineView.of(line, isSchedule)));
    }

    private static Share share(AgentResult agent) {
        AgentResult.Bound bound = agent.atBound();
        Limit limit = agent.limitedBy();
        return new Share(
                agent.id(),
                agent.allocation(),
                agent.cost(),
                agent.marginalCost(),
                bound == null ? null : Text.label(bound),
                agent.atKink(),
                agent.bus(),
                agent.schedule(),
                agent.levels(),
                agent.parent(),
                limit == null ? null : Text.label(limit));
    }
}
