package dev.allot.document.constraints;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.LazyList;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The list of all kinds of constraint. */
public final class ConstraintFormats {
    /**
     * The built-in ones, and those that the class path offers as services. Fields are written in this order, and stored
     * idempotency keys depend on it, so a new one goes at the end.
     */
    public static final List<ConstraintFormat<?>> ALL = Stream.<ConstraintFormat<?>>concat(
                    Stream.of(
                            new PeriodsFormat(),
                            new GridFormat(),
                            new RampsFormat(),
                            new SeriesFormat(),
                            new StorageFormat(),
                            new PlacementFormat(),
                            new StepFormat(),
                            new GroupsFormat(),
                            new CommitmentFormat(),
                            new ReservesFormat(),
                            new LinksFormat(),
                            new OutagesFormat(),
                            new PrioritiesFormat(),
                            new MovementFormat(),
                            new ClusterFormat()),
                    ServiceLoader.load(ConstraintFormat.class, ConstraintFormat.class.getClassLoader()).stream()
                            .map(provider -> (ConstraintFormat<?>) provider.get()))
            .toList();

    public static final List<Field<?>> JOB_FIELDS = fields(ConstraintFormat::jobFields);
    public static final List<Field<?>> AGENT_FIELDS = fields(ConstraintFormat::agentFields);

    private ConstraintFormats() {}

    public static List<Field<?>> fields(Function<ConstraintFormat<?>, List<Field<?>>> some) {
        return ALL.stream().flatMap(format -> some.apply(format).stream()).toList();
    }

    /** The names of the tables that a result may have. */
    public static List<String> tables() {
        return Stream.concat(
                        Stream.of("agents"),
                        fields(ConstraintFormat::resultFields).stream()
                                .filter(field -> field.about().kind() == Parameter.Kind.OBJECTS)
                                .map(Field::name))
                .toList();
    }

    /** Those of an answer's arrays that a snapshot shows, as they are written. */
    public static Map<String, Object> shown(Map<String, double[][]> arrays) {
        Map<String, Object> shown = new LinkedHashMap<>();
        for (Field<?> field : fields(ConstraintFormat::snapshotFields)) {
            double[][] table = arrays.get(field.name());
            if (table != null) {
                shown.put(
                        field.name(),
                        field.about().kind() == Parameter.Kind.NUMBER_TABLE
                                ? table
                                : LazyList.of(table.length, t -> LazyList.of(table[t].length, k -> table[t][k] != 0)));
            }
        }
        return shown;
    }

    /** Gives the fields back, or refuses them. */
    public static Fields checked(Fields agent) {
        if (!agent.isEmpty()) {
            ALL.forEach(format -> format.check(agent));
        }
        return agent;
    }

    /** An agent's fields with those of an update over them. */
    public static Fields updated(Fields agent, Fields update) {
        Fields kept = agent;
        for (ConstraintFormat<?> format : update.isEmpty() ? List.<ConstraintFormat<?>>of() : ALL) {
            kept = format.beforeUpdate(kept, update);
        }
        return update.over(kept);
    }

    /** What the formats of a model's constraints have to say about it. */
    public static List<Notice> review(Model model) {
        return ALL.stream()
                .filter(format -> model.constraint(format.type()).isPresent())
                .flatMap(format -> format.review(model).stream())
                .toList();
    }

    /** A model's constraints as fields of the job and of each agent. */
    public record Written(Fields job, IntFunction<Fields> agents) {}

    public static Written write(Model model) {
        List<Written> parts = model.constraints().stream()
                .map(constraint -> write(
                        ALL.stream()
                                .filter(format -> format.type().isInstance(constraint))
                                .findAny()
                                .orElseThrow(() -> new IllegalStateException("No format writes " + constraint.name())),
                        constraint,
                        model))
                .toList();
        return new Written(parts.stream().map(Written::job).reduce(Fields.NONE, Fields::over), i -> {
            Fields all = Fields.NONE;
            for (Written part : parts) {
                all = part.agents.apply(i).over(all);
            }
            return all;
        });
    }

    private static <C extends Constraint> Written write(
            ConstraintFormat<C> format, Constraint constraint, Model model) {
        C own = format.type().cast(constraint);
        return new Written(
                format.writeJob(own), i -> format.writeAgent(own, model.agents().id(i), i));
    }
}
