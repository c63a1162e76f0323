package dev.allot.document.constraints;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import java.util.List;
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
                            new GroupsFormat()),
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

    /** Gives the fields back, or refuses them. */
    public static Fields checked(Fields agent) {
        if (!agent.isEmpty()) {
            ALL.forEach(format -> format.check(agent));
        }
        return agent;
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
                        constraint))
                .toList();
        return new Written(parts.stream().map(Written::job).reduce(Fields.NONE, Fields::over), i -> {
            Fields all = Fields.NONE;
            for (Written part : parts) {
                all = part.agents.apply(i).over(all);
            }
            return all;
        });
    }

    private static <C extends Constraint> Written write(ConstraintFormat<C> format, Constraint constraint) {
        C own = format.type().cast(constraint);
        return new Written(format.writeJob(own), i -> format.writeAgent(own, i));
    }
}
