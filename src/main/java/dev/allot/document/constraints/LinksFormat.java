package dev.allot.document.constraints;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Faults;
import dev.allot.problem.Quadratic;
import dev.allot.transmission.Link;
import dev.allot.transmission.Links;
import java.util.List;
import java.util.Objects;

/** A grid's links. {@link GridFormat} has them as a part of its field. */
public final class LinksFormat implements ConstraintFormat<Links> {
    private static final Field<String> ID =
            Field.label("id", "Unique among the links").with(Field.Trait.REQUIRED);
    private static final Field<String> FROM =
            Field.label("from", "The bus that gives the flow").with(Field.Trait.REQUIRED);
    private static final Field<String> TO =
            Field.label("to", "The bus that gets it").with(Field.Trait.REQUIRED);
    private static final Field<Double> MIN = Field.number("min", "The least flow; no limit if missing");
    private static final Field<Double> MAX = Field.number("max", "The most flow; no limit if missing");
    private static final Field<Double> A = Field.number("a", "0 or more");
    private static final Field<Double> B = Field.number("b", "A flow below 0 earns it");
    private static final Field<Double> C = Field.number("c", "The constant");
    private static final Field<Fields> COST = Field.object(
            "cost", "LinkCost", "A flow x costs a*x^2 + b*x + c an hour; each is 0 if missing", List.of(A, B, C));

    public static final Field<List<Link>> LINKS = Field.object(
                    "links",
                    "Link",
                    "A connection whose flow is chosen, such as HVDC",
                    List.of(ID, FROM, TO, MIN, MAX, COST, SeriesFormat.SERIES))
            .as((link, limits) -> link(link), LinksFormat::fieldsOf)
            .repeated();

    private static Link link(Fields link) {
        Fields cost = link.get(COST, Fields.NONE);
        Faults faults = new Faults();
        Quadratic quadratic =
                faults.attempt("/cost", () -> new Quadratic(cost.get(A, 0.0), cost.get(B, 0.0), cost.get(C, 0.0)));
        faults.throwIfAny();
        return new Link(
                link.require(ID),
                link.require(FROM),
                link.require(TO),
                link.get(MIN, Double.NEGATIVE_INFINITY),
                link.get(MAX, Double.POSITIVE_INFINITY),
                Objects.requireNonNull(quadratic),
                SeriesFormat.series(link));
    }

    private static Fields fieldsOf(Link link) {
        return SeriesFormat.fieldsOf(link.series())
                .with(ID, link.id())
                .with(FROM, link.from())
                .with(TO, link.to())
                .with(MIN, Field.unlessEndless(link.min()))
                .with(MAX, Field.unlessEndless(link.max()))
                .with(
                        COST,
                        Fields.of(A, link.cost().a())
                                .with(B, link.cost().b())
                                .with(C, link.cost().c()));
    }

    @Override
    public Class<Links> type() {
        return Links.class;
    }

    @Override
    public List<Field<?>> snapshotFields() {
        return List.of(
                Field.output(Links.FLOWS, Parameter.Kind.NUMBER_TABLE, "With links: their flows, by period and link"));
    }

    @Override
    public List<Field<?>> resultFields() {
        return List.of(Field.object(
                        "links",
                        "LinkResult",
                        "With links",
                        List.of(
                                ID,
                                Field.number("flow", "In the first period"),
                                Field.number("cost", "Over all periods"),
                                Field.numbers("flows", "With totals: in each period")))
                .repeated());
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        List<Link> links = job.fields().get(GridFormat.GRID, Fields.NONE).get(LINKS, List.of());
        if (!links.isEmpty()) {
            model.addToDispatch(new Links(links));
        }
    }

    @Override
    public Fields writeJob(Links links) {
        return Fields.of(GridFormat.GRID, Fields.of(LINKS, links.links()));
    }
}
