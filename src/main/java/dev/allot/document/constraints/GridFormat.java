package dev.allot.document.constraints;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.LineLimits;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A grid, and the bus of each agent. */
public final class GridFormat implements ConstraintFormat<LineLimits> {

    static final Field<String> ID = Field.label("id", "Unique in its list").with(Field.Trait.REQUIRED);
    private static final Field<Double> LOAD = Field.number("load", "0 if missing");
    private static final Field<String> FROM = Field.label("from", "A bus").with(Field.Trait.REQUIRED);
    private static final Field<String> TO = Field.label("to", "Another bus").with(Field.Trait.REQUIRED);
    private static final Field<Double> SUSCEPTANCE =
            Field.number("susceptance", "Power per radian").with(Field.Trait.REQUIRED);
    private static final Field<Double> SHIFT = Field.number("shift", "In degrees; 0 if missing");
    private static final Field<Double> LIMIT = Field.number("limit", "On the flow either way; or give min and max");
    private static final Field<Double> MIN = Field.number("min", "The least flow");
    private static final Field<Double> MAX = Field.number("max", "The most flow");
    private static final Field<double[]> LOADS = Field.numbers(
            "loads", "Its load in each period, in place of load. The totals are then the sums of the buses' loads");
    private static final Field<Double> X = Field.number("x", "Where the console draws it, from west to east");
    private static final Field<Double> Y = Field.number("y", "From south to north");
    private static final Field<double[]> LIMITS = Field.numbers("limit", "On the flow either way in each period");
    private static final Field<Fields> SERIES = Field.object(
            "series", "LineSeries", "A value for each period, in place of the line's own", List.of(LIMITS));
    private static final Field<Double> RATING = Field.number(
            "rating", "What its limit after an outage is a multiple of, if not its limit; from 1e30 up it has none");

    /** The grid that the buses and lines make, which stands in for them among the fields of {@link #GRID}. */
    public static final Field<Grid> BUILT = Field.key("built");

    private static final Field<List<Bus>> BUSES = Field.object(
                    "buses", "Bus", "A place in the grid", List.of(ID, LOAD, LOADS, X, Y))
            .as(
                    GridFormat::bus,
                    bus -> Fields.of(ID, bus.id())
                            .with(LOAD, bus.load() == 0 ? null : bus.load())
                            .with(LOADS, Field.unlessEmpty(bus.loads()))
                            .with(X, Field.unlessEndless(bus.x()))
                            .with(Y, Field.unlessEndless(bus.y())))
            .repeated()
            .with(Field.Trait.REQUIRED);
    private static final Field<List<Line>> LINES = Field.object(
                    "lines",
                    "Line",
                    "flow = susceptance * (angle at from - angle at to - shift)",
                    List.of(ID, FROM, TO, SUSCEPTANCE, SHIFT, LIMIT, MIN, MAX, SERIES, RATING))
            .as(GridFormat::line, GridFormat::fieldsOf)
            .repeated();
    public static final Field<Fields> GRID = Field.object(
                    "grid",
                    "Grid",
                    "Line limits in the DC model. The loads are scaled to the total, if there is one",
                    List.of(BUSES, LINES, LinksFormat.LINKS, OutagesFormat.OUTAGES))
            .as(
                    (grid, limits) -> grid.with(
                                    BUILT, new Grid(grid.require(BUSES), grid.get(LINES, List.of()), limits.memory()))
                            .with(BUSES, null)
                            .with(LINES, null),
                    grid -> grid.with(BUSES, grid.require(BUILT).buses())
                            .with(LINES, grid.require(BUILT).lines()))
            .with(Field.Trait.BULKY, Field.Trait.GIVES_TOTAL);
    private static final Field<List<String>> REMOVE_LINES =
            Field.labels("removeLines", "Takes lines out of the grid").with(Field.Trait.CHANGE_ONLY);
    public static final Field<String> BUS = Field.label("bus", "Required with a grid");

    @Override
    public Class<LineLimits> type() {
        return LineLimits.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(GRID, REMOVE_LINES);
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(BUS);
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(BUS);
    }

