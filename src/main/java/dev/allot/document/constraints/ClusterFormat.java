package dev.allot.document.constraints;

import static dev.allot.problem.Text.quote;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.InvalidInputException;
import dev.allot.sharing.SharingRules;
import java.util.List;
import java.util.Map;

/** Several resources, and what tasks and groups take of them. */
public final class ClusterFormat implements ConstraintFormat<FairnessConstraint.Cluster> {
    public static final Field<Map<String, Double>> RESOURCES = Field.amounts(
                    "resources", "Instead of total: how much there is of each resource. Shares then count tasks")
            .with(Field.Trait.GIVES_TOTAL);
    public static final Field<Map<String, Double>> NEEDS = Field.amounts("needs", "With resources: what one task uses");
    public static final Field<Map<String, Double>> GUARANTEED =
            Field.amounts("guaranteed", "With resources: what a group gets first");
    public static final Field<Map<String, Double>> LIMITS =
            Field.amounts("limits", "With resources: the most that a group may use");

    @Override
    public Class<FairnessConstraint.Cluster> type() {
        return FairnessConstraint.Cluster.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(RESOURCES);
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(NEEDS, GUARANTEED, LIMITS);
    }

    @Override
    public List<Field<?>> resultFields() {
        return List.of(Field.amounts(
                "unused", "With resources: what is left of each. The total, costs, prices and gap are then 0"));
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(
                Field.amounts("uses", "With resources: what it uses of each"),
                Field.number("dominantShare", "With resources: the largest part of any that it uses"),
                Field.label("limitingResource", "With resources: the one that stopped it"));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Map<String, Double> resources = job.get(RESOURCES);
        if (resources == null) {
            job.agentsWith(agentFields()).findFirst().ifPresent(i -> {
                throw InvalidInputException.wrong(
                        "/agents/" + i,
                        quote(job.agents().id(i))
                                + " has needs, guaranteed or limits, but the job has no resources; add them in place of total");
            });
            return;
        }
        if (job.fields().has(JobDraft.TOTAL)) {
            throw InvalidInputException.wrong("/total", "the job has both total and resources; keep one");
        }
        if (job.get(PlacementFormat.TOTAL_MODE) == SharingRules.TotalMode.EXACTLY) {
            throw InvalidInputException.wrong("/totalMode", "resources are always placed up-to; remove totalMode");
        }
        model.sharing = model.sharing.with(SharingRules.TotalMode.UP_TO);
        model.addToDivision(new FairnessConstraint.Cluster(
                resources,
                ModelParts.byId(job, NEEDS),
                ModelParts.byId(job, GUARANTEED),
                ModelParts.byId(job, LIMITS)));
    }

    @Override
    public Fields writeJob(FairnessConstraint.Cluster cluster) {
        return Fields.of(RESOURCES, cluster.resources());
    }

    @Override
    public Fields writeAgent(FairnessConstraint.Cluster cluster, String id, int agent) {
        return Fields.of(NEEDS, cluster.needs().get(id))
                .with(GUARANTEED, cluster.guaranteed().get(id))
                .with(LIMITS, cluster.limits().get(id));
    }
}
