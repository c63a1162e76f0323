package dev.allot.document.constraints;

import dev.allot.dispatch.Ramps;
import dev.allot.dispatch.UnitRules;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Constraint;
import java.util.List;

/** An agent's ramps, and the share that they count from. */
public final class RampsFormat implements ConstraintFormat<Ramps> {

    public static final Field<Double> PREVIOUS =
            Field.number("previous", "The share before the first period, which the first ramp counts from");
    public static final Field<Double> UP =
            Field.number("rampUp", "The most that the share may rise from one period to the next");
    public static final Field<Double> DOWN = Field.number("rampDown", "The most that it may fall");

    @Override
    public Class<Ramps> type() {
        return Ramps.class;
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(PREVIOUS, UP, DOWN);
    }

    @Override
    public void check(Fields agent) {
        UnitRules unused = withRamps(UnitRules.NONE, agent);
    }

    private static UnitRules withRamps(UnitRules rules, Fields agent) {
        return new UnitRules(
                rules.bus(),
                agent.get(PREVIOUS),
                agent.get(UP, rules.rampUp()),
                agent.get(DOWN, rules.rampDown()),
                rules.series(),
                rules.storage());
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        // With least movement, a previous share is no start for a ramp.
        model.changeRules(
                job.fields().has(MovementFormat.KEEP_WITHIN) ? List.of(UP, DOWN) : agentFields(),
                RampsFormat::withRamps);
    }

    @Override
    public Fields writeAgent(Ramps ramps, String id, int agent) {
        UnitRules unit = ramps.rules().get(agent);
        return Fields.of(PREVIOUS, unit.previous())
                .with(UP, Field.unlessEndless(unit.rampUp()))
                .with(DOWN, Field.unlessEndless(unit.rampDown()));
    }

    /** Ramps count from the parent's share, unless the change says otherwise. */
    @Override
    public void carryOver(Parent parent, JobDraft job) {
        Constraint.Answer latest = parent.latest();
        for (int i : job.agentsWith(agentFields()).toArray()) {
            if (latest != null
                    && parent.positions()[i] >= 0
                    && !parent.given().get(i).has(PREVIOUS)) {
                double share = latest.shares()[0][parent.positions()[i]];
                job.changeAgent(i, agent -> agent.with(PREVIOUS, agent.has(UP) || agent.has(DOWN) ? share : null));
            }
        }
    }
}
