package dev.allot.document.draft;

import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.JsonCursor;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Stop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parts of a job as an input gave them, each checked alone. */
public final class JobDraft {
    public static final Field<String> NAME = Field.key("name");
    public static final Field<Double> TOTAL =
            Field.number("total", "The amount to divide").with(Field.Trait.GIVES_TOTAL);
    public static final Field<Double> INITIAL_PRICE = Field.number("initialPrice", "A guess at the price");

    /** For each agent its starting share, or NaN. */
    public static final Field<double[]> INITIAL = Field.key("initial");

    public static final Field<Algorithm> ALGORITHM = Field.key("algorithm");
    public static final Field<NetworkSpec> NETWORK = Field.key("network");
    public static final Field<Stop> STOP = Field.key("stop");
    /** Set if the tolerance in the stop was given, and is not just the default. */
    public static final Field<Boolean> STATES_TOLERANCE = Field.key("tolerance");

    public static final Field<Long> SNAPSHOT_EVERY = Field.key("snapshots");
    public static final Field<Reading> READING = Field.key("reading");

    public static final Field<Constraint.Answer> SUGGESTION = Field.key("suggestion");

    /** What a file's format has to say once the whole job is known. */
    public static final Field<Consumer<Model>> REVIEW = Field.key("review");

    private final List<Notice> notices = new ArrayList<>();
    private Fields fields = Fields.of(READING, Reading.of("agents"));
    private @Nullable AgentTable agents;
    private List<Fields> agentFields = List.of();

    public Fields fields() {
        return fields;
    }

    public <T> @Nullable T get(Field<T> field) {
        return fields.get(field);
    }

    /** A null value removes the field. */
    public <T> void set(Field<T> field, @Nullable T value) {
        fields = fields.with(field, value);
    }

    public <T> void setIfMissing(Field<T> field, @Nullable T value) {
        set(field, fields.has(field) ? get(field) : value);
    }

    public void read(Field<?> field, JsonCursor json, InputLimits limits) {
        fields = field.readInto(fields, json, limits);
    }

    public boolean hasTotal() {
        return fields.fields().stream().anyMatch(field -> field.is(Field.Trait.GIVES_TOTAL));
    }

    /** False if the agents are missing, or one of them had a fault. */
    public boolean hasAgents() {
        return agents != null;
    }

    public AgentTable agents() {
        return Objects.requireNonNull(agents);
    }

    public void setAgents(AgentCollector collected) {
        agents = collected.finish(notices);
        agentFields = collected.fields();
    }

    /** An agent's fields beyond its id, bounds and cost. */
    public Fields fieldsOf(int agent) {
        return agent < agentFields.size() ? agentFields.get(agent) : Fields.NONE;
    }

    public void changeAgent(int agent, UnaryOperator<Fields> change) {
        agentFields.addAll(Collections.nCopies(Math.max(0, agent + 1 - agentFields.size()), Fields.NONE));
        agentFields.set(agent, change.apply(agentFields.get(agent)));
    }

    /** The agents that have any of some fields. */
    public IntStream agentsWith(List<Field<?>> some) {
        return IntStream.range(0, agentFields.size()).filter(i -> some.stream().anyMatch(agentFields.get(i)::has));
    }

    /** What was skipped, mended or assumed. Readers add to it. */
    public List<Notice> notices() {
        return notices;
    }
}
