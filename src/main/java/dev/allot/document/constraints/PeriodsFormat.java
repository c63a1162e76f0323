package dev.allot.document.constraints;

import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Periods;
import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.InvalidInputException;
import java.util.List;

/** The periods of a schedule. */
public final class PeriodsFormat implements ConstraintFormat<Periods> {

    public static final Field<double[]> TOTALS =
            Field.numbers("totals", "Instead of total: one for each period").with(Field.Trait.GIVES_TOTAL);
    public static final Field<List<String>> TIMES =
            Field.labels("times", "With totals: when each period starts, as labels that the result repeats");
    public static final Field<Double> MINUTES = Field.number(Catalogue.PERIOD_MINUTES);

    @Override
    public Class<Periods> type() {
        return Periods.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(TOTALS, TIMES, MINUTES);
    }

    @Override
    public List<Field<?>> resultFields() {
        return List.of(Field.numbers("prices", "With totals: each period's price"), TIMES);
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(Field.numbers("schedule", "With totals: its share in each period"));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        double[] totals = job.get(TOTALS);
        List<String> times = job.fields().get(TIMES, List.of());
        if (totals != null && job.get(JobDraft.TOTAL) != null) {
            throw InvalidInputException.wrong("/total", "the job has both total and totals; keep one");
        }
        if (totals == null && !times.isEmpty()) {
            throw InvalidInputException.wrong("/times", "times are for a job with totals; remove them");
        }
        model.horizon = new Horizon(
                totals == null ? model.horizon.totals() : totals,
                job.fields().get(MINUTES, Horizon.DEFAULT_MINUTES),
                totals != null,
                times);
    }

    @Override
    public Fields writeJob(Periods periods) {
        Horizon horizon = periods.horizon();
        return Fields.of(TOTALS, horizon.isSchedule() ? horizon.totals() : null)
                .with(TIMES, horizon.times().isEmpty() ? null : horizon.times())
                .with(MINUTES, horizon.hours() == 1 ? null : horizon.periodMinutes());
    }

    /** New totals may be for other times, so the old times stay only with the old totals. */
    @Override
    public void carryOver(Parent parent, JobDraft job) {
        double[] totals = parent.fields().get(TOTALS);
        if (totals != null && job.get(TOTALS) == null) {
            if (job.get(JobDraft.TOTAL) != null) {
                throw InvalidInputException.wrong(
                        "/total", "the parent is a schedule of " + totals.length + " periods; send totals instead");
            }
            job.set(TOTALS, totals);
            job.set(
                    TIMES,
                    job.fields().get(TIMES, List.of()).isEmpty()
                            ? parent.fields().get(TIMES)
                            : job.get(TIMES));
        }
        parent.handDown(MINUTES, job);
    }
}
