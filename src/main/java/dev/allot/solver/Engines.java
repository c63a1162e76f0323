package dev.allot.solver;

import dev.allot.problem.Constraint;
import dev.allot.problem.Text;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the engine for a job: the first that serves its method and keeps all its constraints. */
public final class Engines {
    /** The built-in ones, and those that the class path offers as services. */
    private static final List<EngineType> ALL = Stream.concat(
                    Stream.of(
                            new PlainEngine.Type(),
                            new DivisionEngine.Type(),
                            new FairEngine.Type(),
                            new DispatchEngine.Type()),
                    ServiceLoader.load(EngineType.class, EngineType.class.getClassLoader()).stream()
                            .map(ServiceLoader.Provider::get))
            .toList();

    /** For a job that names none, best first. */
    private static final List<Method> DEFAULTS = List.of(Method.GUARDED_SIGNUM, Method.EXACT, Method.INTERIOR_POINT);

    private Engines() {}

    public static EngineType of(Task task) {
        return find(task.algorithm().method(), task.model().constraints()).orElseThrow();
    }

    private static Optional<EngineType> find(Method method, List<Constraint> constraints) {
        return ALL.stream()
                .filter(type -> type.serves(method) && constraints.stream().allMatch(type::keeps))
                .findFirst();
    }

    public static Method defaultFor(List<Constraint> constraints) {
        return DEFAULTS.stream()
                .filter(method -> find(method, constraints).isPresent())
                .findFirst()
                .orElse(Method.INTERIOR_POINT);
    }

    /** Why a method cannot take a job with these constraints; null if it can. */
    public static @Nullable String objection(Method method, List<Constraint> constraints) {
        if (find(method, constraints).isPresent()) {
            return null;
        }
        Method able = defaultFor(constraints);
        boolean hasAble = find(able, constraints).isPresent();
        return "method " + Text.label(method) + " cannot keep "
                + constraints.stream()
                        .filter(constraint -> constraint.limitsAnything()
                                && (!hasAble
                                        || find(method, List.of(constraint)).isEmpty()))
                        .map(Constraint::name)
                        .collect(Collectors.joining(" and "))
                + (hasAble
                        ? " at every step; use " + Text.label(able) + ", or leave the method out"
                        : " together, nor can any other; remove one");
    }
}
