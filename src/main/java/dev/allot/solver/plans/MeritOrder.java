package dev.allot.solver.plans;

import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Sum;
import dev.allot.solver.simplex.LagrangianBound;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Fills each period's load from the cheapest offer up, with stores idle and no regard to lines. */
public final class MeritOrder {
    /** A smooth cost is offered in this many steps. */
    private static final int STEPS = 8;

    /** An agent offers its share up to {@code to} at a price. */
    private record Offer(int agent, double to, double price) {}

    private final Dispatch dispatch;
    private final double scale;
    private final boolean pricesChange;
    private final double[][] loads;
    private Offer[] offers = {};

    public MeritOrder(Dispatch dispatch, double scale) {
        this.dispatch = dispatch;
        this.scale = scale;
        loads = dispatch.islandLoads();
        pricesChange = IntStream.range(0, dispatch.agents().size())
                .anyMatch(i -> dispatch.rules(i).series().changesCost());
    }

    private Offer[] offers(int t) {
        if (offers.length == 0 || pricesChange) {
            List<Offer> all = new ArrayList<>();
            for (int i = 0; i < dispatch.agents().size(); i++) {
                if (dispatch.rules(i).storage() == null) {
                    addOffers(i, t, all);
                }
            }
            all.sort(Comparator.comparingDouble(Offer::price));
            offers = all.toArray(Offer[]::new);
        }
        return offers;
    }

    private void addOffers(int i, int t, List<Offer> all) {
        Cost cost = dispatch.cost(t, i, 0);
        if (dispatch.switches(i)) {
            // A unit that can be off is worth starting at its mean cost at full load.
            double max = dispatch.reach().high(t)[i];
            all.add(new Offer(i, Double.POSITIVE_INFINITY, max > 0 ? cost.value(max) / max : 0));
            return;
        }
        if (cost instanceof PiecewiseLinear curve) {
            for (int k = 1; k < curve.pointCount(); k++) {
                all.add(new Offer(i, curve.nextKink(curve.x(k - 1), 1), curve.slope(curve.x(k - 1))));
            }
            return;
        }
        double from = Doubles.clip(
                -scale, dispatch.reach().min(t, i), dispatch.reach().max(t, i));
        double width = Doubles.clip(scale, from, dispatch.reach().max(t, i)) - from;
        int steps = cost instanceof Quadratic line && line.a() == 0 ? 1 : STEPS;
        for (int k = 1; k <= steps; k++) {
            all.add(new Offer(
                    i,
                    k == steps ? Double.POSITIVE_INFINITY : from + width * k / steps,
                    cost.slope(from + width * (k - 0.5) / steps)));
        }
    }

    /** Each island's price in each period. */
    public double[][] prices() {
        double[] shares = new double[dispatch.agents().size()];
        return IntStream.range(0, loads.length)
                .mapToObj(t -> fill(t, dispatch.reach().low(t), dispatch.reach().high(t), shares))
                .toArray(double[][]::new);
    }

    /** A schedule that keeps each ramp from the period before. It is safe only if the other limits happen to hold. */
    public double[][] schedule() {
        double[][] schedule = new double[loads.length][dispatch.agents().size()];
        for (int t = 0; t < schedule.length; t++) {
            double[] low = dispatch.reach().low(t).clone();
            double[] high = dispatch.reach().high(t).clone();
            for (int i = 0; i < low.length && t > 0; i++) {
                low[i] = Doubles.clip(schedule[t - 1][i] - dispatch.rules(i).rampDown(), low[i], high[i]);
                high[i] = Doubles.clip(schedule[t - 1][i] + dispatch.rules(i).rampUp(), low[i], high[i]);
            }
            fill(t, low, high, schedule[t]);
        }
        return schedule;
    }

    private double[] fill(int t, double[] low, double[] high, double[] shares) {
        double[] missing = loads[t].clone();
        for (int i = 0; i < shares.length; i++) {
            boolean idles = dispatch.rules(i).storage() != null || low[i] < -1e3 * scale;
            shares[i] = idles ? Doubles.clip(0, low[i], high[i]) : low[i];
            missing[dispatch.islandOf(i)] -= shares[i];
        }
        double[] prices = new double[missing.length];
        for (Offer offer : offers(t)) {
            int i = offer.agent();
            int island = dispatch.islandOf(i);
            double to = Math.min(offer.to(), high[i]);
            if (missing[island] > 0 && to > shares[i]) {
                double taken = Math.min(to - shares[i], missing[island]);
                shares[i] = taken < missing[island] ? to : Math.min(to, shares[i] + taken);
                missing[island] -= taken;
                prices[island] = Double.isFinite(offer.price()) ? offer.price() : prices[island];
            } else if (missing.length == 1 && missing[0] <= 0) {
                break;
            }
        }
        return prices;
    }

    /** The cost that these prices prove, with each agent free to choose its share anew in each period. */
    public double bound(double[][] prices) {
        Sum bound = new Sum();
        double size = 0;
        for (int t = 0; t < loads.length; t++) {
            double hours = dispatch.horizon().hours(t);
            for (int island = 0; island < loads[t].length; island++) {
                bound.add(hours * prices[t][island] * loads[t][island]);
            }
            for (int i = 0; i < dispatch.agents().size(); i++) {
                double price = prices[t][dispatch.islandOf(i)];
                double low = dispatch.switches(i)
                        ? Math.min(dispatch.reach().min(t, i), dispatch.reach().max(t, i))
                        : dispatch.reach().low(t)[i];
                double high = dispatch.switches(i)
                        ? dispatch.reach().max(t, i)
                        : dispatch.reach().high(t)[i];
                double middle = dispatch.rules(i).storage() == null ? low : Doubles.clip(0, low, high);
                double least = LagrangianBound.leastNet(dispatch.cost(t, i, high), price, middle, high, 0);
                if (middle > low) {
                    least = Math.min(least, LagrangianBound.leastNet(dispatch.cost(t, i, low), price, low, middle, 0));
                }
                least = dispatch.switches(i) ? Math.min(0, least) : least;
                bound.add(hours * least);
                size += hours * Math.abs(least);
            }
        }
        double value = bound.value() - 0x1p-49 * size;
        return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
    }
}
