package dev.allot.document.catalogue;

import dev.allot.solver.Penalty;
import java.util.Map;
import java.util.function.BiFunction;

/** The kinds of penalty in a job. Each has a weight and one parameter for its shape. */
@SuppressWarnings("ImmutableEnumChecker") // A parameter and a constructor reference never change.
public enum PenaltyType {
    SOFTPLUS(
            Penalty.Softplus::new,
            Parameter.number("rho", "Its sharpness").within("above 0").orElse(1)),
    POWER(
            Penalty.Power::new,
            Parameter.number("exponent", "Its power").within("above 1").orElse(2));

    public static final Parameter SIGMA =
            Parameter.number("sigma", "Its weight").within("above 0").orElse(1);

    private final BiFunction<Double, Double, Penalty> maker;
    private final Parameter shape;

    PenaltyType(BiFunction<Double, Double, Penalty> maker, Parameter shape) {
        this.maker = maker;
        this.shape = shape;
    }

    public Parameter shape() {
        return shape;
    }

    /** Takes the defaults for what is not given. */
    public Penalty make(Map<String, Double> given) {
        return maker.apply(
                given.getOrDefault(SIGMA.name(), SIGMA.fallbackNumber()),
                given.getOrDefault(shape.name(), shape.fallbackNumber()));
    }
}
