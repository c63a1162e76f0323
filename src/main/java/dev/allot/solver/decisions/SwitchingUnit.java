package dev.allot.solver.decisions;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.UnitRules;
import dev.allot.solver.simplex.Simplex;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The data of a unit that can be off, as its dynamic program needs them. */
final class SwitchingUnit implements Responder {
    /** Tangents are added for at most this many rounds in one answer. */
    private static final int MOST_REFINEMENTS = 25;

    final Commitment rules;
    final CostCurves costs;
    final double[] min;
    final double[] max;
    final double[] weights;
    final double cheapestStart;
    final boolean startsOn;
    final boolean holdsReserve;

    /** NaN if it is not known. */
    final double previous;

    // No wider than the unit's whole range, so that they are finite.
    final double rampUp;
    final double rampDown;

    /** Whether no ramp can bind between two periods. */
    final boolean isAgile;

    /** Turns the cost of a start or stop into the program's units. */
    final double perEvent;

    /** Shares within this of each other count as equal. */
    final double rounding;

    SwitchingUnit(Dispatch dispatch, int agent, Commitment rules, double scale) {
        this.rules = rules;
        costs = new CostCurves(dispatch, agent);
        UnitRules own = dispatch.rules(agent);
        min = IntStream.range(0, dispatch.periods())
                .mapToDouble(t -> dispatch.reach().min(t, agent))
                .toArray();
        max = IntStream.range(0, min.length)
                .mapToDouble(t -> dispatch.reach().max(t, agent))
                .toArray();
        weights = IntStream.range(0, min.length)
                .mapToDouble(dispatch.horizon()::weight)
                .toArray();
        startsOn = rules.startsOn(own);
        holdsReserve = dispatch.constraint(Reserves.class)
                .filter(reserves -> reserves.isHeldBy(dispatch, agent))
                .isPresent();
        previous = Objects.requireNonNullElse(own.previous(), Double.NaN);
        double lowest = Arrays.stream(min).min().orElseThrow();
        double highest = Arrays.stream(max).max().orElseThrow();
        double range = Math.abs(highest - lowest) + (Double.isNaN(previous) ? 0 : Math.abs(previous - lowest));
        rampUp = Math.min(own.rampUp(), 2 * range);
        rampDown = Math.min(own.rampDown(), 2 * range);
        isAgile = Math.min(rampUp, rampDown) >= highest - lowest;
        cheapestStart = rules.startCosts().stream()
                .mapToDouble(Commitment.StartCost::cost)
                .min()
                .orElse(0);
        perEvent = 1 / dispatch.horizon().hours();
        rounding = 10 * Simplex.TOLERANCE * scale;
    }

    @Override
    public @Nullable Response answer(Prices prices, byte[] forced, double toBeat, UnitProgram scratch) {
        costs.prepare(prices);
        for (int round = 0; ; round++) {
            Response response = scratch.solve(this, prices, forced, toBeat);
            if (response == null || !costs.isSmooth || round == MOST_REFINEMENTS) {
                return response;
            }
            UnitPlan plan = response.plan();
            if (plan == null
                    || plan.net(prices) - response.bound()
                            <= prices.accuracy() * (Math.abs(plan.cost) + Math.abs(response.bound()))) {
                return response;
            }
            for (int t = 0; t < min.length; t++) {
                if (plan.states[t] == UnitPlan.ON) {
                    costs.addTangent(t, plan.shares[t]);
                }
            }
        }
    }
}
