package dev.allot.importer.pglib;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.commitment.Commitment;
import dev.allot.dispatch.PeriodValues;
import dev.allot.document.constraints.CommitmentFormat;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.constraints.RampsFormat;
import dev.allot.document.constraints.ReservesFormat;
import dev.allot.document.constraints.SeriesFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.JsonInput;
import dev.allot.problem.Agent;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Quadratic;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** A PGLib-UC case, as it is published. A field that it does not know is refused, since it might change the answer. */
public final class PglibFormat implements FileFormat {
    private static final Set<String> FIELDS =
            Set.of("time_periods", "demand", "reserves", "thermal_generators", "renewable_generators");

    private static final Set<String> RENEWABLE_FIELDS = Set.of("name", "power_output_minimum", "power_output_maximum");

    private static final Set<String> THERMAL_FIELDS = Set.of(
            "name",
            "must_run",
            "power_output_minimum",
            "power_output_maximum",
            "ramp_up_limit",
            "ramp_down_limit",
            "ramp_startup_limit",
            "ramp_shutdown_limit",
            "time_up_minimum",
            "time_down_minimum",
            "power_output_t0",
            "unit_on_t0",
            "time_down_t0",
            "time_up_t0",
            "startup",
            "piecewise_production");

    private static final Pattern NUMBER = Pattern.compile("-?\\d++(\\.\\d++)?([eE][+-]?\\d++)?");

    @Override
    public String name() {
        return "a PGLib-UC case";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        // A job may begin with its reserves too.
        return FIELDS.contains(file.firstField())
                && (!file.firstField().equals("reserves")
                        || (file.plainStart()
                                        .matches(
                                                "(?s).*\"(time_periods|demand|\\w+_generators)\"\\s*+:\\s*+[\\d{\\[].*")
                                && !file.plainStart().contains("\"agents\"")));
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        JobDraft draft = new JobDraft();
        AgentCollector agents = new AgentCollector(limits);
        Map<String, JsonNode> lists = new HashMap<>();
        JsonInput.read(
                file,
                input -> input.forEachField(name -> {
                    int line = input.line();
                    if (!FIELDS.contains(name)
                            || lists.containsKey(name)
                            || (name.endsWith("_generators") && !input.isAtObject())) {
                        throw InvalidInputException.wrongOnLine(
                                line,
                                "the field " + quote(name)
                                        + " is unknown, repeated or of the wrong kind for a PGLib-UC case");
                    }
                    if (name.endsWith("_generators")) {
                        lists.put(name, JsonNodeFactory.instance.missingNode());
                        input.forEachField(id -> {
                            int at = input.line();
                            JsonNode unit = input.take(field -> true);
                            faults.attemptOnLine(
                                    at, () -> add(new Entry(id, unit), name.startsWith("thermal"), agents, limits));
                        });
                    } else {
                        lists.put(name, input.take(field -> true));
                    }
                }));
        faults.throwIfAny();
        Entry whole =
                new Entry("the case", JsonNodeFactory.instance.objectNode().setAll(lists));
        double[] demand = whole.numbers("demand");
        if (lists.containsKey("time_periods") && whole.number("time_periods") != demand.length) {
            throw InvalidInputException.wrong(
                    "/demand",
                    "there are " + demand.length + " demands for " + show(whole.number("time_periods"))
                            + " time_periods; give one for each");
        }
        draft.set(PeriodsFormat.TOTALS, demand);
        draft.set(
                ReservesFormat.RESERVES,
                lists.containsKey("reserves") ? Field.unlessEmpty(whole.numbers("reserves")) : null);
        draft.set(JobDraft.READING, Reading.of("generators"));
        draft.setAgents(agents);
        return draft;
    }

