package dev.allot.document.constraints;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.fairness.FairnessConstraint;
import java.util.List;
import java.util.Map;

/** The tiers in which siblings are served. */
public final class PrioritiesFormat implements ConstraintFormat<FairnessConstraint.Priorities> {
    public static final Field<Long> PRIORITY = Field.count(
            "priority", "With share costs: after the minima, a higher one takes all that it can first; 0 if missing");

    @Override
    public Class<FairnessConstraint.Priorities> type() {
        return FairnessConstraint.Priorities.class;
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(PRIORITY);
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Map<String, Long> tiers = ModelParts.byId(job, PRIORITY);
        if (!tiers.isEmpty()) {
            model.addToDivision(new FairnessConstraint.Priorities(tiers));
        }
    }

    @Override
    public Fields writeAgent(FairnessConstraint.Priorities priorities, String id, int agent) {
        return Fields.of(PRIORITY, priorities.tiers().get(id));
    }
}
