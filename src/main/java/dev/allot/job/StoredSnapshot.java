package dev.allot.job;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.allot.dispatch.Periods;
import dev.allot.dispatch.Plan;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.problem.Model;
import dev.allot.solver.Snapshot;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A snapshot as clients see it. The vectors are null unless they were asked for. */
@Schema(
        name = "Snapshot",
        description = "The best that a job had found at one iteration. Its allocation is always safe to apply.")
@JsonInclude(JsonInclude.Include.NON_NULL)
@SuppressWarnings("ArrayRecordComponent") // A million boxed numbers would cost too much.
public record StoredSnapshot(
        @Schema(description = "0, 1, 2, ... without holes") long sequence,
        long iteration,

        @Schema(description = "The true cost of the allocation; it never rises")
        double cost,

        @Schema(description = "No allocation costs less") double lowerBound,

        @Schema(description = "The price that proves the lower bound")
        double price,

        @Schema(description = "cost - lowerBound, relative") double gap,

        @Schema(description = "Whether the shares and price were made exact after the iterations had converged")
        boolean polished,

        @Schema(description = "Published methods: F - F* of the penalized problem, if it has a minimum") @Nullable
        Double residual,

        @Schema(description = "Published methods: the state's largest step outside a bound") @Nullable
        Double boundViolation,

        @ArraySchema(
                arraySchema = @Schema(description = "Shares in the agents' order; they meet the total and every limit"))
        double @Nullable [] allocation,

        @ArraySchema(arraySchema = @Schema(description = "Published methods: the raw iterate, which may break bounds"))
        double @Nullable [] state,

        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "With totals: the shares by period and agent; allocation is the first period"))
        double @Nullable [][] schedule,

        @ArraySchema(arraySchema = @Schema(description = "With totals: each period's price"))
        double @Nullable [] prices,

        @JsonIgnore @Nullable Plan plan,
        @JsonIgnore Map<String, double[][]> arrays) {

    /** What the job's constraints have it decide. Their formats describe it in the OpenAPI document. */
    @JsonAnyGetter
    @Schema(hidden = true)
    Map<String, Object> decisions() {
        return ConstraintFormats.shown(arrays);
    }

    public static StoredSnapshot of(long sequence, Snapshot snapshot, Model model) {
        Snapshot.Iterate iterate = snapshot.iterate();
        return new StoredSnapshot(
                        sequence,
                        snapshot.iteration(),
                        snapshot.cost(),
                        snapshot.lowerBound(),
                        snapshot.price(),
                        snapshot.gap(),
                        snapshot.polished(),
                        iterate == null ? null : iterate.residual(),
                        iterate == null ? null : iterate.boundViolation(),
                        null,
                        null,
                        null,
                        null,
                        null,
                        Map.of())
                .withVectors(
                        snapshot.allocation(),
                        iterate == null ? null : iterate.state(),
                        snapshot.plan(),
                        snapshot.arrays(),
                        Periods.areListedIn(model));
    }

    public StoredSnapshot withoutVectors() {
        return withVectors(null, null, null, Map.of(), false);
    }

    public StoredSnapshot withVectors(
            double @Nullable [] shares,
            double @Nullable [] rawState,
            @Nullable Plan whole,
            Map<String, double[][]> named,
            boolean isSchedule) {
        return new StoredSnapshot(
                sequence,
                iteration,
                cost,
                lowerBound,
                price,
                gap,
                polished,
                residual,
                boundViolation,
                shares,
                rawState,
                whole != null && isSchedule ? whole.schedule() : null,
                whole != null && isSchedule ? whole.prices() : null,
                whole == null
                        ? null
                        : new Plan(whole.schedule(), whole.prices(), whole.islandPrices(), whole.tolls(), named),
                named);
    }

    /** Needs the vectors. */
    public Snapshot toSnapshot() {
        Snapshot.Iterate iterate =
                state == null ? null : new Snapshot.Iterate(state, residual, Objects.requireNonNull(boundViolation));
        return new Snapshot(
                iteration,
                Objects.requireNonNull(allocation),
                cost,
                lowerBound,
                price,
                gap,
                iterate,
                polished,
                plan,
                arrays);
    }
}
