package dev.allot.solver.decisions;

import dev.allot.problem.Sum;
import dev.allot.solver.run.Machine;
import dev.allot.solver.run.ParallelLoops;
import dev.allot.solver.simplex.LagrangianBound;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Column generation for the states that are forced at present: the best mix of plans, and a bound that no whole plan beats. */
final class Relaxation {
    /** The units that answer between two looks at whether the run must stop. */
    private static final int BATCH = 512;

    /** A plan that the master has not used for this many rounds is forgotten. */
    private static final int MOST_IDLE_ROUNDS = 15;

    /** A box this many typical prices wide that still leaves a miss suggests that nothing is feasible. */
    private static final double SUSPICIOUS_BOX = 30;

    /** Rounds beyond those asked for, in search of a mix that misses nothing. */
    private static final int EXTRA_ROUNDS = 300;

    /** Ports within this fraction of the scale are met. */
    private static final double MET = 1e-10;

    /** How a relaxation stands. */
    enum State {
        GOING,
        SOLVED,
        CUT_OFF,
        INFEASIBLE,
        FAILED
    }

    /** A unit whose last answers were all known is asked only in every so-manyth round. */
    private static final int QUIET_ROUNDS = 4;

    /** In a smaller fleet, all are asked every time. */
    private static final int LARGE_FLEET = 100;

    private final Fleet fleet;
    private final Machine machine;
    private final UnitProgram[] scratch;
    final Master master;

    /** A typical price. */
    final double priceScale;

    /** The duals with the best bound since {@link #begin}. */
    Duals centre;

    /** At the centre. It is an estimate while some units go unasked, but proved when a relaxation that asks all has ended. */
    double bound;

    /** The best bound since {@link #begin} for which every unit was asked. */
    double proved;

    /** A unit that had no plan at all, if that is why the last relaxation is infeasible. */
    @Nullable
    Decider stuck;

    private double box;
    private double tolerance;
    private double cutoff;
    private boolean asksAll;
    private boolean isKnownFeasible;
    private int roundsLeft;
    private int widenings;
    private long answers;
    private int rounds;

    Relaxation(Fleet fleet, Duals first, double priceScale, Machine machine) {
        this.fleet = fleet;
        this.machine = machine;
        this.priceScale = priceScale;
        scratch = Stream.generate(() -> new UnitProgram(fleet.periods()))
                .limit(ParallelLoops.WIDTH)
                .toArray(UnitProgram[]::new);
        master = new Master(fleet, first, machine.interruption());
        centre = first;
    }

    /** A measure of the time spent that does not depend on the machine. */
    long work() {
        return master.work + 200 * answers * fleet.periods();
    }

    /**
     * @param firstBox in typical prices
     * @param gap the relative gap between the mix and the bound that is close enough
     * @param limit a bound at which to give up
     * @param enough after this many, any mix that misses nothing will do
     */
    State begin(Duals from, double firstBox, double gap, double limit, boolean all, int enough) {
        centre = from;
        box = firstBox * priceScale;
        tolerance = gap;
        cutoff = limit;
        asksAll = all;
        roundsLeft = enough;
        rounds = 0;
        proved = Double.NEGATIVE_INFINITY;
        widenings = 0;
        isKnownFeasible = false;
        stuck = null;
        master.applyDirections();
        bound = ask(from, 1, all);
        return stuck != null ? State.INFEASIBLE : bound >= cutoff ? State.CUT_OFF : State.GOING;
    }

    State finish(State first) {
        State state = first;
        while (state == State.GOING) {
            state = round();
        }
        return state;
    }

    State round() {
        Simplex.Status status = master.solve(centre.ofPorts(), box, 1);
        if (status != Simplex.Status.OPTIMAL) {
            return status == Simplex.Status.INFEASIBLE ? State.INFEASIBLE : State.FAILED;
        }
        boolean isMet = Sum.ofSizes(master.misses) <= MET * fleet.scale;
        double gap = master.cost - bound;
        boolean isClose = gap <= tolerance * Math.abs(master.cost) + Simplex.TOLERANCE * priceScale * fleet.scale;

        if (isMet && (isClose || roundsLeft <= 0)) {
            if (asksAll && bound > proved) {
                bound = ask(centre, 1, true);
                return State.GOING;
            }
            master.mix();
            return State.SOLVED;
        }
        if (!isMet && (isClose || roundsLeft <= 0) && widenings++ % 3 < 2 && box < priceScale) {
            // The plans at hand may meet the ports at wider prices, and trying that is cheaper than asking.
            box *= 3;
            return State.GOING;
        }
        if (roundsLeft-- < -EXTRA_ROUNDS) {
            return State.FAILED;
        }
        double found = ask(
                master.duals(), 1, asksAll && (++rounds % QUIET_ROUNDS == 0 || fleet.responders.size() < LARGE_FLEET));
        double gain = Double.isFinite(gap) ? (found - bound) / Math.max(gap, Double.MIN_NORMAL) : 1;
        if (found > bound) {
            bound = found;
            centre = master.duals();
        }
        if ((asksAll ? proved : bound) >= cutoff) {
            return State.CUT_OFF;
        }
        box = !isMet && (gain > 0.5 || isClose) ? 2 * box : gain < 0 ? Math.max(0.6 * box, 1e-5 * priceScale) : box;
        if (!isMet && !isKnownFeasible && box > SUSPICIOUS_BOX * priceScale) {
            isKnownFeasible = true;
            return provesInfeasible() ? State.INFEASIBLE : State.GOING;
        }
        return State.GOING;
    }

