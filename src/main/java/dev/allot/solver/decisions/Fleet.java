package dev.allot.solver.decisions;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.Switching;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Quadratic;
import dev.allot.solver.vertex.OpenDispatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A dispatch in two parts: the agents that answer prices, and the rest, in which one stand-in on each bus takes their place. */
final class Fleet {
    final Dispatch dispatch;
    final double scale;
    final List<Decider> deciders = new ArrayList<>();
    final List<Decider> responders = new ArrayList<>();
    final Dispatch rest;
    final OpenDispatch open;

    /** The buses that have a stand-in, which are the first agents of the rest. */
    final int feeds;

    /** The variables that the plans must add up to: by feed and period, and then the reserve by period. −1 where there is none. */
    final int[] ports;

    Fleet(Dispatch dispatch, double scale, Runnable interruption) {
        this.dispatch = dispatch;
        this.scale = scale;
        int periods = dispatch.periods();
        // A store's own answers are dear, and pay only where its directions are all that is to be decided.
        boolean asksStores = dispatch.constraint(Switching.class).isEmpty();
        Map<Integer, List<Integer>> byBus = new LinkedHashMap<>();
        List<Integer> others = new ArrayList<>();
        for (int i = 0; i < dispatch.agents().size(); i++) {
            (dispatch.switches(i) || (asksStores && PricedStore.suits(dispatch, i))
                            ? byBus.computeIfAbsent(dispatch.busOf(i), bus -> new ArrayList<>())
                            : others)
                    .add(i);
        }
        feeds = byBus.size();
        List<Agent> agents = new ArrayList<>();
        List<UnitRules> rules = new ArrayList<>();
        for (List<Integer> members : byBus.values()) {
            for (int i : members) {
                Commitment unit = Commitments.of(dispatch, i);
                responders.add(new Decider(
                        i,
                        unit == null ? new PricedStore(dispatch, i) : new SwitchingUnit(dispatch, i, unit, scale),
                        agents.size(),
                        periods,
                        unit != null && unit.mustRun()));
            }
            // Wider than its members can give, so that a shortfall shows as a gap between the two.
            double range = 2 * scale
                    + members.stream()
                            .mapToDouble(i -> IntStream.range(0, periods)
                                    .mapToDouble(t -> Math.max(
                                            dispatch.reach().high(t)[i],
                                            -dispatch.reach().low(t)[i]))
                                    .max()
                                    .orElseThrow())
                            .sum();
            agents.add(new Agent(dispatch.agents().id(members.get(0)), -range, range, Quadratic.linear(0)));
            rules.add(UnitRules.NONE.withBus(dispatch.rules(members.get(0)).bus()));
        }
        deciders.addAll(responders);
        Map<Pool, List<Integer>> pools = new LinkedHashMap<>();
        for (int i : others) {
            Pool pool = Pool.of(dispatch, i);
            if (pool != null) {
                pools.computeIfAbsent(pool, first -> new ArrayList<>()).add(i);
                continue;
            }
            Storage store = dispatch.rules(i).storage();
            if (store != null && store.hasLosses()) {
                deciders.add(new Decider(i, null, agents.size(), periods, false));
            }
            agents.add(dispatch.agents().get(i));
            rules.add(dispatch.rules(i));
        }
        pools.forEach((pool, members) -> pool.addTo(agents, rules, dispatch, members));
        Set<String> ids = others.stream().map(dispatch.agents()::id).collect(Collectors.toSet());
        Optional<Reserves> reserves = dispatch.constraint(Reserves.class);
        boolean takesReserve =
                reserves.isPresent() && !ids.containsAll(reserves.get().holders());
        rest = new Dispatch(
                dispatch.horizon(),
                AgentTable.of(agents),
                rules,
                dispatch.grid(),
                dispatch.more().stream()
                        .filter(other -> !(other instanceof Switching || other instanceof Reserves))
                        .toList());
        open = new OpenDispatch(rest, reserves.orElse(null), ids, takesReserve, scale, interruption);
        ports = IntStream.range(0, (feeds + 1) * periods)
                .map(k -> k < feeds * periods
                        ? open.variable(k % periods, k / periods)
                        : takesReserve && reserves.get().amount(k % periods) > 0 ? open.reserveSupply(k % periods) : -1)
                .toArray();
    }

    int periods() {
        return dispatch.periods();
    }

    /** By period and agent, 1 where the master's mix is mostly on or discharging. */
    double[][] decisions() {
        double[][] decisions = new double[periods()][dispatch.agents().size()];
        Stream.of(decisions).forEach(period -> Arrays.fill(period, 1));
        for (Decider decider : deciders) {
            for (int t = 0; t < decisions.length; t++) {
                decisions[t][decider.agent] = decider.fractions[t] > 0.5 ? 1 : 0;
            }
        }
        return decisions;
    }
}
