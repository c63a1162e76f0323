package dev.allot.document.json;

import static dev.allot.problem.Text.quote;

import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.SeriesFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.JsonCursor;
import dev.allot.problem.Agent;
import dev.allot.problem.Cost;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code agents}, or the changes in {@code updateAgents}, straight into columns. */
final class AgentsReader {
    private static final List<String> DECLARED = Field.namesOf(ConstraintFormats.AGENT_FIELDS);
    private static final List<String> UPDATE_FIELDS = Stream.concat(
                    Stream.of("id", "min", "max", "cost"), DECLARED.stream())
            .toList();
    private static final List<String> FIELDS =
            Stream.concat(UPDATE_FIELDS.stream(), Stream.of("initial")).toList();
    private static final List<String> REQUIRED = List.of("id", "cost");

    private final JsonCursor json;
    private final InputLimits limits;
    private final CostReader costs;
    private final @Nullable AgentUpdates updates;
    private final AgentCollector agents;
    private final List<String> nullCosts = new ArrayList<>();
    private final DoubleStream.Builder initials = DoubleStream.builder();
    private String id = "";
    private double min;
    private double max;
    private double initial;
    private boolean hasCost;
    private @Nullable Cost cost;
    private Fields fields = Fields.NONE;

    /** With a {@code parent}, the entries change its agents. */
    AgentsReader(JsonCursor json, InputLimits limits, @Nullable Model parent) {
        this.json = json;
        this.limits = limits;
        costs = new CostReader(json, limits);
        updates = parent == null ? null : new AgentUpdates(parent);
        agents = new AgentCollector(limits);
    }

    void readInto(JobDraft draft) {
        int mark = json.mark();
        json.array(this::readAgent);
        // With an agent missing, checks of the total and the network would only mislead.
        if (json.mark() == mark) {
            draft.setAgents(agents);
            draft.set(JobDraft.INITIAL, initials.build().toArray());
            if (!nullCosts.isEmpty()) {
                draft.notices()
                        .add(Notice.Code.NULL_AS_ZERO.of(
                                "A null in a cost was taken as 0 for " + nullCosts.size() + " of " + agents.size()
                                        + " agents, such as " + quote(nullCosts.get(0)) + ".",
                                nullCosts));
            }
        }
    }

    private void readAgent() {
        min = Double.NaN;
        max = Double.NaN;
        initial = Double.NaN;
        hasCost = false;
        fields = Fields.NONE;
        id = "";
        int mark = json.mark();
        json.object(
                updates == null ? FIELDS : UPDATE_FIELDS,
                updates == null ? REQUIRED : REQUIRED.subList(0, 1),
                this::field);
        json.nameFaults(mark, "/cost/", id);
        json.build(mark, this::collect);
    }

    private void field(String name) {
        switch (name) {
            case "id" -> id = json.text();
            case "min" -> min = json.number();
            case "max" -> max = json.number();
            case "initial" -> initial = json.number();
            case "cost" -> {
                hasCost = true;
                if (updates == null) {
                    cost = costs.read();
                } else {
                    costs.readFields();
                }
            }
            default ->
                fields = ConstraintFormats.AGENT_FIELDS
                        .get(DECLARED.indexOf(name))
                        .readInto(fields, json, limits);
        }
    }

    private AgentCollector collect() {
        if (updates != null) {
            List<Field<double[]>> replaced = SeriesFormat.LISTS.stream()
                    .filter(list -> switch (list.name()) {
                        case "min" -> !Double.isNaN(min);
                        case "max" -> !Double.isNaN(max);
                        default -> hasCost && costs.gives(list.name());
                    })
                    .toList();
            agents.add(
                    updates.apply(id, min, max, hasCost ? costs : null, fields),
                    fields.with(SeriesFormat.REPLACED, replaced));
            return agents;
        }
        Cost read = Objects.requireNonNull(cost);
        agents.add(
                new Agent(
                        id,
                        Double.isNaN(min) ? read.defaultMin() : min,
                        Double.isNaN(max) ? read.defaultMax() : max,
                        read),
                ConstraintFormats.checked(fields));
        if (costs.hadNull()) {
            nullCosts.add(id);
        }
        initials.add(initial);
        return agents;
    }
}