    @Override
    public List<Field<?>> resultFields() {
        Field<double[]> prices = Field.numbers("prices", "With totals: in each period");
        return List.of(
                Field.object(
                                "buses",
                                "BusResult",
                                "With a grid",
                                List.of(
                                        ID,
                                        Field.number("price", "What the last unit of load costs here")
                                                .with(Field.Trait.REQUIRED),
                                        prices))
                        .repeated(),
                Field.object(
                                "lines",
                                "LineResult",
                                "With a grid",
                                List.of(
                                        ID,
                                        Field.number("flow", "In the first period")
                                                .with(Field.Trait.REQUIRED),
                                        Field.number(
                                                        "loading",
                                                        "The flow as a fraction of the limit in its direction; null without one")
                                                .with(Field.Trait.NULLABLE),
                                        Field.number("price", "What a unit more of its limit would save")
                                                .with(Field.Trait.REQUIRED),
                                        Field.numbers("flows", "With totals: in each period"),
                                        prices))
                        .repeated());
    }

    private static Bus bus(Fields bus, InputLimits limits) {
        limits.memory().accept(LineLimits.ELEMENT_BYTES / 2);
        return new Bus(
                bus.require(ID),
                bus.get(LOAD, 0.0),
                bus.get(LOADS, new double[0]),
                bus.get(X, Double.NaN),
                bus.get(Y, Double.NaN));
    }

    private static Line line(Fields line, InputLimits limits) {
        double limit = line.get(LIMIT, Double.POSITIVE_INFINITY);
        if (line.has(LIMIT)) {
            if (line.has(MIN) || line.has(MAX)) {
                throw InvalidInputException.wrong(
                        "/limit", quote(line.require(ID)) + " has a limit and a min or max; keep one or the other");
            }
            new Faults()
                    .check("limit", limit, limit >= 0, "0 or more; leave it out for none")
                    .throwIfAny();
        }
        return new Line(
                line.require(ID),
                line.require(FROM),
                line.require(TO),
                line.require(SUSCEPTANCE),
                line.get(SHIFT, 0.0),
                line.get(MIN, 0.0 - limit),
                line.get(MAX, limit),
                line.get(SERIES, Fields.NONE).get(LIMITS, new double[0]),
                line.get(RATING, Double.NaN));
    }

    private static Fields fieldsOf(Line line) {
        Fields fields = Fields.of(ID, line.id())
                .with(FROM, line.from())
                .with(TO, line.to())
                .with(SUSCEPTANCE, line.susceptance())
                .with(SHIFT, line.shift() == 0 ? null : line.shift())
                .with(SERIES, line.limits().length == 0 ? null : Fields.of(LIMITS, line.limits()))
                .with(RATING, Field.unlessEndless(line.rating()));
        return line.min() == -line.max()
                ? fields.with(LIMIT, Field.unlessEndless(line.max()))
                : fields.with(MIN, Field.unlessEndless(line.min())).with(MAX, Field.unlessEndless(line.max()));
    }

    public static @Nullable Grid gridOf(JobDraft job) {
        return job.fields().get(GRID, Fields.NONE).get(BUILT);
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Grid grid = gridOf(job);
        model.grid = grid;
        model.changeRules(agentFields(), (rules, agent) -> rules.withBus(agent.get(BUS)));
        if (grid != null && !model.horizon.isSchedule() && job.get(JobDraft.TOTAL) == null) {
            model.horizon = Horizon.single(grid.load()).withPeriodMinutes(model.horizon.periodMinutes());
        }
    }

    @Override
    public Fields writeJob(LineLimits lines) {
        return Fields.of(GRID, Fields.of(BUILT, lines.grid()));
    }

    @Override
    public Fields writeAgent(LineLimits lines, String id, int agent) {
        return Fields.of(BUS, lines.rules().get(agent).bus());
    }

    @Override
    public void carryOver(Parent parent, JobDraft job) {
        parent.handDown(GRID, job);
        List<String> ids = job.fields().get(REMOVE_LINES, List.of());
        Grid grid = gridOf(job);
        if (ids.isEmpty()) {
            return;
        }
        if (grid == null) {
            throw InvalidInputException.wrong(
                    "/removeLines", "the parent has no grid; import its case with lines=true");
        }
        Set<String> known = grid.lines().stream().map(Line::id).collect(Collectors.toSet());
        Faults faults = new Faults();
        IntStream.range(0, ids.size())
                .filter(k -> !known.contains(ids.get(k)))
                .forEach(k -> faults.add(
                        "/removeLines/" + k, quote(ids.get(k)) + " is not a line of the grid; correct the id"));
        ids.forEach(known::remove);
        job.set(
                GRID,
                OutagesFormat.without(job.fields().require(GRID), ids)
                        .with(
                                BUILT,
                                faults.attempt(
                                        "/grid",
                                        () -> new Grid(
                                                grid.buses(),
                                                grid.lines().stream()
                                                        .filter(line -> known.contains(line.id()))
                                                        .toList(),
                                                parent.limits().memory()))));
        faults.throwIfAny();
    }
}
