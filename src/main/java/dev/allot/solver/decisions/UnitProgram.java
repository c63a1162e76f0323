package dev.allot.solver.decisions;

import dev.allot.commitment.Commitment;
import dev.allot.problem.Doubles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A switching unit's best plan at given prices, by dynamic programming. For each period in which the present run may have
 * begun, it keeps the least cost so far as a convex function of the share. One object serves one thread.
 */
final class UnitProgram {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    /** Stands for the time before the first period. */
    private static final int BEFORE = -1;

    private final int periods;
    private final Polyline earning = new Polyline();
    private final Polyline widened = new Polyline();
    private Polyline spare = new Polyline();
    private Polyline[] runs = {new Polyline(), new Polyline()};
    private int runCount;
    private boolean ignoresRamps;

    /** The period in which the best plan's last run is over. */
    private int lastOver;

    // The least cost with a run that is on in t − 1 and over in t, and when that run began.
    private final double[] ended;
    private final int[] beganAt;

    /** For a start in t, the period in which the run before it was over. */
    private final int[] stoppedAt;

    /** For each period of a run, the best share before it if no ramp were in the way. */
    private final double[] bestBefore;

    // Set for each solve.
    @SuppressWarnings("NullAway.Init")
    private SwitchingUnit unit;

    @SuppressWarnings("NullAway.Init")
    private Prices prices;

    UnitProgram(int periods) {
        this.periods = periods;
        ended = new double[periods + 1];
        beganAt = new int[periods + 1];
        stoppedAt = new int[periods];
        bestBefore = new double[periods];
    }

    @Nullable
    Response solve(SwitchingUnit asked, Prices offered, byte[] forced, double toBeat) {
        unit = asked;
        prices = offered;
        if (staysOff(forced)) {
            return new Response(toBeat > 0 ? new UnitPlan(periods) : null, 0);
        }
        // Without its ramps a unit does no worse, and that is much quicker to work out.
        ignoresRamps = unit.isAgile || (!unit.startsOn && toBeat < NEVER);
        double least = leastCost(forced);
        if (least < toBeat && ignoresRamps && !unit.isAgile) {
            ignoresRamps = false;
            least = leastCost(forced);
        }
        return least == NEVER ? null : new Response(least < toBeat ? planEndingAt(lastOver) : null, least);
    }

    private double leastCost(byte[] forced) {
        Commitment rules = unit.rules;
        Arrays.fill(ended, NEVER);
        runCount = 0;
        if (unit.startsOn) {
            seed(runs[runCount++]);
            if (rules.since() >= rules.minUp() && !(unit.previous > rules.stopLimit() + unit.rounding)) {
                ended[0] = eventCost(rules.stopCost());
            }
        }
        // After this long off, every start costs the same.
        long cold = Math.max(
                rules.minDown(),
                rules.startCosts().isEmpty()
                        ? 0
                        : rules.startCosts().get(rules.startCosts().size() - 1).after());
        int lastForced = BEFORE;
        int bestCold = BEFORE;
        for (int t = 0; t < periods; t++) {
            if (t - cold > lastForced && (bestCold < 0 || ended[(int) (t - cold)] < ended[bestCold])) {
                bestCold = (int) (t - cold);
            }
            if (forced[t] == UnitPlan.OFF || unit.min[t] > unit.max[t]) {
                runCount = 0;
            } else {
                advance(
                        t,
                        cheapestStart(t, lastForced, bestCold, cold),
                        t + 1 < periods && forced[t + 1] != UnitPlan.ON);
            }
            if (forced[t] == UnitPlan.ON) {
                lastForced = t;
                bestCold = BEFORE;
            }
        }
        for (int k = 0; k < runCount; k++) {
            end(periods, runs[k], 0);
        }
        double least = !unit.startsOn && lastForced == BEFORE ? 0 : NEVER;
        lastOver = BEFORE;
        for (int t = lastForced + 1; t <= periods; t++) {
            lastOver = ended[t] < least ? t : lastOver;
            least = Math.min(least, ended[t]);
        }
        return least;
    }

    /** Most units of a large fleet are off and could not earn their cheapest start even without ramps. */
    private boolean staysOff(byte[] forced) {
        if (unit.startsOn) {
            return false;
        }
        double left = eventCost(unit.cheapestStart);
        for (int t = 0; t < periods && left >= 0; t++) {
            if (forced[t] == UnitPlan.ON) {
                return false;
            }
            Polyline cost = unit.costs.in(t);
            double least = 0;
            for (int k = 0; k < cost.size; k++) {
                double net = prices.costFactor() * unit.weights[t] * cost.y[k]
                        - prices.energy()[t] * cost.x[k]
                        - reservePrice(t) * (unit.max[t] - cost.x[k]);
                least = net < least ? net : least;
            }
            left += least;
        }
        return left >= 0;
    }