    private static void add(Entry unit, boolean isThermal, AgentCollector agents, InputLimits limits) {
        for (String field : unit.fields.propertyNames()) {
            if (!(isThermal ? THERMAL_FIELDS : RENEWABLE_FIELDS).contains(field)) {
                throw InvalidInputException.wrong(
                        "",
                        quote(unit.id) + " has the field " + quote(field)
                                + ", which PGLib-UC does not define; remove it");
            }
        }
        if (!isThermal) {
            double[] max = unit.numbers("power_output_maximum");
            limits.memory().accept(2 * PeriodValues.VALUE_BYTES * max.length);
            agents.add(
                    new Agent(unit.id, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Quadratic.linear(0)),
                    Fields.of(
                            SeriesFormat.SERIES,
                            Fields.of(SeriesFormat.MIN, unit.numbers("power_output_minimum"))
                                    .with(SeriesFormat.MAX, max)));
            return;
        }
        double[] xs = unit.column("piecewise_production", "mw");
        double[] costs = unit.column("piecewise_production", "cost");
        double[] startCosts = unit.column("startup", "cost");
        List<Entry> starts = unit.entries("startup");
        boolean isOn = unit.flag("unit_on_t0");
        Fields commitment = Fields.of(CommitmentFormat.MIN_UP, unit.count("time_up_minimum"))
                .with(CommitmentFormat.MIN_DOWN, unit.count("time_down_minimum"))
                .with(CommitmentFormat.ON, isOn)
                .with(CommitmentFormat.SINCE, unit.count(isOn ? "time_up_t0" : "time_down_t0"))
                .with(CommitmentFormat.MUST_RUN, unit.flag("must_run"))
                .with(
                        CommitmentFormat.START_COSTS,
                        IntStream.range(0, startCosts.length)
                                .mapToObj(k ->
                                        new Commitment.StartCost(starts.get(k).count("lag"), startCosts[k]))
                                .toList())
                .with(CommitmentFormat.START_LIMIT, unit.number("ramp_startup_limit"))
                .with(CommitmentFormat.STOP_LIMIT, unit.number("ramp_shutdown_limit"));
        agents.add(
                new Agent(
                        unit.id,
                        unit.number("power_output_minimum"),
                        unit.number("power_output_maximum"),
                        xs.length == 1 ? new Quadratic(0, 0, costs[0]) : new PiecewiseLinear(xs, costs)),
                ConstraintFormats.checked(Fields.of(RampsFormat.PREVIOUS, unit.number("power_output_t0"))
                        .with(RampsFormat.UP, unit.number("ramp_up_limit"))
                        .with(RampsFormat.DOWN, unit.number("ramp_down_limit"))
                        .with(CommitmentFormat.COMMITMENT, commitment)
                        .with(ReservesFormat.HOLDS, true)));
    }

    /** An object of the file, whose values are all texts. */
    private record Entry(String id, JsonNode fields) {
        double number(String field) {
            return parse(fields.path(field), field);
        }

        private double parse(JsonNode value, String field) {
            if (!value.isString() || !NUMBER.matcher(value.asString()).matches()) {
                throw wrong(field, "a number");
            }
            return Double.parseDouble(value.asString());
        }

        long count(String field) {
            double value = number(field);
            if (value != Math.rint(value)) {
                throw wrong(field, "a whole number");
            }
            return (long) value;
        }

        boolean flag(String field) {
            String text = fields.path(field).isString() ? fields.path(field).asString() : "";
            if (!text.matches("[01](\\.0)?|true|false")) {
                throw wrong(field, "0 or 1");
            }
            return text.startsWith("1") || text.equals("true");
        }

        double[] numbers(String field) {
            return list(field).mapToDouble(value -> parse(value, field)).toArray();
        }

        List<Entry> entries(String field) {
            return list(field).map(entry -> new Entry(id, entry)).toList();
        }

        double[] column(String field, String part) {
            return entries(field).stream()
                    .mapToDouble(entry -> entry.number(part))
                    .toArray();
        }

        private Stream<JsonNode> list(String field) {
            if (!fields.path(field).isArray()) {
                throw wrong(field, "a list");
            }
            return fields.path(field).valueStream();
        }

        private InvalidInputException wrong(String field, String kind) {
            return InvalidInputException.wrong(
                    "", field + " of " + quote(id) + " is missing or is not " + kind + "; correct it");
        }
    }
}
