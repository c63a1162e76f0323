package dev.allot.problem;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a job divides, and within which limits. An instance has passed every check that needs no solving. */
public interface Model {
    /** Everyone who gets a share, in the order of an allocation. */
    AgentTable agents();

    /** The amount to divide; with several periods, in the first. */
    double total();

    /** What an allocation adds up to: the total, unless not all of it need be placed. */
    default double placed() {
        return total();
    }

    /** The same as one total and bounds, which every method takes; null if that would lose a limit. */
    @Nullable
    Problem plain();

    /** Its limits beyond one total and bounds. */
    default List<Constraint> constraints() {
        return List.of();
    }

    default <C extends Constraint> Optional<C> constraint(Class<C> kind) {
        return constraints().stream().filter(kind::isInstance).map(kind::cast).findAny();
    }

    /** Names the first limit that an answer breaks; null if it is safe to apply. */
    default @Nullable String breach(Constraint.Answer answer) {
        return Objects.requireNonNull(plain()).isFeasible(answer.shares()[0]) ? null : "the total or a bound";
    }

    /** The agents with the bounds and costs that hold for these shares in the first period. */
    default AgentTable firstPeriod(double[] shares) {
        return Objects.requireNonNullElse(plain(), this).agents();
    }

    /** What one agent's shares cost over all periods. */
    default double costOf(int agent, Constraint.Answer answer) {
        return agents().cost(agent).value(answer.shares()[0][agent]);
    }
}
