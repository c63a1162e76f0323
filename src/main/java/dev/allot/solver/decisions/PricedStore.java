package dev.allot.solver.decisions;

import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.Stores;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Doubles;
import dev.allot.problem.Quadratic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A store that answers prices by dynamic programming over its level. It never charges and discharges at once, so at a
 * price below 0 its least cost is not convex in the level, and all of that function's corners are kept.
 */
final class PricedStore implements Responder {
    /** Levels, and costs, within this fraction of their size count as equal. */
    private static final double ROUNDING = 1e-13;

    /** One direction in one period: the level changes by {@code least} to {@code most}, at a net cost for each unit. */
    private record Move(double least, double most, double slope, double sharePerLevel) {}

    private final Dispatch dispatch;
    private final int agent;
    private final Storage store;
    private final double rounding;

    PricedStore(Dispatch dispatch, int agent) {
        this.dispatch = dispatch;
        this.agent = agent;
        store = Objects.requireNonNull(dispatch.rules(agent).storage());
        rounding = ROUNDING * store.capacity();
    }

    /** Whether an agent is a store with losses and a linear cost, whose periods only its level ties. */
    static boolean suits(Dispatch dispatch, int agent) {
        UnitRules rules = dispatch.rules(agent);
        Storage store = rules.storage();
        return store != null
                && store.hasLosses()
                && Stores.isPlain(rules)
                && !rules.hasRamp()
                && IntStream.range(0, dispatch.periods())
                        .allMatch(t -> dispatch.cost(t, agent, 1) instanceof Quadratic line && line.a() == 0)
                && dispatch.constraint(Reserves.class)
                        .filter(reserves -> reserves.isHeldBy(dispatch, agent))
                        .isEmpty();
    }

    private List<Move> moves(int t, Prices prices, byte forced) {
        double low = dispatch.reach().low(t)[agent];
        double high = dispatch.reach().high(t)[agent];
        double hours = dispatch.horizon().hours(t);
        List<Move> moves = new ArrayList<>();
        if (high >= 0 && (forced != UnitPlan.OFF || low >= 0)) {
            double perLevel = -1 / store.drain(hours);
            double margin = prices.costFactor() * dispatch.horizon().weight(t) * dispatch.linearCost(t, agent)
                    - prices.energy()[t];
            moves.add(new Move(high / perLevel, Math.max(0, low) / perLevel, margin * perLevel, perLevel));
        }
        if (low < 0 && (forced != UnitPlan.ON || high < 0)) {
            double perLevel = 1 / store.drain(-hours);
            moves.add(new Move(Math.min(0, high) / perLevel, low / perLevel, -prices.energy()[t] * perLevel, perLevel));
        }
        return moves;
    }

    @Override
    public @Nullable Response answer(Prices prices, byte[] forced, double toBeat, UnitProgram scratch) {
        int periods = dispatch.periods();
        Polyline[] costs = new Polyline[periods + 1];
        costs[0] = new Polyline();
        costs[0].add(store.level(), 0);
        for (int t = 0; t < periods; t++) {
            costs[t + 1] = step(costs[t], moves(t, prices, forced[t]), t == periods - 1 ? store.finalLevel() : 0);
            if (costs[t + 1].size == 0) {
                return null;
            }
        }
        UnitPlan plan = new UnitPlan(periods);
        int best = costs[periods].lowest();
        double level = costs[periods].x[best];
        double constant = 0;
        for (int t = periods - 1; t >= 0; t--) {
            double[] way = bestWay(costs[t], moves(t, prices, forced[t]), level);
            level = way[1];
            double share = Math.abs(way[2]) * dispatch.horizon().hours(t) <= rounding ? 0 : way[2];
            plan.shares[t] = share;
            plan.states[t] = share > 0 ? UnitPlan.ON : share < 0 ? UnitPlan.OFF : UnitPlan.EITHER;
            plan.cost += dispatch.horizon().weight(t)
                    * dispatch.cost(t, agent, share).value(share);
            constant +=
                    dispatch.horizon().weight(t) * dispatch.cost(t, agent, 0).value(0);
        }
        return new Response(plan, costs[periods].y[best] + prices.costFactor() * constant);
    }

