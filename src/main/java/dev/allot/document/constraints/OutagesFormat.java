package dev.allot.document.constraints;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.transmission.Outages;
import java.util.List;
import java.util.Optional;

/** The outages that a dispatch must survive. {@link GridFormat} has them as a part of its field. */
public final class OutagesFormat implements ConstraintFormat<Outages> {
    private static final Field<Double> FACTOR =
            Field.number(Parameter.number("factor", "After an outage a line may carry this many times its rating")
                    .within("above 0")
                    .orElse(1));
    private static final Field<List<String>> EXCEPT =
            Field.labels("except", "The lines whose loss is not guarded against");

    public static final Field<Outages> OUTAGES = Field.object(
                    "outages",
                    "Outages",
                    "Keeps every line within its emergency limit after the loss of any one other",
                    List.of(FACTOR, EXCEPT))
            .as(
                    (given, limits) -> new Outages(given.get(FACTOR, 1.0), given.get(EXCEPT, List.of())),
                    outages -> Fields.of(FACTOR, outages.factor()).with(EXCEPT, outages.except()));

    /** A grid's fields without some lines among its exceptions. */
    static Fields without(Fields grid, List<String> lines) {
        Outages outages = grid.get(OUTAGES);
        return outages == null
                ? grid
                : grid.with(
                        OUTAGES,
                        new Outages(
                                outages.factor(),
                                outages.except().stream()
                                        .filter(id -> !lines.contains(id))
                                        .toList()));
    }

    @Override
    public Class<Outages> type() {
        return Outages.class;
    }

    @Override
    public List<Field<?>> resultFields() {
        return List.of(
                Field.labels(
                        "unguarded", "With outages: the lines that were left out, since their loss splits the grid"),
                Field.object(
                                "outages",
                                "BindingOutage",
                                "With outages: the pairs of outage and line that bind",
                                List.of(
                                        Field.label("outage", "The line that is lost"),
                                        Field.label("line", "The line that is then at its emergency limit"),
                                        Field.count("period", "Counted from 1"),
                                        Field.number("flow", "After the outage"),
                                        Field.number("price", "What a unit more of that limit would save")))
                        .repeated(),
                Field.object(
                                "emergency",
                                "EmergencyLoading",
                                "With outages: how full each line gets",
                                List.of(
                                        Field.label("id", "The line"),
                                        Field.numbers(
                                                "loadings",
                                                "In each period, after its worst outage, as a fraction of its emergency limit. Far below 1 it may be understated by about 0.05")))
                        .repeated());
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Optional.ofNullable(job.fields().get(GridFormat.GRID, Fields.NONE).get(OUTAGES))
                .ifPresent(model::addToDispatch);
    }

    @Override
    public Fields writeJob(Outages outages) {
        return Fields.of(GridFormat.GRID, Fields.of(OUTAGES, outages));
    }
}
