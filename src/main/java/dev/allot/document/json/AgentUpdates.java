package dev.allot.document.json;

import static dev.allot.problem.Text.quote;

import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.field.Fields;
import dev.allot.document.field.Lookalikes;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Cost;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Share;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Applies an entry of {@code updateAgents} to an agent of the parent. */
final class AgentUpdates {
    private final AgentTable before;
    private final Map<String, Integer> positions;
    private final IntFunction<Fields> fields;

    AgentUpdates(Model parent) {
        before = parent.agents();
        positions = before.positions();
        fields = ConstraintFormats.write(parent).agents();
    }

    /** A bound that is not given is NaN, and {@code costs} is null if no cost is. */
    Agent apply(String id, double min, double max, @Nullable CostReader costs, Fields given) {
        Integer position = positions.get(id);
        if (position == null) {
            throw InvalidInputException.wrong(
                    "/id",
                    quote(id) + " is not an agent of the parent job; "
                            + new Lookalikes(positions.keySet())
                                    .of(id)
                                    .map(near -> "did you mean " + quote(near) + "?")
                                    .orElse("correct the id, or add it under agents"));
        }
        Agent old = before.get(position);
        Faults faults = new Faults();
        Cost cost = costs != null ? faults.attempt("/cost", () -> costs.over(old.cost())) : old.cost();
        faults.throwIfAny();
        Objects.requireNonNull(cost);
        // A bound that only followed from the cost, such as a server's free room, follows the new cost.
        boolean sameType = cost.getClass() == old.cost().getClass();
        boolean minFollows = Double.isInfinite(old.min())
                || (sameType
                        && (old.min() == old.cost().pole()
                                || (cost instanceof Share
                                        && old.min() == old.cost().defaultMin())));
        boolean maxFollows = Double.isInfinite(old.max()) || (sameType && isRoom(old));
        ConstraintFormats.checked(ConstraintFormats.updated(fields.apply(position), given));
        return new Agent(
                id,
                Double.isNaN(min) ? (minFollows ? cost.defaultMin() : old.min()) : min,
                Double.isNaN(max) ? (maxFollows ? cost.defaultMax() : old.max()) : max,
                cost);
    }

    private static boolean isRoom(Agent agent) {
        return agent.max() == agent.cost().defaultMax();
    }
}
