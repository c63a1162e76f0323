package dev.allot.document.constraints;

import dev.allot.dispatch.Storage;
import dev.allot.dispatch.Stores;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Faults;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.util.List;
import java.util.stream.Stream;

/** What makes an agent a store of energy. */
public final class StorageFormat implements ConstraintFormat<Stores> {

    private static final String EFFICIENCY = "above 0 and at most 1";
    public static final Field<Double> CAPACITY = Field.number(
            Parameter.number("capacity", "The most energy that it holds").within("0 or more"));
    public static final Field<Double> LEVEL =
            Field.number(Parameter.number("level", "What it holds at the start").within("0 to capacity"));
    public static final Field<Double> FINAL_LEVEL =
            Field.number(Parameter.number("finalLevel", "The least that it must hold at the end; level if missing")
                    .within("0 to capacity"));
    public static final Field<Double> CHARGE_EFFICIENCY =
            Field.number(Parameter.number("chargeEfficiency", "The part of what it takes that is stored")
                    .within(EFFICIENCY)
                    .orElse(1));
    public static final Field<Double> DISCHARGE_EFFICIENCY =
            Field.number(Parameter.number("dischargeEfficiency", "The part of what it gives up that is delivered")
                    .within(EFFICIENCY)
                    .orElse(1));
    public static final Field<Boolean> CYCLIC = Field.flag(
            "cyclic",
            "Whether it starts at any level and ends at that same one; level and finalLevel then do not count");
    public static final Field<Double> LOSS =
            Field.number(Parameter.number("loss", "The fraction of its level that it loses in an hour")
                    .within("0 or more and below 1")
                    .orElse(0));
    public static final Field<Fields> STORAGE = Field.object(
            "storage",
            "Storage",
            "Makes the agent a store: its min, below 0, is its charging power, and cost.b is paid on what it discharges",
            List.of(CAPACITY, LEVEL, FINAL_LEVEL, CHARGE_EFFICIENCY, DISCHARGE_EFFICIENCY, CYCLIC, LOSS));

    @Override
    public Class<Stores> type() {
        return Stores.class;
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(STORAGE);
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(
                Field.numbers("levels", "A store's level after each period"),
                Field.numbers(Stores.SPILLS, "What a store spills of its inflow in an hour of each period"));
    }

    @Override
    public void check(Fields agent) {
        if (agent.has(STORAGE)) {
            Faults faults = new Faults();
            faults.attempt("/storage", () -> storage(agent.require(STORAGE)));
            faults.throwIfAny();
        }
    }

    private static Storage storage(Fields stated) {
        Fields given = stated.get(CYCLIC, false) ? stated.with(LEVEL, 0.0).with(FINAL_LEVEL, 0.0) : stated;
        Faults faults = new Faults();
        Stream.of(CAPACITY, LEVEL)
                .filter(field -> !given.has(field))
                .forEach(field -> faults.add("/" + field.name(), field.name() + " is missing; a store needs it"));
        faults.throwIfAny();
        return new Storage(
                given.require(CAPACITY),
                given.require(LEVEL),
                given.get(FINAL_LEVEL, given.require(LEVEL)),
                given.get(CHARGE_EFFICIENCY, 1.0),
                given.get(DISCHARGE_EFFICIENCY, 1.0),
                given.get(CYCLIC, false),
                given.get(LOSS, 0.0));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        model.changeRules(agentFields(), (rules, agent) -> rules.withStorage(storage(agent.require(STORAGE))));
    }

    @Override
    public Fields writeAgent(Stores stores, String id, int agent) {
        Storage store = stores.rules().get(agent).storage();
        return store == null
                ? Fields.NONE
                : Fields.of(
                        STORAGE,
                        Fields.of(CAPACITY, store.capacity())
                                .with(LEVEL, store.level())
                                .with(FINAL_LEVEL, store.finalLevel())
                                .with(CHARGE_EFFICIENCY, store.chargeEfficiency())
                                .with(DISCHARGE_EFFICIENCY, store.dischargeEfficiency())
                                .with(CYCLIC, store.cyclic() ? true : null)
                                .with(LOSS, store.loss() == 0 ? null : store.loss()));
    }

    @Override
    public void carryOver(Parent parent, JobDraft job) {
        List<String> ids = parent.model().constraint(Stores.class).stream()
                .flatMap(before -> job.agentsWith(agentFields())
                        .filter(i -> parent.positions()[i] >= 0
                                && !job.fieldsOf(i).require(STORAGE).get(CYCLIC, false)
                                && storage(job.fieldsOf(i).require(STORAGE))
                                        .equals(before.rules()
                                                .get(parent.positions()[i])
                                                .storage()))
                        .mapToObj(job.agents()::id))
                .toList();
        if (!ids.isEmpty()) {
            job.notices()
                    .add(Notice.Code.LEVELS_KEPT.of(
                            "These stores start from the same level as in the parent: " + Text.someQuoted(ids)
                                    + ". If its first period has been run, give their new levels with updateAgents.",
                            ids));
        }
    }
}