    /** The least cost of reaching a level, the level before, and the share. */
    private double[] bestWay(Polyline before, List<Move> moves, double level) {
        double[] best = {Double.POSITIVE_INFINITY, level, 0};
        for (Move move : moves) {
            double from = Math.max(level - move.most(), before.x[0]);
            double to = Math.min(level - move.least(), before.last());
            int k = firstFrom(before, from);
            for (double x = from;
                    from <= to + 100 * rounding;
                    x = k < before.size && before.x[k] < to ? before.x[k++] : to) {
                double change = Doubles.clip(level - x, move.least(), move.most());
                double cost = before.at(x) + move.slope() * change;
                best = cost < best[0] ? new double[] {cost, x, change * move.sharePerLevel()} : best;
                if (x >= to) {
                    break;
                }
            }
        }
        return best;
    }

    private static int firstFrom(Polyline line, double x) {
        int k = Arrays.binarySearch(line.x, 0, line.size, x);
        return k >= 0 ? k : -k - 1;
    }

    private Polyline step(Polyline before, List<Move> moves, double leastLevel) {
        Polyline after = new Polyline();
        double from = Math.max(
                leastLevel,
                before.x[0] + moves.stream().mapToDouble(Move::least).min().orElseThrow());
        double to = Math.min(
                store.capacity(),
                before.last() + moves.stream().mapToDouble(Move::most).max().orElseThrow());
        if (from > to + 100 * rounding) {
            return after;
        }
        double[] corners = new double[2 * moves.size() * before.size + 1];
        int count = 0;
        for (Move move : moves) {
            for (int k = 0; k < before.size; k++) {
                corners[count++] = before.x[k] + move.least();
                corners[count++] = before.x[k] + move.most();
            }
        }
        corners[count] = to;
        Arrays.sort(corners);
        double left = Math.min(from, Math.max(to, leastLevel));
        after.add(left, bestWay(before, moves, left)[0]);
        for (double right : corners) {
            if (right > left + rounding && right <= to) {
                addEnvelope(before, moves, left, right, after);
                left = right;
            }
        }
        return after;
    }

    /** Between two corners each way to get there is a line: a move in full or not at all, or from a corner of the cost before. */
    private void addEnvelope(Polyline before, List<Move> moves, double left, double right, Polyline after) {
        double middle = (left + right) / 2;
        List<double[]> lines = new ArrayList<>();
        for (Move move : moves) {
            for (double change : new double[] {move.least(), move.most()}) {
                if (middle - change > before.x[0] && middle - change < before.last()) {
                    int k = firstFrom(before, middle - change);
                    lines.add(new double[] {
                        before.at(k, left - change) + move.slope() * change,
                        before.at(k, right - change) + move.slope() * change
                    });
                }
            }
            double least = Double.POSITIVE_INFINITY;
            for (int k = firstFrom(before, middle - move.most());
                    k < before.size && before.x[k] <= middle - move.least();
                    k++) {
                least = Math.min(least, before.y[k] + move.slope() * (left - before.x[k]));
            }
            if (least < Double.POSITIVE_INFINITY) {
                lines.add(new double[] {least, least + move.slope() * (right - left)});
            }
        }
        double[] line =
                lines.stream().min(Comparator.comparingDouble(ends -> ends[0])).orElse(null);
        while (line != null) {
            double[] next = null;
            double crossing = 1;
            for (double[] other : lines) {
                double lead = Math.max(0, other[0] - line[0]);
                double at = other[1] < line[1] ? lead / (lead + line[1] - other[1]) : 1;
                if (at < crossing) {
                    crossing = at;
                    next = other;
                }
            }
            extend(
                    after,
                    next == null ? right : left + crossing * (right - left),
                    line[0] + crossing * (line[1] - line[0]));
            line = next;
        }
    }

    /** Adds a point, in place of the last one if that is in line. */
    private void extend(Polyline line, double x, double y) {
        int last = line.size - 1;
        if (x <= line.x[last] + rounding) {
            return;
        }
        if (last > 0) {
            double chord = line.y[last - 1]
                    + (y - line.y[last - 1]) * (line.x[last] - line.x[last - 1]) / (x - line.x[last - 1]);
            line.size -=
                    Math.abs(chord - line.y[last]) <= ROUNDING * (Math.abs(y) + Math.abs(line.y[last - 1])) ? 1 : 0;
        }
        line.add(x, y);
    }
}
