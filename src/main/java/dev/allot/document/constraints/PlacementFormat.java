package dev.allot.document.constraints;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.sharing.SharingConstraint;
import dev.allot.sharing.SharingRules;
import java.util.List;

/** How much of the total is placed. */
public final class PlacementFormat implements ConstraintFormat<SharingConstraint.Placement> {

    public static final Field<SharingRules.TotalMode> TOTAL_MODE =
            Field.choice(Catalogue.find(Catalogue.SHARING, "totalMode"), SharingRules.TotalMode.values());
    public static final Field<SharingRules.Shortfall> SHORTFALL =
            Field.choice(Catalogue.find(Catalogue.SHARING, "shortfall"), SharingRules.Shortfall.values());

    @Override
    public Class<SharingConstraint.Placement> type() {
        return SharingConstraint.Placement.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(TOTAL_MODE, SHORTFALL);
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(
                Field.label(
                        "limitedBy",
                        "With share costs, step, groups, totalMode or shortfall, why it got no more: demand, max, group, weight, cost, priority or resource"));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        model.sharing = model.sharing
                .with(job.fields().get(TOTAL_MODE, model.sharing.totalMode()))
                .with(job.fields().get(SHORTFALL, model.sharing.shortfall()));
    }

    @Override
    public Fields writeJob(SharingConstraint.Placement placement) {
        return Fields.of(TOTAL_MODE, placement.totalMode()).with(SHORTFALL, placement.shortfall());
    }
}
