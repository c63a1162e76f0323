package dev.allot.document.catalogue;

import dev.allot.dispatch.Horizon;
import dev.allot.network.Generated;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.Text;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Setting;
import dev.allot.solver.Stop;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parameters of each part of a job. Methods and their settings are declared in the solver, costs in {@link CostType}. */
public final class Catalogue {
    public static final List<Parameter> ALGORITHM = Stream.concat(
                    Stream.of(Parameter.choice(
                            "method", meanings(Method.values(), Method::meaning), Algorithm.DEFAULT.method())),
                    Stream.of(Setting.values()).map(Catalogue::setting))
            .toList();

    public static final List<Parameter> PENALTY = Stream.concat(
                    Stream.of(Parameter.choice("type", "Its shape", PenaltyType.SOFTPLUS), PenaltyType.SIGMA),
                    Stream.of(PenaltyType.values()).map(type -> type.shape().usedBy(Text.label(type))))
            .toList();

    /** A name comes once for each type that takes it. */
    public static final List<Parameter> COST = Stream.concat(
                    Stream.of(Parameter.choice(
                            "type", meanings(CostType.values(), CostType::meaning), CostType.QUADRATIC)),
                    Stream.of(CostType.values())
                            .flatMap(type ->
                                    type.parameters().stream().map(parameter -> parameter.usedBy(Text.label(type)))))
            .toList();

    public static final List<Parameter> STOP = List.of(
            Parameter.number("tolerance", "On the gap, or a published method's relative residual; 0 runs to a limit")
                    .within("0 or more")
                    .orElse(Stop.DEFAULT.tolerance()),
            Parameter.of("maxIterations", Parameter.Kind.COUNT, "The job ends after this many")
                    .orElse((double) Stop.DEFAULT.maxIterations()),
            Parameter.number("timeLimitSeconds", "Of solving, without time in the queue")
                    .within("above 0")
                    .orElse(Stop.DEFAULT.timeLimitSeconds()));

    public static final List<Parameter> NETWORK = List.of(
            Parameter.choice("weights", "For links without a weight", NetworkSpec.DEFAULT.weights()),
            Parameter.of("switchEvery", Parameter.Kind.COUNT, "Iterations for each graph")
                    .within("1 or more")
                    .orElse((double) NetworkSpec.DEFAULT.switchEvery()),
            Parameter.number("dropProbability", "The chance that a link is lost in an iteration")
                    .within("at least 0 and below 1")
                    .orElse(NetworkSpec.DEFAULT.dropProbability()),
            Parameter.of("seed", Parameter.Kind.COUNT, "Decides generated links and losses")
                    .orElse((double) NetworkSpec.DEFAULT.seed()));

    public static final List<Parameter> GENERATE = List.of(
            Parameter.choice("type", "The graph to generate", Generated.EXPANDER.type()),
            Parameter.number("probability", "erdos-renyi: the chance of each link")
                    .orElse(Generated.DEFAULT_PROBABILITY),
            Parameter.of(
                            "count",
                            Parameter.Kind.SMALL_COUNT,
                            "Deals the links out over this many graphs, which take turns")
                    .within("1 to " + Generated.MOST_GRAPHS)
                    .orElse(Generated.EXPANDER.count()));

    public static final Parameter PERIOD_MINUTES = Parameter.number(
                    "periodMinutes", "The length of a period; costs are per hour")
            .within("above 0")
            .orElse(Horizon.DEFAULT_MINUTES);

    public static final List<Parameter> SHARING = List.of(
            Parameter.choice(
                    "totalMode",
                    "up-to places as much of the total as the caps allow",
                    SharingRules.DEFAULT.totalMode()),
            Parameter.choice(
                    "shortfall",
                    "scale-minima divides a total that the minima exceed in proportion to them",
                    SharingRules.DEFAULT.shortfall()),
            Parameter.number("step", "Shares are whole multiples of it, such as 1")
                    .within("above 0"));

    private Catalogue() {}

    /** The names of some parameters, after those of a part's other fields. */
    public static List<String> fields(List<Parameter> parameters, String... others) {
        return Stream.concat(Stream.of(others), Parameter.names(parameters).stream())
                .toList();
    }

    public static Parameter find(List<Parameter> parameters, String name) {
        return parameters.stream()
                .filter(parameter -> parameter.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Parameter setting(Setting setting) {
        Parameter parameter = setting.isSwitch()
                ? Parameter.of(setting.field(), Parameter.Kind.SWITCH, setting.meaning())
                        .orElse(String.valueOf(setting.defaultValue() != 0))
                : Parameter.number(setting.field(), setting.meaning())
                        .within(setting.rule())
                        .orElse(setting.defaultValue());
        return parameter.usedBy(Text.labels(Stream.of(Method.values())
                .filter(method -> method.settings().contains(setting))
                .toArray(Method[]::new)));
    }

    private static <E extends Enum<E>> String meanings(E[] choices, Function<E, String> meaning) {
        return Stream.of(choices)
                .map(choice -> Text.label(choice) + ": " + meaning.apply(choice))
                .collect(Collectors.joining(". "));
    }
}