    private double reservePrice(int t) {
        return unit.holdsReserve ? prices.reserve()[t] : 0;
    }

    private double eventCost(double cost) {
        return prices.costFactor() * unit.perEvent * cost;
    }

    private void seed(Polyline run) {
        run.size = 0;
        run.start = BEFORE;
        run.add(unit.previous, 0);
    }

    private double cheapestStart(int t, int lastForced, int bestCold, long cold) {
        Commitment rules = unit.rules;
        double least = NEVER;
        if (!unit.startsOn && lastForced == BEFORE && rules.since() + t >= rules.minDown()) {
            least = eventCost(rules.startCost(rules.since() + t));
            stoppedAt[t] = BEFORE;
        }
        int warm = (int) Math.max(lastForced + 1, t - cold + 1);
        for (int stop = bestCold >= 0 ? bestCold : warm; stop <= t - rules.minDown(); stop = Math.max(stop + 1, warm)) {
            double cost = ended[stop] < least ? ended[stop] + eventCost(rules.startCost(t - stop)) : NEVER;
            if (cost < least) {
                least = cost;
                stoppedAt[t] = stop;
            }
        }
        return least;
    }

    /** Takes every run through period t, and begins a new one there. */
    private void advance(int t, double startCost, boolean mayStopAfter) {
        int count = runCount;
        if (count + 1 >= runs.length) {
            runs = Arrays.copyOf(runs, count + 2);
            runs[count + 1] = new Polyline();
        }
        runCount = 0;
        boolean stopsLow = unit.rules.stopLimit() < unit.max[t];
        for (int k = 0; k < count + (startCost < NEVER ? 1 : 0); k++) {
            Polyline run = k < count ? runs[k] : null;
            spare.start = run == null ? t : run.start;
            boolean mayStop = mayStopAfter && hasRunLongEnough(spare.start, t);
            if (mayStop && stopsLow && step(run, startCost, t, unit.rules.stopLimit(), spare)) {
                end(t + 1, spare, eventCost(unit.rules.stopCost()));
            }
            if (step(run, startCost, t, unit.max[t], spare)) {
                if (mayStop && !stopsLow) {
                    end(t + 1, spare, eventCost(unit.rules.stopCost()));
                }
                keepUnlessBeaten(t);
            }
        }
    }

    private boolean hasRunLongEnough(int start, int t) {
        return (start == BEFORE ? unit.rules.since() + t + 1 : t + 1 - start) >= unit.rules.minUp();
    }

    private void end(int t, Polyline run, double stopCost) {
        double cost = run.y[run.lowest()] + stopCost;
        if (cost < ended[t]) {
            ended[t] = cost;
            beganAt[t] = run.start;
        }
    }

    /** An older run may stop whenever a newer one may, so it beats one that it covers. The reverse needs the newer to be free to stop. */
    private void keepUnlessBeaten(int t) {
        if (ignoresRamps) {
            // The next share does not depend on this one, so only the least cost matters.
            double least = spare.y[spare.lowest()];
            spare.size = 0;
            spare.add(unit.min[t], least);
        }
        for (int k = 0; k < runCount; k++) {
            if (runs[k].covers(spare, unit.rounding)) {
                return;
            }
        }
        int kept = 0;
        boolean isFree = hasRunLongEnough(spare.start, t + 1);
        for (int k = 0; k < runCount; k++) {
            if (!isFree || !spare.covers(runs[k], unit.rounding)) {
                Polyline other = runs[kept];
                runs[kept++] = runs[k];
                runs[k] = other;
            }
        }
        Polyline free = runs[kept];
        runs[kept] = spare;
        spare = free;
        runCount = kept + 1;
    }

    /**
     * The least cost up to period t by its share, from that of the period before. False if no share is possible.
     *
     * @param before null for a start, which costs {@code startCost} so far
     */
    private boolean step(@Nullable Polyline before, double startCost, int t, double limit, Polyline after) {
        double reserve = reservePrice(t);
        double ceiling = Math.min(Math.min(limit, unit.max[t]), before == null ? unit.rules.startLimit() : NEVER);
        if (ignoresRamps && (before == null || t > 0)) {
            return stepFreely(before, startCost, t, ceiling, after);
        }
        widened.size = 0;
        if (before == null || Double.isNaN(before.x[0])) {
            double cost = (before == null ? startCost : 0) - reserve * ceiling;
            widened.add(unit.min[t], cost);
            widened.add(unit.max[t], cost);
        } else {
            widen(before, t, reserve, ceiling);
        }
        double from = Math.max(unit.min[t], widened.x[0]);
        double to = Math.min(ceiling, widened.last());
        if (from > to + unit.rounding) {
            return false;
        }
        Polyline cost = unit.costs.in(t);
        double weight = prices.costFactor() * unit.weights[t];
        double slope = reserve - prices.energy()[t];
        after.size = 0;
        int i = 0;
        int j = 0;
        for (double x = Math.min(from, unit.max[t]); ; ) {
            while (i < widened.size && widened.x[i] <= x) {
                i++;
            }
            while (j < cost.size && cost.x[j] <= x) {
                j++;
            }
            after.add(x, widened.at(i, x) + weight * cost.at(j, x) + slope * x);
            if (x >= to) {
                return true;
            }
            double next = i < widened.size && widened.x[i] < to ? widened.x[i] : to;
            x = j < cost.size && cost.x[j] < next ? cost.x[j] : next;
        }
    }

