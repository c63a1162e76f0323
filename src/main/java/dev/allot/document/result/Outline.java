package dev.allot.document.result;

import dev.allot.dispatch.Ramps;
import dev.allot.dispatch.UnitRules;
import dev.allot.document.field.Field;
import dev.allot.document.field.LazyList;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Doubles;
import dev.allot.problem.Model;
import dev.allot.problem.Share;
import dev.allot.problem.Utilization;
import dev.allot.sharing.SharingConstraint;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a display needs of a job beside its result, so that it need not work out costs and limits itself. */
@Schema(name = "Outline")
public record Outline(
        @Schema(description = "What the agents are: units, servers or tenants")
        String kind,

        List<Range> agents,

        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "What all agents would give in the first period at rising prices, without regard to ramps or lines"))
        List<Level> supply) {
    private static final int MOST_PRICES = 300;

    /** An agent's bounds in the first period; null for no limit. */
    @Schema(name = "AgentRange")
    public record Range(
            String id, @Nullable Double min, @Nullable Double max) {}

    /** One point of the supply curve. */
    @Schema(name = "SupplyLevel")
    public record Level(double price, double amount) {}

    public static Outline of(Model model) {
        int size = model.agents().size();
        AgentTable agents = model.firstPeriod(new double[size]);
        Optional<Ramps> ramps = model.constraint(Ramps.class);
        return new Outline(
                kindOf(model),
                LazyList.of(size, i -> {
                    UnitRules unit = ramps.map(all -> all.rules().get(i)).orElse(UnitRules.NONE);
                    Double previous = unit.previous();
                    return new Range(
                            agents.id(i),
                            Field.unlessEndless(
                                    previous == null
                                            ? agents.min()[i]
                                            : Math.max(agents.min()[i], previous - unit.rampDown())),
                            Field.unlessEndless(
                                    previous == null
                                            ? agents.max()[i]
                                            : Math.min(agents.max()[i], previous + unit.rampUp())));
                }),
                supply(agents, 2 * Math.max(1, Math.abs(model.total()))));
    }

    /** A server that is down has no cost of its kind, so fixed agents do not count. */
    public static String kindOf(Model model) {
        AgentTable agents = model.agents();
        Predicate<Class<?>> allAre =
                type -> IntStream.range(0, agents.size()).anyMatch(i -> type.isInstance(agents.cost(i)))
                        && IntStream.range(0, agents.size())
                                .allMatch(i -> type.isInstance(agents.cost(i)) || agents.min()[i] == agents.max()[i]);
        return allAre.test(Share.class)
                        || model.constraint(FairnessConstraint.class).isPresent()
                        || model.constraint(SharingConstraint.GroupTree.class).isPresent()
                ? "tenants"
                : allAre.test(Utilization.class) ? "servers" : "units";
    }

    /** A bound beyond {@code far} counts as that. */
    private static List<Level> supply(AgentTable agents, double far) {
        double[] low = IntStream.range(0, agents.size())
                .mapToDouble(i -> Doubles.clip(-far, agents.min()[i], agents.max()[i]))
                .toArray();
        double[] high = IntStream.range(0, agents.size())
                .mapToDouble(i -> Doubles.clip(far, agents.min()[i], agents.max()[i]))
                .toArray();
        int samples = Math.max(1, MOST_PRICES / agents.size());
        double[] prices = IntStream.range(0, agents.size())
                .filter(i -> low[i] < high[i])
                .boxed()
                .flatMapToDouble(i -> IntStream.rangeClosed(0, samples)
                        .mapToDouble(k -> agents.marginalCost(i, low[i] + (high[i] - low[i]) * k / samples)))
                .filter(Double::isFinite)
                .sorted()
                .distinct()
                .toArray();
        int count = Math.min(prices.length, MOST_PRICES);
        return IntStream.range(0, count)
                .mapToDouble(k -> prices[(int) ((prices.length - 1L) * k / Math.max(1, count - 1))])
                .boxed()
                // At a linear cost's price the supply jumps, so both ends are given.
                .flatMap(price -> Stream.of(low, high)
                        .map(end -> new Level(
                                price,
                                IntStream.range(0, agents.size())
                                        .mapToDouble(i -> agents.cost(i).respond(price, 0, end[i], low[i], high[i]))
                                        .sum())))
                .distinct()
                .toList();
    }
}
