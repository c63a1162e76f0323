package dev.allot.solver.decisions;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Plan;
import dev.allot.dispatch.Switching;
import dev.allot.problem.Notice;
import dev.allot.solver.plans.BestPlan;
import dev.allot.solver.plans.Magnitude;
import dev.allot.solver.run.Machine;
import dev.allot.solver.run.Verdict;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.vertex.Aim;
import dev.allot.solver.vertex.VertexSolve;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which units run and which way stores go, one bounded step at a time. Dives find plans, and branching proves them. */
public final class DecisionSearch {
    /** The first box, in typical prices. */
    private static final double FIRST_BOX = 0.1;

    /** The relaxations are solved to this fraction of the gap that is asked for, and at least to the next. */
    private static final double RELAXED_PART = 0.05;

    private static final double LOOSEST_RELAXATION = 1e-4;

    /** The numbers that the open nodes may hold, about 100 MB. Beyond that only dives go on. */
    static final long MOST_TREE_NUMBERS = 12_000_000;

    /** While dives find better plans, they get this many times the work of branching. */
    private static final int DIVING_SHARE = 100;

    private final Dispatch dispatch;
    private final BestPlan best;
    private final Machine machine;
    private final double gap;
    private final Fleet fleet;
    private final Relaxation relaxation;
    private final Shortage shortage;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Set<BitSet> tried = new HashSet<>();

    private Runnable next;
    private @Nullable Tree tree;
    private Duals rootDuals;
    private List<Notice> notices = List.of();
    private @Nullable Verdict verdict;

    /** The work that branching is ahead of diving by. */
    private long lead;

    private int fruitlessDives;

    /** {@code prices} are a guess at each island's, by period. */
    public DecisionSearch(Dispatch dispatch, double[][] prices, double tolerance, BestPlan best, Machine machine) {
        this.dispatch = dispatch;
        this.best = best;
        this.machine = machine;
        gap = Math.max(tolerance, BestPlan.NO_GAP);
        fleet = new Fleet(dispatch, Magnitude.of(dispatch), machine.interruption());
        int periods = dispatch.periods();
        rootDuals = new Duals(
                fleet.open.dualsFor(prices),
                IntStream.range(0, fleet.ports.length)
                        .mapToDouble(k -> k < fleet.feeds * periods
                                ? prices[k % periods][fleet.rest.islandOf(k / periods)]
                                        * dispatch.horizon().weight(k % periods)
                                : 0)
                        .toArray());
        double highest = Stream.of(prices)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .sorted()
                .skip(9L * prices.length * prices[0].length / 10)
                .findFirst()
                .orElse(0);
        relaxation = new Relaxation(fleet, rootDuals, highest > 0 ? highest : 1, machine);
        shortage = new Shortage(fleet);
        next = PriceWalk.suits(fleet)
                ? () -> walk(new PriceWalk(fleet, relaxation, rootDuals))
                : () -> beginRoot(rootDuals, FIRST_BOX);
    }

    private void walk(PriceWalk walk) {
        next = walk.step() ? () -> walk(walk) : () -> beginRoot(walk.best, PriceWalk.BOX);
    }

    private void beginRoot(Duals from, double box) {
        followRoot(relaxation.begin(from, effort(box, 1000), Double.POSITIVE_INFINITY));
    }

    /** The heap that it takes, on the high side. */
    public static long bytes(Dispatch dispatch) {
        return 600L * dispatch.periods() * dispatch.agents().size()
                + Double.BYTES
                        * Math.min(
                                MOST_TREE_NUMBERS,
                                3000L * dispatch.periods() * dispatch.agents().size());
    }

    private Relaxation.Effort effort(double box, int rounds) {
        return new Relaxation.Effort(box, Math.min(LOOSEST_RELAXATION, RELAXED_PART * gap), rounds, true, 0);
    }

    private double hours() {
        return dispatch.horizon().hours();
    }

    /** In the program's units. */
    private double bestCost() {
        return best.cost() / hours();
    }

