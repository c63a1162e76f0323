package dev.allot.formats.json;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.formats.catalogue.CostType;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.mesh.SiteJob;
import dev.allot.network.Generated;
import dev.allot.network.Listed;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Text;
import dev.allot.sharing.Division;
import dev.allot.sharing.Groups;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Penalty;
import dev.allot.solver.Task;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;

/** Writes a job as JSON that {@link JobReader} reads back to the same job, bit for bit. */
public final class JobWriter {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    private final JsonGenerator json;

    private JobWriter(JsonGenerator json) {
        this.json = json;
    }

    public static void write(@Nullable String name, Task task, OutputStream out) {
        try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), out)) {
            new JobWriter(json).job(name, task);
        }
    }

    /** Only the total and the agents. */
    public static void write(SiteJob job, OutputStream out) {
        try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), out)) {
            JobWriter writer = new JobWriter(json);
            json.writeStartObject();
            writer.number("total", job.total());
            writer.agents(job, null);
            json.writeEndObject();
        }
    }

    private void job(@Nullable String name, Task task) {
        json.writeStartObject();
        if (name != null) {
            json.writeStringProperty("name", name);
        }
        Dispatch dispatch = task.model() instanceof Dispatch given ? given : null;
        if (dispatch != null && dispatch.horizon().isSchedule()) {
            series("totals", dispatch.horizon().totals());
            if (!dispatch.horizon().times().isEmpty()) {
                json.writeArrayPropertyStart("times");
                dispatch.horizon().times().forEach(json::writeString);
                json.writeEndArray();
            }
        } else {
            number("total", task.model().total());
        }
        if (dispatch != null && dispatch.horizon().hours() != 1) {
            number("periodMinutes", dispatch.horizon().periodMinutes());
        }
        if (task.model() instanceof Division division) {
            sharing(division.rules());
        }
        Double price = task.start().price();
        if (price != null) {
            number("initialPrice", price);
        }
        algorithm(task.algorithm());
        json.writeObjectPropertyStart("stop");
        number("tolerance", task.stop().tolerance());
        json.writeNumberProperty("maxIterations", task.stop().maxIterations());
        number("timeLimitSeconds", task.stop().timeLimitSeconds());
        json.writeEndObject();
        if (task.snapshotEvery() > 0) {
            json.writeObjectPropertyStart("snapshots")
                    .writeNumberProperty("every", task.snapshotEvery())
                    .writeEndObject();
        }
        agents(task.model(), task.start().allocation());
        Grid grid = dispatch == null ? null : dispatch.grid();
        if (grid != null) {
            grid(grid);
        }
        if (task.algorithm().method().usesNetwork() && !task.network().equals(NetworkSpec.DEFAULT)) {
            network(task.network());
        }
        json.writeEndObject();
    }

    private void agents(Model model, double @Nullable [] initial) {
        AgentTable agents = model.agents();
        json.writeArrayPropertyStart("agents");
        for (int i = 0; i < agents.size(); i++) {
            json.writeStartObject().writeStringProperty("id", agents.id(i));
            bound("min", agents.statedMin(i), agents.cost(i).defaultMin());
            bound("max", agents.statedMax(i), agents.cost(i).defaultMax());
            cost(agents.cost(i));
            if (initial != null) {
                number("initial", initial[i]);
            }
            if (model instanceof Dispatch dispatch) {
                rules(dispatch.rules(i));
            }
            if (model instanceof Division division && division.groups().parentOf(i) != Groups.TOP) {
                json.writeStringProperty("parent", agents.id(division.groups().parentOf(i)));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void sharing(SharingRules rules) {
        choice("totalMode", rules.totalMode());
        choice("shortfall", rules.shortfall());
        Double step = rules.step();
        if (step != null) {
            number("step", step);
        }
    }

    private void rules(UnitRules unit) {
        if (unit.bus() != null) {
            json.writeStringProperty("bus", unit.bus());
        }
        Double previous = unit.previous();
        if (previous != null) {
            number("previous", previous);
        }
        unlessEndless("rampUp", unit.rampUp());
        unlessEndless("rampDown", unit.rampDown());
        if (!unit.series().isEmpty()) {
            json.writeObjectPropertyStart("series");
            series("min", unit.series().min());
            series("max", unit.series().max());
            series("b", unit.series().b());
            json.writeEndObject();
        }
        Storage store = unit.storage();
        if (store != null) {
            json.writeObjectPropertyStart("storage");
            RulesReader.valuesOf(store).forEach(this::number);
            json.writeEndObject();
        }
    }

    private void grid(Grid grid) {
        json.writeObjectPropertyStart("grid").writeArrayPropertyStart("buses");
        for (Bus bus : grid.buses()) {
            json.writeStartObject().writeStringProperty("id", bus.id());
            if (bus.load() != 0) {
                number("load", bus.load());
            }
            json.writeEndObject();
        }
        json.writeEndArray().writeArrayPropertyStart("lines");
        for (Line line : grid.lines()) {
            json.writeStartObject()
                    .writeStringProperty("id", line.id())
                    .writeStringProperty("from", line.from())
                    .writeStringProperty("to", line.to());
            number("susceptance", line.susceptance());
            if (line.shift() != 0) {
                number("shift", line.shift());
            }
            if (line.min() == -line.max()) {
                unlessEndless("limit", line.max());
            } else {
                unlessEndless("min", line.min());
                unlessEndless("max", line.max());
            }
            json.writeEndObject();
        }
        json.writeEndArray().writeEndObject();
    }

    private void series(String name, double[] values) {
        if (values.length > 0) {
            json.writeName(name).writeArray(values, 0, values.length);
        }
    }

    /** JSON has no infinity, so where leaving it out would mean another bound, the largest number stands for it. */
    private void bound(String name, double value, double fallback) {
        unlessEndless(
                name,
                Double.isFinite(fallback) ? Doubles.clip(value, -Faults.LARGEST_NUMBER, Faults.LARGEST_NUMBER) : value);
    }

    private void unlessEndless(String name, double value) {
        if (Double.isFinite(value)) {
            number(name, value);
        }
    }

    private void cost(Cost cost) {
        json.writeObjectPropertyStart("cost");
        CostType type = CostType.of(cost);
        if (type != CostType.QUADRATIC) {
            choice("type", type);
        }
        if (cost instanceof PiecewiseLinear curve) {
            points(curve);
        } else if (cost instanceof Polynomial polynomial) {
            double[] coefficients = polynomial.coefficients();
            json.writeName("coefficients").writeArray(coefficients, 0, coefficients.length);
        }
        double[] numbers = type.numbersOf(cost);
        for (int k = 0; k < numbers.length; k++) {
            if (numbers[k] != type.fallback(k)) {
                number(type.parameters().get(k).name(), numbers[k]);
            }
        }
        json.writeEndObject();
    }

    private void points(PiecewiseLinear curve) {
        json.writeArrayPropertyStart("points");
        for (int k = 0; k < curve.pointCount(); k++) {
            json.writeStartObject();
            number("x", curve.x(k));
            number("cost", curve.cost(k));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void algorithm(Algorithm algorithm) {
        json.writeObjectPropertyStart("algorithm");
        choice("method", algorithm.method());
        algorithm.settings().forEach((setting, value) -> {
            if (setting.isSwitch()) {
                json.writeBooleanProperty(setting.field(), value != 0);
            } else {
                number(setting.field(), value);
            }
        });
        if (algorithm.penalty() instanceof Penalty.Softplus softplus) {
            penalty("softplus", softplus.sigma(), "rho", softplus.rho());
        } else if (algorithm.penalty() instanceof Penalty.Power power) {
            penalty("power", power.sigma(), "exponent", power.exponent());
        }
        json.writeEndObject();
    }

    private void penalty(String type, double sigma, String shape, double value) {
        json.writeObjectPropertyStart("penalty").writeStringProperty("type", type);
        number("sigma", sigma);
        number(shape, value);
        json.writeEndObject();
    }

    private void network(NetworkSpec network) {
        json.writeObjectPropertyStart("network");
        choice("weights", network.weights());
        json.writeNumberProperty("switchEvery", network.switchEvery());
        number("dropProbability", network.dropProbability());
        json.writeNumberProperty("seed", network.seed());
        if (network.topology() instanceof Generated generated) {
            json.writeObjectPropertyStart("generate");
            choice("type", generated.type());
            Double probability = generated.probability();
            if (probability != null) {
                number("probability", probability);
            }
            json.writeNumberProperty("count", generated.count()).writeEndObject();
        } else {
            graphs((Listed) network.topology());
        }
        json.writeEndObject();
    }

    private void graphs(Listed listed) {
        json.writeArrayPropertyStart("graphs");
        for (int g = 0; g < listed.graphCount(); g++) {
            json.writeStartObject().writeArrayPropertyStart("edges");
            for (int e = listed.firstEdge(g); e < listed.firstEdge(g + 1); e++) {
                json.writeStartObject()
                        .writeStringProperty("from", listed.from(e))
                        .writeStringProperty("to", listed.to(e));
                if (!Double.isNaN(listed.weight(e))) {
                    number("weight", listed.weight(e));
                }
                json.writeEndObject();
            }
            json.writeEndArray().writeEndObject();
        }
        json.writeEndArray();
    }

    private void choice(String name, Enum<?> constant) {
        json.writeStringProperty(name, Text.label(constant));
    }

    private void number(String name, double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            json.writeNumberProperty(name, (long) value);
        } else {
            json.writeNumberProperty(name, value);
        }
    }
}
