package dev.allot.solver;

import dev.allot.problem.Model;
import dev.allot.solver.published.FiniteTimeRule;
import dev.allot.solver.published.SaturatedRule;
import dev.allot.solver.published.SignumRule;
import dev.allot.solver.published.TransferRule;
import dev.allot.solver.published.Update;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ways to solve a job, each with its meaning and the settings it uses. */
@SuppressWarnings("ImmutableEnumChecker") // The lambdas and List.of never change.
public enum Method {
    GUARDED_SIGNUM(
            "neighbours trade, and cannot overshoot", null, Setting.ALPHA, Setting.BETA, Setting.ETA, Setting.POLISH),
    EXACT("a central search for the price; the fastest, and the one for whole units and groups", null),
    SIGNUM(
            "the paper's update",
            given -> new SignumRule(given.get(Setting.ALPHA), given.get(Setting.BETA)),
            Setting.ALPHA,
            Setting.BETA,
            Setting.ETA,
            Setting.TIME_STEP),
    LINEAR("the paper's plain baseline", given -> TransferRule.LINEAR, Setting.ETA, Setting.TIME_STEP),
    MOMENTUM(
            "the plain baseline with momentum",
            given -> TransferRule.LINEAR,
            Setting.MOMENTUM,
            Setting.ETA,
            Setting.TIME_STEP),
    FINITE_TIME(
            "the baseline with one power",
            given -> new FiniteTimeRule(given.get(Setting.NU)),
            Setting.NU,
            Setting.ETA,
            Setting.TIME_STEP),
    SATURATED(
            "the baseline with limited transfers",
            given -> new SaturatedRule(given.get(Setting.DELTA)),
            Setting.DELTA,
            Setting.ETA,
            Setting.TIME_STEP),
    INTERIOR_POINT("for line limits, schedules and storage", null);

    private final String meaning;
    private final @Nullable Function<Algorithm, TransferRule> rule;
    private final List<Setting> settings;

    Method(String meaning, @Nullable Function<Algorithm, TransferRule> rule, Setting... settings) {
        this.meaning = meaning;
        this.rule = rule;
        this.settings = List.of(settings);
    }

    public String meaning() {
        return meaning;
    }

    /** Whether this is the paper's update or one of its baselines, which have a penalty and a raw state. */
    public boolean isPublished() {
        return rule != null;
    }

    public boolean usesNetwork() {
        return isPublished() || this == GUARDED_SIGNUM;
    }

    public List<Setting> settings() {
        return settings;
    }

    /** The method of a job that names none. */
    public static Method defaultFor(Model model) {
        return Engines.defaultFor(model.constraints());
    }

    /** Why this method cannot solve a model; null if it can. */
    public @Nullable String objectionTo(Model model) {
        return Engines.objection(this, model.constraints());
    }

    Update update(Algorithm algorithm) {
        return new Update(
                Objects.requireNonNull(rule).apply(algorithm),
                algorithm.get(Setting.ETA),
                algorithm.get(Setting.TIME_STEP),
                settings.contains(Setting.MOMENTUM) ? algorithm.get(Setting.MOMENTUM) : 0);
    }
}
