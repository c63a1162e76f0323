package dev.allot.document.constraints;

import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.sharing.SharingConstraint;
import dev.allot.sharing.SharingRules;
import java.util.List;

/** Whole units. */
public final class StepFormat implements ConstraintFormat<SharingConstraint.WholeSteps> {

    public static final Field<Double> STEP = Field.number(Catalogue.find(Catalogue.SHARING, "step"));

    @Override
    public Class<SharingConstraint.WholeSteps> type() {
        return SharingConstraint.WholeSteps.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(STEP);
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        model.sharing = new SharingRules(model.sharing.totalMode(), model.sharing.shortfall(), job.get(STEP));
    }

    @Override
    public Fields writeJob(SharingConstraint.WholeSteps steps) {
        return Fields.of(STEP, steps.step());
    }
}