    /** Without ramps, a period's best share does not depend on the share before, and no other share matters. */
    private boolean stepFreely(@Nullable Polyline before, double startCost, int t, double ceiling, Polyline after) {
        if (unit.min[t] > ceiling + unit.rounding) {
            return false;
        }
        double soFar = startCost;
        if (before != null) {
            int lowest = before.lowest();
            soFar = before.y[lowest];
            bestBefore[t] = before.x[lowest];
        }
        Polyline cost = unit.costs.in(t);
        double weight = prices.costFactor() * unit.weights[t];
        double slope = reservePrice(t) - prices.energy()[t];
        double share = cost.x[0];
        double least = weight * cost.y[0] + slope * share;
        for (int k = 1; k < cost.size && cost.x[k - 1] < ceiling; k++) {
            double x = cost.x[k] <= ceiling ? cost.x[k] : ceiling;
            double net = weight * (x == cost.x[k] ? cost.y[k] : cost.at(k, x)) + slope * x;
            if (net < least) {
                least = net;
                share = x;
            }
        }
        after.size = 0;
        after.add(share, soFar + least - reservePrice(t) * ceiling);
        return true;
    }

    /** Credits the reserve that each share before allows, then spreads the function by the ramps on both sides of its least. */
    private void widen(Polyline before, int t, double reserve, double ceiling) {
        Polyline net = before;
        if (reserve > 0) {
            net = earning;
            net.size = 0;
            double kink = ceiling - unit.rampUp;
            for (int k = 0; k < before.size; k++) {
                if (k > 0 && before.x[k - 1] < kink && kink < before.x[k]) {
                    net.add(kink, before.at(k, kink) - reserve * ceiling);
                }
                net.add(
                        before.x[k],
                        before.y[k] - reserve * (before.x[k] < kink ? before.x[k] + unit.rampUp : ceiling));
            }
        }
        int lowest = net.lowest();
        bestBefore[t] = net.x[lowest];
        for (int k = 0; k <= lowest; k++) {
            widened.add(net.x[k] - unit.rampDown, net.y[k]);
        }
        for (int k = lowest; k < net.size; k++) {
            widened.add(net.x[k] + unit.rampUp, net.y[k]);
        }
    }

    private UnitPlan planEndingAt(int last) {
        UnitPlan plan = new UnitPlan(periods);
        Commitment rules = unit.rules;
        for (int over = last; over != BEFORE; ) {
            int start = over == 0 ? BEFORE : beganAt[over];
            if (over > 0) {
                fillRun(plan, start, over);
            }
            plan.cost += over < periods ? unit.perEvent * rules.stopCost() : 0;
            over = start == BEFORE ? BEFORE : stoppedAt[start];
            plan.cost += start == BEFORE
                    ? 0
                    : unit.perEvent * rules.startCost(over == BEFORE ? rules.since() + start : start - over);
        }
        return plan;
    }

    private void fillRun(UnitPlan plan, int start, int over) {
        int first = Math.max(0, start);
        double lastLimit = over < periods ? unit.rules.stopLimit() : NEVER;
        seed(runs[(first + 1) % 2]);
        for (int t = first; t < over; t++) {
            step(t == start ? null : runs[(t + 1) % 2], 0, t, t == over - 1 ? lastLimit : NEVER, runs[t % 2]);
        }
        Polyline last = runs[(over - 1) % 2];
        double[] shares = plan.shares;
        shares[over - 1] = last.x[last.lowest()];
        for (int t = over - 1; t > first; t--) {
            shares[t - 1] = Doubles.clip(bestBefore[t], shares[t] - unit.rampUp, shares[t] + unit.rampDown);
        }
        for (int t = first; t < over; t++) {
            double before = t == 0 ? unit.previous : shares[t - 1];
            double top = t == start ? unit.rules.startLimit() : Double.isNaN(before) ? NEVER : before + unit.rampUp;
            top = Math.min(Math.min(top, unit.max[t]), t == over - 1 ? lastLimit : NEVER);
            plan.reserves[t] = unit.holdsReserve ? Math.max(0, top - shares[t]) : 0;
            plan.states[t] = UnitPlan.ON;
            plan.cost += unit.weights[t] * unit.costs.value(t, shares[t]);
        }
    }
}
