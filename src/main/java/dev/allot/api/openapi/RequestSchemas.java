package dev.allot.api.openapi;

import dev.allot.formats.json.JobReader;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shape of request bodies, for the OpenAPI document only: bodies are read as streams by {@link JobReader}.
 * The parameters of each part come from the catalogue, through {@link ParameterSchemas}.
 */
public final class RequestSchemas {
    private RequestSchemas() {}

    public record JobRequest(
            @Nullable String name,

            @Schema(description = "The amount to divide; required unless there are totals or a grid") @Nullable
            Double total,

            List<Agent> agents,

            @Schema(description = "A guess at the price, to start from") @Nullable
            Double initialPrice,

            @Nullable Network network,
            @Nullable Algorithm algorithm,
            @Nullable Stop stop,
            @Nullable Snapshots snapshots,

            @ArraySchema(arraySchema = @Schema(description = "Instead of total: one for each period")) @Nullable
            List<Double> totals,

            @ArraySchema(
                    arraySchema =
                            @Schema(
                                    description =
                                            "With totals: when each period starts, as labels that the result repeats"))
            @Nullable
            List<String> times,

            @Schema(description = "The length of a period (60); costs are per hour") @Nullable
            Double periodMinutes,

            @Nullable Grid grid) {}

    @Schema(
            description =
                    "What is left out stays as in the parent; a part that is given replaces the parent's whole part.")
    public record JobChanges(
            @Nullable String name,
            @Nullable Double total,

            @ArraySchema(arraySchema = @Schema(description = "Added, or replaced whole by id")) @Nullable
            List<Agent> agents,

            @ArraySchema(arraySchema = @Schema(description = "Changes only the fields given, also within the cost"))
            @Nullable
            List<AgentUpdate> updateAgents,

            @Nullable List<String> removeAgents,
            @Nullable Double initialPrice,
            @Nullable Network network,
            @Nullable Algorithm algorithm,
            @Nullable Stop stop,
            @Nullable Snapshots snapshots,

            @ArraySchema(arraySchema = @Schema(description = "Instead of total: one for each period")) @Nullable
            List<Double> totals,

            @ArraySchema(
                    arraySchema =
                            @Schema(
                                    description =
                                            "With totals: when each period starts, as labels that the result repeats"))
            @Nullable
            List<String> times,

            @Schema(description = "The length of a period (60); costs are per hour") @Nullable
            Double periodMinutes,

            @Nullable Grid grid,
            @Nullable List<String> removeLines) {}

    record Agent(
            String id,

            @Schema(description = "No limit if missing; for utilization 0") @Nullable
            Double min,

            @Schema(description = "No limit if missing; for utilization capacity - load") @Nullable
            Double max,

            Cost cost,

            @Schema(description = "A feasible start, for all agents or for none") @Nullable
            Double initial,

            @Schema(description = "The id of its group, which is an agent too") @Nullable
            String parent,

            @Schema(description = "Required with a grid") @Nullable
            String bus,

            @Schema(description = "The share before the first period, which the first ramp counts from") @Nullable
            Double previous,

            @Schema(description = "The most that the share may rise from one period to the next") @Nullable
            Double rampUp,

            @Schema(description = "The most that it may fall") @Nullable
            Double rampDown,

            @Nullable Series series,
            @Nullable Storage storage) {}

    record AgentUpdate(
            @Schema(description = "Of an agent of the parent")
            String id,

            @Nullable Double min,
            @Nullable Double max,
            @Nullable Cost cost,

            @Schema(description = "The id of its new group; empty for none") @Nullable
            String parent,

            @Schema(description = "Required with a grid") @Nullable
            String bus,

            @Schema(description = "The share before the first period, which the first ramp counts from") @Nullable
            Double previous,

            @Schema(description = "The most that the share may rise from one period to the next") @Nullable
            Double rampUp,

            @Schema(description = "The most that it may fall") @Nullable
            Double rampDown,

            @Nullable Series series,
            @Nullable Storage storage) {}

    @Schema(description = "A value for each period, in place of the agent's own")
    record Series(
            @Nullable List<Double> min,
            @Nullable List<Double> max,
            @Nullable List<Double> b) {}

    @Schema(
            description =
                    "Makes the agent a store: its min, below 0, is its charging power, and cost.b is paid on what it discharges")
    record Storage() {}

    @Schema(description = "Line limits in the DC model. The loads are scaled to the total, if there is one.")
    record Grid(List<Bus> buses, @Nullable List<Line> lines) {}

    record Bus(String id, @Nullable Double load) {}

    @Schema(description = "flow = susceptance * (angle at from - angle at to - shift)")
    record Line(
            String id,
            String from,
            String to,
            @Schema(description = "Power per radian") double susceptance,

            @Schema(description = "In degrees (0)") @Nullable
            Double shift,

            @Schema(description = "On the flow either way; or give min and max") @Nullable
            Double limit,

            @Nullable Double min,
            @Nullable Double max) {}

    @Schema(description = "A convex cost. Give only the fields of its type.")
    record Cost(@Nullable List<Point> points) {}

    record Point(double x, double cost) {}

    @Schema(
            description =
                    "Who trades with whom: graphs or generate. An expander if missing. Not for methods exact and interior-point.")
    record Network(
            @ArraySchema(arraySchema = @Schema(description = "A repeating sequence whose union is connected")) @Nullable
            List<Graph> graphs,

            @Nullable Generate generate) {}

    record Graph(List<Edge> edges) {}

    record Edge(String from, String to, @Nullable Double weight) {}

    record Generate() {}

    @Schema(description = "A parameter that the method does not use is refused.")
    record Algorithm(@Nullable Penalty penalty) {}

    @Schema(description = "Published methods: what stands in for the bounds")
    record Penalty() {}

    record Stop() {}

    record Snapshots(
            @Schema(description = "Iterations between snapshots; the spacing grows if missing") @Nullable
            Long every) {}
}
