package dev.allot.api.openapi;

import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shape of request bodies, for the OpenAPI document only: bodies are read as streams by {@link JobReader}.
 * The parameters of each part, and the constraints' fields, are added by {@link ParameterSchemas}.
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
            @Nullable Snapshots snapshots) {}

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
            @Nullable Snapshots snapshots) {}

    record Agent(
            String id,

            @Schema(description = "No limit if missing; for utilization 0") @Nullable
            Double min,

            @Schema(description = "No limit if missing; for utilization capacity - load") @Nullable
            Double max,

            Cost cost,

            @Schema(description = "A feasible start, for all agents or for none") @Nullable
            Double initial) {}

    record AgentUpdate(
            @Schema(description = "Of an agent of the parent")
            String id,

            @Nullable Double min,
            @Nullable Double max,
            @Nullable Cost cost) {}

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