    /** Seeks the mix that misses the ports least, with no regard to costs. A bound above 0 on that miss is the proof. */
    private boolean provesInfeasible() {
        double[] nothing = new double[fleet.ports.length];
        for (int round = 0; round < EXTRA_ROUNDS && master.solve(nothing, 1, 0) == Simplex.Status.OPTIMAL; round++) {
            if (master.cost <= MET * fleet.scale) {
                return false;
            }
            double least = ask(master.duals(), 0, true);
            // Going on for a while makes the miss that is reported nearly the least.
            if (least > MET * fleet.scale / 10 && (least > 0.999 * master.cost || round > 30)) {
                return true;
            }
        }
        return false;
    }

    /** Has the units answer, keeps the plans that are new, and gives the bound that these duals prove. */
    private double ask(Duals duals, int costFactor, boolean all) {
        int periods = fleet.periods();
        double[] reserve = Arrays.copyOfRange(duals.ofPorts(), fleet.feeds * periods, (fleet.feeds + 1) * periods);
        Prices[] byFeed = IntStream.range(0, fleet.feeds)
                .mapToObj(feed -> new Prices(
                        Arrays.copyOfRange(duals.ofPorts(), feed * periods, (feed + 1) * periods),
                        reserve,
                        costFactor,
                        tolerance / 10))
                .toArray(Prices[]::new);
        List<Decider> units = fleet.responders;
        double[] nets = new double[units.size()];
        int[] asked = new int[ParallelLoops.WIDTH];
        for (int batch = 0; batch < nets.length; batch += BATCH) {
            machine.interruption().run();
            int first = batch;
            int count = Math.min(BATCH, nets.length - first);
            // Each seat takes every so-manyth unit, since units that are alike tend to be listed together.
            machine.over(ParallelLoops.WIDTH, count * periods > 1000, (seat, from, to) -> {
                for (int part = from; part < to; part++) {
                    for (int g = first + part; g < first + count; g += ParallelLoops.WIDTH) {
                        Decider unit = units.get(g);
                        boolean isAsked = all || unit.quietAnswers < (asksAll ? 2 : QUIET_ROUNDS * QUIET_ROUNDS);
                        nets[g] = ask(unit, byFeed[unit.place], isAsked, scratch[seat]);
                        asked[part] += isAsked ? 1 : 0;
                    }
                }
            });
        }
        answers += Arrays.stream(asked).sum();
        stuck = IntStream.range(0, nets.length)
                .filter(g -> nets[g] == Double.POSITIVE_INFINITY)
                .mapToObj(units::get)
                .findFirst()
                .orElse(null);
        SparseProgram rest = fleet.open.program();
        double[] paid = new double[rest.variables()];
        for (int k = 0; k < fleet.ports.length; k++) {
            if (fleet.ports[k] >= 0) {
                paid[fleet.ports[k]] = -duals.ofPorts()[k];
            }
        }
        double found = stuck != null
                ? Double.POSITIVE_INFINITY
                : LagrangianBound.of(rest, Arrays.copyOf(duals.ofRest(), rest.rows()), costFactor, paid)
                        + Sum.of(nets)
                        - 1e-14 * Sum.ofSizes(nets);
        proved = all && costFactor == 1 ? Math.max(proved, found) : proved;
        return found;
    }

    private double ask(Decider unit, Prices prices, boolean isAsked, UnitProgram program) {
        double known = Double.POSITIVE_INFINITY;
        UnitPlan best = null;
        for (UnitPlan plan : unit.plans) {
            plan.idleRounds = plan.weight > 0 || plan.isBasic ? 0 : plan.idleRounds + 1;
            double net = plan.obeys(unit.forced) ? plan.net(prices) : Double.POSITIVE_INFINITY;
            best = net < known ? plan : best;
            known = Math.min(known, net);
        }
        if (best != null) {
            best.idleRounds = 0;
        }
        unit.plans.removeIf(plan -> plan.idleRounds > MOST_IDLE_ROUNDS);
        if (!isAsked && best != null) {
            return known;
        }
        Response response = Objects.requireNonNull(unit.responder).answer(prices, unit.forced, program);
        if (response == null) {
            return Double.POSITIVE_INFINITY;
        }
        double net = response.plan().net(prices);
        unit.quietAnswers++;
        if (best == null || net < known - 1e-12 * (Math.abs(net) + Math.abs(response.plan().cost))) {
            unit.plans.add(response.plan());
            unit.quietAnswers = 0;
        }
        return Math.min(response.bound(), Math.min(net, known));
    }
}
