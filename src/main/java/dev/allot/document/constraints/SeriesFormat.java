package dev.allot.document.constraints;

import dev.allot.dispatch.PeriodValues;
import dev.allot.dispatch.Series;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import java.util.List;

/** An agent's values by period. */
public final class SeriesFormat implements ConstraintFormat<PeriodValues> {

    public static final Field<double[]> MIN = Field.numbers("min", "Its min in each period");
    public static final Field<double[]> MAX = Field.numbers("max", "Its max in each period");
    public static final Field<double[]> B = Field.numbers("b", "The linear term of its cost in each period");
    public static final Field<double[]> A = Field.numbers("a", "The square term of its cost in each period");
    public static final Field<double[]> INFLOW =
            Field.numbers("inflow", "What flows into a store in an hour of each period; any part may spill");
    public static final List<Field<double[]>> LISTS = List.of(MIN, MAX, B, A, INFLOW);
    public static final Field<Fields> SERIES = Field.object(
            "series", "Series", "A value for each period, in place of the agent's own", List.copyOf(LISTS));

    /** The lists whose single values an update of an agent sets. */
    public static final Field<List<Field<double[]>>> REPLACED = Field.key("replaced");

    /** One value in an update replaces the list. */
    @Override
    public Fields beforeUpdate(Fields agent, Fields update) {
        Fields series = agent.get(SERIES, Fields.NONE);
        for (Field<double[]> list : update.get(REPLACED, List.of())) {
            series = series.with(list, null);
        }
        return agent.with(SERIES, series.isEmpty() ? null : series);
    }

    @Override
    public Class<PeriodValues> type() {
        return PeriodValues.class;
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(SERIES);
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        model.changeRules(agentFields(), (rules, agent) -> rules.withSeries(series(agent)));
    }

    static Series series(Fields owner) {
        double[] none = {};
        Fields series = owner.get(SERIES, Fields.NONE);
        return new Series(
                series.get(MIN, none),
                series.get(MAX, none),
                series.get(B, none),
                series.get(A, none),
                series.get(INFLOW, none));
    }

    @Override
    public Fields writeAgent(PeriodValues values, String id, int agent) {
        return fieldsOf(values.rules().get(agent).series());
    }

    public static Fields fieldsOf(Series series) {
        return series.isEmpty()
                ? Fields.NONE
                : Fields.of(
                        SERIES,
                        Fields.of(MIN, Field.unlessEmpty(series.min()))
                                .with(MAX, Field.unlessEmpty(series.max()))
                                .with(B, Field.unlessEmpty(series.b()))
                                .with(A, Field.unlessEmpty(series.a()))
                                .with(INFLOW, Field.unlessEmpty(series.inflow())));
    }
}
