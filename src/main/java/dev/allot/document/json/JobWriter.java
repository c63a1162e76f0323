package dev.allot.document.json;

import dev.allot.document.catalogue.CostType;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.mesh.SiteJob;
import dev.allot.network.Generated;
import dev.allot.network.Listed;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Text;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Penalty;
import dev.allot.solver.Task;
import java.io.OutputStream;
import java.util.function.IntFunction;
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
            writer.agents(job.agents(), null, i -> Fields.NONE);
            json.writeEndObject();
        }
    }

    private void job(@Nullable String name, Task task) {
        json.writeStartObject();
        if (name != null) {
            json.writeStringProperty("name", name);
        }
        ConstraintFormats.Written constraints = ConstraintFormats.write(task.model());
        // A grid's loads are scaled to the total, so that is written beside it.
        if (constraints.job().fields().stream()
                .noneMatch(field -> field.is(Field.Trait.GIVES_TOTAL) && !field.is(Field.Trait.BULKY))) {
            number("total", task.model().total());
        }
        jobFields(constraints.job(), false);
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
        agents(task.model().agents(), task.start().allocation(), constraints.agents());
        jobFields(constraints.job(), true);
        if (task.algorithm().method().usesNetwork() && !task.network().equals(NetworkSpec.DEFAULT)) {
            network(task.network());
        }
        json.writeEndObject();
    }

    private void jobFields(Fields values, boolean areBulky) {
        ConstraintFormats.JOB_FIELDS.stream()
                .filter(field -> field.is(Field.Trait.BULKY) == areBulky)
                .forEach(field -> field.write(json, values));
    }

    private void agents(AgentTable agents, double @Nullable [] initial, IntFunction<Fields> constraints) {
        json.writeArrayPropertyStart("agents");
        for (int i = 0; i < agents.size(); i++) {
            json.writeStartObject().writeStringProperty("id", agents.id(i));
            bound("min", agents.statedMin(i), agents.cost(i).defaultMin());
            bound("max", agents.statedMax(i), agents.cost(i).defaultMax());
            cost(agents.cost(i));
            if (initial != null) {
                number("initial", initial[i]);
            }
            Fields values = constraints.apply(i);
            if (!values.isEmpty()) {
                ConstraintFormats.AGENT_FIELDS.forEach(field -> field.write(json, values));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** JSON has no infinity, so where leaving it out would mean another bound, the largest number stands for it. */
    private void bound(String name, double value, double fallback) {
        double written =
                Double.isFinite(fallback) ? Doubles.clip(value, -Faults.LARGEST_NUMBER, Faults.LARGEST_NUMBER) : value;
        if (Double.isFinite(written)) {
            number(name, written);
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
        Field.writeNumber(json.writeName(name), value);
    }
}
