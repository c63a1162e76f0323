package dev.allot.document.constraints;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.Constraint;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How far shares may stray from fair to stay where they are. {@link RampsFormat} declares the agents' {@code previous}. */
public final class MovementFormat implements ConstraintFormat<FairnessConstraint.LeastMovement> {
    public static final Field<Long> KEEP_WITHIN = Field.count(
            "keepWithin",
            "With a step: how many steps a share may stray from fair to stay near its previous. A redispatch fills previous in");

    @Override
    public Class<FairnessConstraint.LeastMovement> type() {
        return FairnessConstraint.LeastMovement.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(KEEP_WITHIN);
    }

    @Override
    public List<Field<?>> resultFields() {
        return List.of(Field.number("moved", "With keepWithin: what the agents that are no groups lose together"));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Optional.ofNullable(job.get(KEEP_WITHIN))
                .ifPresent(steps -> model.addToDivision(
                        new FairnessConstraint.LeastMovement(steps, ModelParts.byId(job, RampsFormat.PREVIOUS))));
    }

    @Override
    public Fields writeJob(FairnessConstraint.LeastMovement movement) {
        return Fields.of(KEEP_WITHIN, movement.keepWithin());
    }

    @Override
    public Fields writeAgent(FairnessConstraint.LeastMovement movement, String id, int agent) {
        return Fields.of(RampsFormat.PREVIOUS, movement.previous().get(id));
    }

    @Override
    public void carryOver(Parent parent, JobDraft job) {
        parent.handDown(KEEP_WITHIN, job);
        Constraint.Answer latest = parent.latest();
        if (latest == null || !job.fields().has(KEEP_WITHIN)) {
            return;
        }
        Set<String> groups =
                new HashSet<>(ModelParts.byId(job, GroupsFormat.PARENT).values());
        for (int i = 0; i < job.agents().size(); i++) {
            if (parent.positions()[i] >= 0 && !parent.given().get(i).has(RampsFormat.PREVIOUS)) {
                Double share = groups.contains(job.agents().id(i)) ? null : latest.shares()[0][parent.positions()[i]];
                job.changeAgent(i, agent -> agent.with(RampsFormat.PREVIOUS, share));
            }
        }
    }
}
