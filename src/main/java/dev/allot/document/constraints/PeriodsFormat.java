package dev.allot.document.constraints;

import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Periods;
import dev.allot.document.catalogue.Catalogue;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.grid.Grid;
import dev.allot.problem.InvalidInputException;
import java.util.List;

/** The periods of a schedule. */
public final class PeriodsFormat implements ConstraintFormat<Periods> {

    public static final Field<double[]> TOTALS =
            Field.numbers("totals", "Instead of total: one for each period").with(Field.Trait.GIVES_TOTAL);
    public static final Field<List<String>> TIMES =
            Field.labels("times", "With totals: when each period starts, as labels that the result repeats");
    public static final Field<double[]> MINUTES = Field.numberOrList(
            Catalogue.PERIOD_MINUTES.within("above 0. In a job it may also be a list, with one for each period"));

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
        Grid grid = GridFormat.gridOf(job);
        double[] totals =
                job.get(TOTALS) == null && grid != null && grid.loadPeriods() > 0 ? grid.totals() : job.get(TOTALS);
        List<String> times = job.fields().get(TIMES, List.of());
        if (totals != null && job.get(JobDraft.TOTAL) != null) {
            throw InvalidInputException.wrong("/total", "the job has both total and totals; keep one");
        }
        if (totals == null && !times.isEmpty()) {
            throw InvalidInputException.wrong("/times", "times are for a job with totals; remove them");
        }
        model.horizon = new Horizon(
                        totals == null ? model.horizon.totals() : totals,
                        Horizon.DEFAULT_MINUTES,
                        totals != null,
                        times)
                .withLengths(job.fields().get(MINUTES, new double[] {Horizon.DEFAULT_MINUTES}));
    }

    @Override
    public Fields writeJob(Periods periods) {
        Horizon horizon = periods.horizon();
        return Fields.of(TOTALS, horizon.isSchedule() ? horizon.totals() : null)
                .with(TIMES, horizon.times().isEmpty() ? null : horizon.times())
                .with(
                        MINUTES,
                        horizon.lengths().length > 0
                                ? horizon.lengths()
                                : horizon.hours() == 1 ? null : new double[] {horizon.periodMinutes()});
    }

    /** New totals may be for other times, so the old times stay only with the old totals. */
    @Override
    public void carryOver(Parent parent, JobDraft job) {
        double[] totals = parent.fields().get(TOTALS);
        Grid grid = GridFormat.gridOf(job);
        if (totals != null && job.get(TOTALS) == null && (grid == null || grid.loadPeriods() == 0)) {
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