    /** A part of the search with this bound holds no plan that is better by enough. */
    private double cutoff() {
        return Double.isFinite(bestCost())
                ? bestCost()
                        - 0.999 * gap * Math.abs(bestCost()) / (1 + gap)
                        - 1e-11 * relaxation.priceScale * fleet.scale
                : bestCost();
    }

    public void step() {
        next.run();
        if (verdict == null && best.plan() != null && best.isExact() && best.gap() <= gap) {
            verdict = Verdict.CONVERGED;
        }
    }

    private void followRoot(Relaxation.State state) {
        if (state == Relaxation.State.INFEASIBLE) {
            shortage.note(relaxation, true);
            endInfeasible();
            return;
        }
        best.offerBound(relaxation.proved * hours());
        next = () -> followRoot(relaxation.round());
        if (state != Relaxation.State.GOING) {
            rootDuals = relaxation.centre;
            tree = new Tree(fleet, relaxation.proved, rootDuals);

            next = state == Relaxation.State.SOLVED
                    ? () -> follow(new Dive(fleet, relaxation, gap, bestCost(), () -> 1))
                    : this::branch;
        }
    }

    private void follow(Dive dive) {
        long before = relaxation.work();
        Dive.State state = dive.step();
        lead -= relaxation.work() - before;
        next = () -> follow(dive);
        if (state != Dive.State.GOING) {
            fruitlessDives = state == Dive.State.WHOLE && dispatchDecisions() ? 0 : fruitlessDives + 1;
            next = this::chooseWork;
        }
    }

    /** Branching gets more of the time as dives stop finding better plans. */
    private void chooseWork() {
        Tree open = Objects.requireNonNull(tree);
        boolean isFull =
                open.size() * (60L + rootDuals.ofRest().length + rootDuals.ofPorts().length) > MOST_TREE_NUMBERS;
        if ((lead < 0 || isSmall()) && !isFull) {
            branch();
        } else {
            diveAgain();
        }
    }

    /** Branching alone is quickest on a few decisions. */
    private boolean isSmall() {
        return fleet.deciders.size() * dispatch.periods() <= 100 && fruitlessDives > 2;
    }

    /** Keeps the best plan but for a window of periods or some of the units, and dives from there. */
    private void diveAgain() {
        Plan plan = best.plan();
        int periods = dispatch.periods();
        int width = periods / 8 + 1 + random.nextInt(periods / 2 + 1);
        int from = random.nextInt(periods + width / 2) - width / 2;
        boolean byTime = random.nextInt(3) > 0;
        double freed = byTime ? (random.nextBoolean() ? 1 : 0.5) : 0.35;
        for (Decider unit : fleet.deciders) {
            byte[] states = unit.given.clone();
            boolean isFreed = random.nextDouble() < freed;
            for (int t = 0; t < periods && plan != null && unit.responder != null; t++) {
                if (!isFreed || (byTime && (t < from || t >= from + width))) {
                    double share = plan.schedule()[t][unit.agent];
                    boolean isOn =
                            dispatch.switches(unit.agent) ? dispatch.isOn(plan.answer(), t, unit.agent) : share > 0;
                    states[t] = isOn
                            ? UnitPlan.ON
                            : dispatch.switches(unit.agent) || share < 0 ? UnitPlan.OFF : UnitPlan.EITHER;
                }
            }
            unit.force(states);
        }
        long before = relaxation.work();
        Relaxation.State state = relaxation.finish(relaxation.begin(rootDuals, effort(3 * Dive.BOX, 10), bestCost()));
        lead -= relaxation.work() - before;
        fruitlessDives += state == Relaxation.State.SOLVED ? 0 : 1;
        Dive dive = new Dive(fleet, relaxation, gap, bestCost(), () -> Math.exp(random.nextGaussian()));
        next = state == Relaxation.State.SOLVED ? () -> follow(dive) : this::chooseWork;
    }

