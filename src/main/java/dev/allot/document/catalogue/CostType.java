package dev.allot.document.catalogue;

import dev.allot.problem.Cost;
import dev.allot.problem.LogUtility;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Share;
import dev.allot.problem.Utilization;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The kinds of cost in a job: the fields that each takes, and how they become a cost and come back. */
@SuppressWarnings("ImmutableEnumChecker") // The lambdas and List.of never change.
public enum CostType {
    QUADRATIC(
            Quadratic.class,
            "a*x^2 + b*x + c",
            given -> new Quadratic(given.numbers()[0], given.numbers()[1], given.numbers()[2]),
            cost -> new double[] {cost.a(), cost.b(), cost.c()},
            Parameter.number("a", "The factor of x^2").within("0 or more").orElse(0),
            Parameter.number("b", "The factor of x").orElse(0),
            Parameter.number("c", "The constant").orElse(0)),
    PIECEWISE_LINEAR(
            PiecewiseLinear.class,
            "the line through some points",
            given -> new PiecewiseLinear(given.xs(), given.ys()),
            cost -> new double[0],
            Parameter.of("points", Parameter.Kind.POINTS, "By rising x; the end segments extend")),
    POLYNOMIAL(
            Polynomial.class,
            "convex within the bounds",
            given -> new Polynomial(given.ys()),
            cost -> new double[0],
            Parameter.of(
                    "coefficients",
                    Parameter.Kind.NUMBERS,
                    "Constant first, up to degree " + Polynomial.HIGHEST_DEGREE)),
    UTILIZATION(
            Utilization.class,
            "(x + load)^2 / (2*capacity), which levels servers",
            given -> new Utilization(given.numbers()[0], given.numbers()[1]),
            cost -> new double[] {cost.capacity(), cost.load()},
            Parameter.number("capacity", "The server's size").within("above 0"),
            Parameter.number("load", "What it runs already").within("0 or more").orElse(0)),
    LOG_UTILITY(
            LogUtility.class,
            "-weight * ln(x + offset), for proportional fairness",
            given -> new LogUtility(given.numbers()[0], given.numbers()[1]),
            cost -> new double[] {cost.weight(), cost.offset()},
            Parameter.number("weight", "The agent's importance").within("above 0"),
            Parameter.number("offset", "What it has already").orElse(0)),
    SHARE(
            Share.class,
            "the guarantee first, the rest by weight",
            given -> new Share(given.numbers()[0], given.numbers()[1], given.numbers()[2]),
            cost -> new double[] {cost.weight(), cost.demand(), cost.guarantee()},
            Parameter.number("weight", "Its part of what is left after the guarantees")
                    .within("0 or more"),
            Parameter.number("demand", "The most that it asks for")
                    .within("0 or more")
                    .orElse(Parameter.NO_LIMIT),
            Parameter.number("guarantee", "What it gets first, and its min unless that is given")
                    .within("0 or more")
                    .orElse(0));

    /**
     * The values of a cost's fields.
     *
     * @param numbers one for each of the type's parameters
     * @param ys the list of a type that has one: the coefficients, or the costs of the points at {@code xs}
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Values(double[] numbers, double[] xs, double[] ys) {}

    private static final List<CostType> ALL = List.of(values());

    private final Class<? extends Cost> type;
    private final String meaning;
    private final Function<Values, Cost> maker;
    private final Function<Cost, double[]> numbers;
    private final List<Parameter> parameters;
    private final List<Double> fallbacks;

    <C extends Cost> CostType(
            Class<C> type,
            String meaning,
            Function<Values, Cost> maker,
            Function<C, double[]> numbers,
            Parameter... parameters) {
        this.type = type;
        this.meaning = meaning;
        this.maker = maker;
        this.numbers = cost -> numbers.apply(type.cast(cost));
        this.parameters = List.of(parameters);
        fallbacks = Stream.of(parameters).map(Parameter::fallbackNumber).toList();
    }

    public static CostType of(Cost cost) {
        for (CostType candidate : ALL) {
            if (candidate.type.isInstance(cost)) {
                return candidate;
            }
        }
        throw new IllegalArgumentException("The catalogue has no " + cost.getClass());
    }

    String meaning() {
        return meaning;
    }

    /** One without a default is required. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** The default of a parameter, by its position; NaN if it is required. */
    public double fallback(int parameter) {
        return fallbacks.get(parameter);
    }

    public Cost make(Values values) {
        return maker.apply(values);
    }

    /** The values of its parameters, unless its one parameter is a list. */
    public double[] numbersOf(Cost cost) {
        return numbers.apply(cost);
    }
}
