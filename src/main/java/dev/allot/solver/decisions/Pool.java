package dev.allot.solver.decisions;

import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Agents on one bus with one price and nothing but bounds, such as wind farms. The master needs only their sum. */
record Pool(int bus, double price) {
    /** Null for an agent that must stay by itself. */
    static @Nullable Pool of(Dispatch dispatch, int agent) {
        UnitRules rules = dispatch.rules(agent);
        boolean isPlain = !rules.hasRamp()
                && rules.storage() == null
                && !rules.series().changesCost()
                && dispatch.constraint(Reserves.class)
                        .filter(reserves -> reserves.isHeldBy(dispatch, agent))
                        .isEmpty()
                && IntStream.range(0, dispatch.periods())
                        .allMatch(t -> Double.isFinite(dispatch.reach().max(t, agent)
                                - dispatch.reach().min(t, agent)));
        return isPlain && dispatch.agents().cost(agent) instanceof Quadratic line && line.a() == 0
                ? new Pool(dispatch.busOf(agent), line.b())
                : null;
    }

    /** Adds the one agent that stands for these members. */
    void addTo(List<Agent> agents, List<UnitRules> rules, Dispatch dispatch, List<Integer> members) {
        double[] min = sum(dispatch, members, dispatch.reach()::low);
        double[] max = sum(dispatch, members, dispatch.reach()::high);
        double constant = members.stream()
                .mapToDouble(i -> dispatch.agents().cost(i).value(0))
                .sum();
        agents.add(new Agent(
                dispatch.agents().id(members.get(0)),
                Arrays.stream(min).min().orElseThrow(),
                Arrays.stream(max).max().orElseThrow(),
                new Quadratic(0, price, constant)));
        rules.add(UnitRules.NONE
                .withBus(dispatch.rules(members.get(0)).bus())
                .withSeries(Series.NONE.withMin(min).withMax(max)));
    }

    private static double[] sum(Dispatch dispatch, List<Integer> members, IntFunction<double[]> bounds) {
        return IntStream.range(0, dispatch.periods())
                .mapToObj(bounds)
                .mapToDouble(
                        period -> members.stream().mapToDouble(i -> period[i]).sum())
                .toArray();
    }
}