    private void branch() {
        Tree open = Objects.requireNonNull(tree);
        next = this::chooseWork;
        Tree.Node node = open.take();
        long before = relaxation.work();
        if (node.bound() >= cutoff()) {
            open.close(node.bound());
        } else {
            visit(open, node);
        }
        lead += (relaxation.work() - before) * DIVING_SHARE / (1 + Math.min(fruitlessDives, 2 * DIVING_SHARE));
        if (open.bound() < Double.POSITIVE_INFINITY || best.plan() != null) {
            best.offerBound(Math.min(open.bound() * hours(), best.cost()));
        }
        if (open.size() > 0) {
            return;
        }
        if (best.plan() == null && open.bound() == Double.POSITIVE_INFINITY) {
            endInfeasible();
        } else {
            verdict = best.plan() != null && best.gap() <= gap ? Verdict.CONVERGED : Verdict.EXHAUSTED;
        }
    }

    private void visit(Tree open, Tree.Node node) {
        Relaxation.State state =
                relaxation.finish(relaxation.begin(node.duals(), effort(10 * Dive.BOX, 100), cutoff()));
        double bound = state == Relaxation.State.INFEASIBLE
                ? Double.POSITIVE_INFINITY
                : Math.max(node.bound(), relaxation.proved);
        open.learn(
                node,
                Math.min(bound, Double.isFinite(cutoff()) ? cutoff() : node.bound() + 0.1 * Math.abs(node.bound())));
        if (state == Relaxation.State.INFEASIBLE) {
            shortage.note(relaxation, false);
        }
        if (state == Relaxation.State.SOLVED) {
            if (open.branch(node, bound, relaxation.centre, Math.abs(relaxation.master.cost) + Double.MIN_NORMAL)) {
                return;
            }
            dispatchDecisions();
        }
        open.close(bound);
    }

    /** Fixes the master's whole decisions, and solves the dispatch that is left. True if that is the best plan so far. */
    private boolean dispatchDecisions() {
        double[][] decisions = fleet.decisions();
        BitSet pattern = new BitSet();
        int agents = dispatch.agents().size();
        IntStream.range(0, decisions.length * agents)
                .filter(k -> decisions[k / agents][k % agents] == 1)
                .forEach(pattern::set);
        if (tried.size() * (long) pattern.size() > Long.SIZE * MOST_TREE_NUMBERS / 10) {
            tried.clear();
        }
        if (!tried.add(pattern)) {
            return false;
        }
        double[][] on = Stream.of(decisions)
                .map(period -> IntStream.range(0, period.length)
                        .mapToDouble(i -> dispatch.switches(i) ? period[i] : 1)
                        .toArray())
                .toArray(double[][]::new);
        Map<String, double[][]> fixed =
                dispatch.constraint(Switching.class).isPresent() ? Map.of(Switching.DECISIONS, on) : Map.of();
        for (boolean loosely : new boolean[] {false, true}) {
            VertexSolve solve = new VertexSolve(dispatch, fixed, Aim.COST, fleet.scale, machine.interruption())
                    .from(fleet.open.pricesAt(relaxation.master.duals().ofRest()));
            Simplex.Status status = (loosely ? solve.loosely() : solve).finish();
            if (status == Simplex.Status.OPTIMAL && solve.chargesAndDischarges()) {
                solve.fixDirections(decisions);
                status = solve.finish();
            }
            if (status == Simplex.Status.OPTIMAL) {
                return offer(solve);
            }
        }
        return false;
    }

    private boolean offer(VertexSolve solve) {
        double before = best.cost();
        if (solve.cost() >= before - BestPlan.NO_GAP / 10 * Math.abs(before) && best.isExact()) {
            return false;
        }
        VertexSolve.Priced priced = Objects.requireNonNull(solve.price());
        if (best.offer(priced.plan(), true) && priced.plan().equals(best.plan())) {
            notices = priced.notices();
        }
        return best.cost() < before;
    }

    private void endInfeasible() {
        if (best.plan() == null) {
            notices = shortage.notices(machine.interruption());
        }
        verdict = best.plan() == null ? Verdict.INFEASIBLE : Verdict.EXHAUSTED;
    }

    /** Null while it goes on. */
    public @Nullable Verdict verdict() {
        return verdict;
    }

    /** About the best plan's prices, or about why there is no plan. */
    public List<Notice> notices() {
        return notices;
    }
}
