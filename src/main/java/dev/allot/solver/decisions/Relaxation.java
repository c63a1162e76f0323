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

    /** The answers that are too slight for a column gain at most this part of the gap together. */
    private static final double SLIGHT = 0.5;

    /** A box this many typical prices wide that still leaves a miss suggests that nothing is feasible. */
    private static final double SUSPICIOUS_BOX = 30;

    /** Rounds beyond those asked for, in search of a mix that misses nothing. */
    private static final int EXTRA_ROUNDS = 300;

    /** Ports within this fraction of the scale are met. */
    private static final double MET = 1e-10;

    /**
     * How closely to solve.
     *
     * @param box the first box, in typical prices
     * @param gap the relative gap between the mix and the bound that is close enough
     * @param rounds after this many, any mix that meets the ports will do
     * @param asksAll whether every unit answers in every round, which a proof needs
     * @param miss what the ports' misses may be worth, at a typical price
     */
    record Effort(double box, double gap, int rounds, boolean asksAll, double miss) {}

    /** How a relaxation stands. */
    enum State {
        GOING,
        SOLVED,
        CUT_OFF,
        INFEASIBLE,
        FAILED
    }

    /** In a dive, a unit is no longer asked after this many answers that it had given before. */
    private static final int QUIET_ANSWERS = 8;

    /** All are asked again when a price has moved by this many typical prices since they last were. */
    private static final double FAR = 1;

    private final Fleet fleet;
    private final Machine machine;
    private final UnitProgram[] scratch;
    final Master master;

    /** A typical price. */
    final double priceScale;

    /** The duals with the best bound since {@link #begin}. */
    Duals centre;

    /** At the centre. It is only an estimate where units go unasked. */
    double bound;

    /** The best bound since {@link #begin} for which every unit was asked. */
    double proved;

    /** A unit that had no plan at all, if that is why the last relaxation is infeasible. */
    @Nullable
    Decider stuck;

    /** By port, how far the master's duals may be from the centre. */
    private final double[] box;

    /** An answer that gains less than this over its unit's known plans is not worth a column. */
    private double leastGain;

    private Effort effort = new Effort(1, 0, 0, true, 0);

    private double cutoff;

    private boolean isKnownFeasible;
    private int roundsLeft;
    private int widenings;
    private long answers;
    private double[] askedOfAll;

    Relaxation(Fleet fleet, Duals first, double priceScale, Machine machine) {
        this.fleet = fleet;
        this.machine = machine;
        this.priceScale = priceScale;
        scratch = Stream.generate(() -> new UnitProgram(fleet.periods()))
                .limit(ParallelLoops.WIDTH)
                .toArray(UnitProgram[]::new);
        master = new Master(fleet, first, machine.interruption());
        centre = first;
        askedOfAll = first.ofPorts();
        box = new double[fleet.ports.length];
    }

    /** A measure of the time spent that does not depend on the machine. */
    long work() {
        return master.work + 200 * answers * fleet.periods();
    }

    /** {@code limit} is a bound at which to give up. */
    State begin(Duals from, Effort asked, double limit) {
        centre = from;
        Arrays.fill(box, asked.box() * priceScale);
        effort = asked;
        cutoff = limit;

        roundsLeft = asked.rounds();
        proved = Double.NEGATIVE_INFINITY;
        leastGain = 0;
        widenings = 0;
        isKnownFeasible = false;
        stuck = null;
        master.applyDirections();
        bound = ask(from, 1, asked.asksAll());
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
        boolean isMet = isMet();
        double gap = master.cost - bound;
        boolean isClose = gap <= effort.gap() * Math.abs(master.cost) + Simplex.TOLERANCE * priceScale * fleet.scale;

        if ((isMet || Sum.ofSizes(master.misses) * priceScale <= effort.miss()) && (isClose || roundsLeft <= 0)) {

            master.mix();
            return State.SOLVED;
        }
        if (!isMet && (isClose || roundsLeft <= 0) && widenings++ % 3 < 2 && widest() < priceScale) {
            // The plans at hand may meet the ports at wider prices, and trying that is cheaper than asking.
            widenMissed(3);
            return State.GOING;
        }
        if (roundsLeft-- < -EXTRA_ROUNDS) {
            return State.FAILED;
        }
        leastGain =
                isMet || !isClose ? SLIGHT * Math.max(0, Double.isFinite(gap) ? gap : 0) / fleet.responders.size() : 0;
        double found = ask(master.duals(), 1, effort.asksAll() || isFarFromAsked(master.duals()));
        double gain = Double.isFinite(gap) ? (found - bound) / Math.max(gap, Double.MIN_NORMAL) : 1;
        if (found > bound) {
            bound = found;
            centre = master.duals();
        }
        if (bound >= cutoff) {
            return State.CUT_OFF;
        }
        if (!isMet && (gain > 0.5 || isClose)) {
            widenMissed(2);
        } else if (gain < 0) {
            Arrays.setAll(box, k -> Math.max(0.6 * box[k], 1e-5 * priceScale));
        }
        if (!isMet && !isKnownFeasible && widest() > SUSPICIOUS_BOX * priceScale) {
            isKnownFeasible = true;
            return provesInfeasible() ? State.INFEASIBLE : State.GOING;
        }
        return State.GOING;
    }

    /** Whether the last mix misses nothing. */
    boolean isMet() {
        return Sum.ofSizes(master.misses) <= MET * fleet.scale;
    }

    private double widest() {
        return Arrays.stream(box).max().orElse(0);
    }

    private void widenMissed(double factor) {
        for (int k = 0; k < box.length; k++) {
            box[k] *= Math.abs(master.misses[k]) > MET * fleet.scale / box.length ? factor : 1;
        }
    }

    private boolean isFarFromAsked(Duals duals) {
        return IntStream.range(0, askedOfAll.length)
                .anyMatch(k -> Math.abs(duals.ofPorts()[k] - askedOfAll[k]) > FAR * priceScale);
    }

    /** Seeks the mix that misses the ports least, with no regard to costs. A bound above 0 on that miss is the proof. */
    private boolean provesInfeasible() {
        leastGain = 0;
        double[] nothing = new double[fleet.ports.length];
        double[] ones = new double[nothing.length];
        Arrays.fill(ones, 1);
        for (int round = 0; round < EXTRA_ROUNDS && master.solve(nothing, ones, 0) == Simplex.Status.OPTIMAL; round++) {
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

    /** Gathers every unit's answer. False if some unit has no plan at all. */
    boolean askAll(Duals duals) {
        ask(duals, 1, true);
        return stuck == null;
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
                        effort.gap() / 10))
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
                        boolean isAsked = all || unit.quietAnswers < QUIET_ANSWERS;
                        nets[g] = ask(unit, byFeed[unit.place], isAsked, scratch[seat]);
                        asked[part] += isAsked ? 1 : 0;
                    }
                }
            });
        }
        answers += Arrays.stream(asked).sum();
        askedOfAll = all ? duals.ofPorts() : askedOfAll;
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
            double net = plan.isAllowed ? plan.net(prices) : Double.POSITIVE_INFINITY;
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
        double toBeat = best == null ? known : known - leastGain - 1e-12 * (Math.abs(known) + Math.abs(best.cost));
        Response response = Objects.requireNonNull(unit.responder).answer(prices, unit.forced, toBeat, program);
        if (response == null) {
            return Double.POSITIVE_INFINITY;
        }
        UnitPlan plan = response.plan();
        double net = plan == null ? known : plan.net(prices);
        unit.quietAnswers++;
        if (plan != null && net < toBeat) {
            unit.plans.add(plan);
            unit.quietAnswers = 0;
        }
        return Math.min(response.bound(), Math.min(net, known));
    }
}
