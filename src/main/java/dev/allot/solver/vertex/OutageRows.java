package dev.allot.solver.vertex;

import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import dev.allot.solver.simplex.Simplex;
import dev.allot.transmission.OutageFactors;
import dev.allot.transmission.Outages;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The rows that keep a line within its emergency limit after another's loss. Each look adds the worst outage of the worst lines. */
final class OutageRows implements LazyRows {
    private static final int MOST_ADDED = 60;

    private record Key(int period, int line, int outage, int side) {}

    private final DispatchProgram whole;
    private final LineRows lines;
    private final Outages outages;
    private final Grid grid;
    private final Set<Key> added = new HashSet<>();

    /** In an explanation, the first variable by which the limits give way: one for all, or one for each period and line. */
    private final int relief;

    OutageRows(DispatchProgram whole, LineRows lines, Outages outages) {
        this.whole = whole;
        this.lines = lines;
        this.outages = outages;
        grid = Objects.requireNonNull(whole.dispatch.grid());
        relief = whole.program.variables();
        int count = whole.aim == Aim.OUTAGE_FACTOR
                ? 1
                : whole.aim == Aim.OUTAGE_OVERLOAD
                        ? whole.dispatch.periods() * grid.lines().size()
                        : 0;
        for (int k = 0; k < count; k++) {
            whole.program.addVariable(0, Double.POSITIVE_INFINITY, 1);
        }
    }

    private int reliefOf(int t, int line) {
        return whole.aim == Aim.OUTAGE_FACTOR
                ? relief
                : relief + t * grid.lines().size() + line;
    }

    /** How far a limit gives way for a unit of its relief. The factor's is scaled, to be about as large as a share. */
    private double give(double limit) {
        return whole.aim == Aim.OUTAGE_FACTOR ? Math.abs(limit) / outages.factor() / whole.scale : 1;
    }

    @Override
    public void addBroken(Simplex simplex, double[][] schedule, double margin) {

        Constraint.Answer answer = new Constraint.Answer(schedule, whole.links.read(simplex, whole.scale));
        for (int t = 0; t < schedule.length; t++) {
            look(simplex, answer, t, margin);
        }
    }

    private void look(Simplex simplex, Constraint.Answer answer, int t, double margin) {
        whole.interruption.run();
        double[] statedMin = Outages.limits(grid, t, -1, outages.factor());
        double[] statedMax = Outages.limits(grid, t, 1, outages.factor());
        double[] min = statedMin.clone();
        double[] max = statedMax.clone();
        for (int k = 0; k < min.length && whole.aim != Aim.COST; k++) {
            double amount = simplex.value(reliefOf(t, k));
            min[k] -= Double.isFinite(min[k]) ? amount * give(min[k]) : 0;
            max[k] += Double.isFinite(max[k]) ? amount * give(max[k]) : 0;
        }
        ToDoubleFunction<OutageFactors.Pair> excess =
                pair -> Math.max(pair.flow() - max[pair.line()], min[pair.line()] - pair.flow());
        ToIntFunction<OutageFactors.Pair> side =
                pair -> pair.flow() - max[pair.line()] > min[pair.line()] - pair.flow() ? 1 : -1;
        double[] flows = grid.powerFlow().refinedFlows(whole.dispatch.injections(t, answer));
        List<OutageFactors.Pair> broken = Stream.of(
                        outages.factors(whole.dispatch, whole.interruption).worst(flows, min, max, -margin))
                .filter(Objects::nonNull)
                .filter(pair -> excess.applyAsDouble(pair) > margin
                        && (margin > 0 || Math.abs(pair.factor()) > 1e-9)
                        && !added.contains(new Key(t, pair.line(), pair.outage(), side.applyAsInt(pair))))
                .sorted(Comparator.comparingDouble(
                        pair -> -excess.applyAsDouble(pair) / (Math.abs(pair.flow()) + Double.MIN_NORMAL)))
                .limit(margin < 0 ? Long.MAX_VALUE : MOST_ADDED)
                .toList();
        for (OutageFactors.Pair pair : broken) {
            int way = side.applyAsInt(pair);
            double limit = (way > 0 ? statedMax : statedMin)[pair.line()];
            added.add(new Key(t, pair.line(), pair.outage(), way));
            if (whole.aim != Aim.COST) {
                whole.program.addTerm(reliefOf(t, pair.line()), -way * give(limit));
            }
            lines.endRow(
                    t,
                    pair.line(),
                    pair,
                    way > 0 ? Double.NEGATIVE_INFINITY : limit,
                    way > 0 ? limit : Double.POSITIVE_INFINITY,
                    Double.POSITIVE_INFINITY);
        }
    }
}
