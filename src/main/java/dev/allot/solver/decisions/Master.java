package dev.allot.solver.decisions;

import dev.allot.problem.Doubles;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Mixes each unit's known plans so that, with the rest of the dispatch, they meet all shared limits at least cost. A unit
 * has one key plan, and a variable for the move from it to each other plan. Two plans differ in few periods, so these
 * columns are short. The ports may be missed at the prices on the edges of a box, which keeps the duals within it.
 */
final class Master {
    /** A solve that needs more turns of pivots than this is going in circles. */
    private static final int MOST_TURNS = 2000;

    private final Fleet fleet;
    private final Runnable interruption;
    private final int periods;

    /** The bounds that the variables of the stores have before any direction is forced. */
    private final SparseProgram unforced;

    // The last solution, from which the next starts.
    private Duals duals;
    private double[] values = {};
    private int[] basic = {};
    private int knownRows;
    private final boolean[] isMissBasic;

    /** By port, what the rest takes and the plans do not give. */
    final double[] misses;

    double cost;
    long work;

    Master(Fleet fleet, Duals first, Runnable interruption) {
        this.fleet = fleet;
        this.interruption = interruption;
        periods = fleet.periods();
        duals = first;
        unforced = fleet.open.program().copy(1, 0, 0);
        misses = new double[fleet.ports.length];
        isMissBasic = new boolean[misses.length];
    }

    Duals duals() {
        return duals;
    }

    /** Gives the stores among the rest their forced directions. */
    void applyDirections() {
        SparseProgram rest = fleet.open.program();
        for (Decider store : fleet.deciders.subList(fleet.responders.size(), fleet.deciders.size())) {
            for (int t = 0; t < periods; t++) {
                int out = fleet.open.variable(t, store.place);
                boolean hasChoice = unforced.max(out) > 0 && unforced.min(out + 1) < 0;
                rest.setBounds(
                        out, unforced.min(out), hasChoice && store.forced[t] == UnitPlan.OFF ? 0 : unforced.max(out));
                rest.setBounds(
                        out + 1,
                        hasChoice && store.forced[t] == UnitPlan.ON ? 0 : unforced.min(out + 1),
                        unforced.max(out + 1));
            }
        }
    }

    /** Solves it for prices within {@code box} of {@code centre}. */
    Simplex.Status solve(double[] centre, double box, int costFactor) {
        while (true) {
            Build build = new Build(centre, box, costFactor);
            Simplex.Status status = build.solve();
            if (status != Simplex.Status.OPTIMAL || !fleet.open.addBroken(build.simplex)) {
                return status;
            }
        }
    }

    /** The program of one round. */
    private final class Build {
        private final SparseProgram rest = fleet.open.program();
        private final SparseProgram program;
        private final Simplex simplex;
        private final List<UnitPlan> moves = new ArrayList<>();
        private final List<UnitPlan> keys = new ArrayList<>();
        private final List<Integer> firstMoves = new ArrayList<>();
        private final IntStream.Builder candidates = IntStream.builder();
        private final int[] portRows = new int[fleet.ports.length];

        Build(double[] centre, double box, int costFactor) {
            fleet.responders.forEach(this::choosePlans);
            firstMoves.add(moves.size());
            program = rest.copy(costFactor, moves.size() + keys.size() + portRows.length, moves.size() * periods / 2);
            for (int g = 0; g < keys.size(); g++) {
                program.addConstant(costFactor * keys.get(g).cost);
                for (UnitPlan plan : movesOf(g)) {
                    int variable = program.addVariable(0, 1, costFactor * (plan.cost - keys.get(g).cost));
                    if (plan.isBasic) {
                        candidates.add(variable);
                    }
                }
            }
            List<List<Integer>> byFeed = Stream.<List<Integer>>generate(ArrayList::new)
                    .limit(fleet.feeds)
                    .toList();
            IntStream.range(0, keys.size())
                    .forEach(g -> byFeed.get(fleet.responders.get(g).place).add(g));
            for (int feed = 0; feed <= fleet.feeds; feed++) {
                addPortRows(
                        feed,
                        feed < fleet.feeds
                                ? byFeed.get(feed).stream().mapToInt(g -> g).toArray()
                                : IntStream.range(0, keys.size()).toArray(),
                        centre,
                        box);
            }
            for (int g = 0; g < keys.size(); g++) {
                if (movesOf(g).size() > 1) {
                    IntStream.range(firstMoves.get(g), firstMoves.get(g + 1))
                            .forEach(k -> program.addTerm(rest.variables() + k, 1));
                    candidates.add(program.slackOf(program.endRow(0, Double.NEGATIVE_INFINITY, 1)));
                }
            }
            simplex = new Simplex(program, fleet.scale, interruption);
            for (int k = 0; k < portRows.length; k++) {
                if (fleet.ports[k] >= 0) {
                    simplex.guessDual(portRows[k], Doubles.clip(duals.ofPorts()[k], centre[k] - box, centre[k] + box));
                }
            }
        }

        private List<UnitPlan> movesOf(int g) {
            return moves.subList(firstMoves.get(g), firstMoves.get(g + 1));
        }

        /** The heaviest plan that is allowed is the key. */
        private void choosePlans(Decider unit) {
            List<UnitPlan> allowed =
                    unit.plans.stream().filter(plan -> plan.obeys(unit.forced)).toList();
            UnitPlan key = Collections.max(allowed, Comparator.comparingDouble(plan -> plan.weight));
            keys.add(key);
            firstMoves.add(moves.size());
            allowed.stream().filter(plan -> !plan.equals(key)).forEach(moves::add);
        }

        private void addPortRows(int feed, int[] units, double[] centre, double box) {
            if (IntStream.range(0, periods).allMatch(t -> fleet.ports[feed * periods + t] < 0)) {
                return;
            }
            Function<UnitPlan, double[]> part = plan -> feed < fleet.feeds ? plan.shares : plan.reserves;
            double[][] ofKeys =
                    Arrays.stream(units).mapToObj(g -> part.apply(keys.get(g))).toArray(double[][]::new);
            int[] variables = Arrays.stream(units)
                    .flatMap(g -> IntStream.range(firstMoves.get(g), firstMoves.get(g + 1)))
                    .toArray();
            double[][] to = Arrays.stream(variables)
                    .mapToObj(k -> part.apply(moves.get(k)))
                    .toArray(double[][]::new);
            double[][] from = Arrays.stream(units)
                    .boxed()
                    .flatMap(g -> Collections.nCopies(movesOf(g).size(), part.apply(keys.get(g))).stream())
                    .toArray(double[][]::new);
            for (int t = 0; t < periods; t++) {
                int port = feed * periods + t;
                if (fleet.ports[port] < 0) {
                    continue;
                }
                double given = 0;
                for (double[] key : ofKeys) {
                    given += key[t];
                }
                for (int k = 0; k < variables.length; k++) {
                    double change = to[k][t] - from[k][t];
                    if (Math.abs(change) > 1e-2 * Simplex.TOLERANCE * fleet.scale) {
                        program.addTerm(rest.variables() + variables[k], change);
                    }
                }
                program.addTerm(fleet.ports[port], -1);
                portRows[port] = program.endRow(-given, 0, 0);
                // A reserve may be exceeded for nothing.
                double floor = feed < fleet.feeds ? centre[port] - box : Math.max(0, centre[port] - box);
                program.setSlackCost(portRows[port], new PiecewiseLinear(new double[] {-1, 0, 1}, new double[] {
                    -floor, 0, centre[port] + box
                }));
                if (isMissBasic[port]) {
                    candidates.add(program.slackOf(portRows[port]));
                }
            }
        }

        Simplex.Status solve() {
            for (int row = 0; row < duals.ofRest().length; row++) {
                simplex.guessDual(row, duals.ofRest()[row]);
            }
            for (int variable = 0; variable < values.length; variable++) {
                simplex.guessValue(variable, values[variable]);
            }
            Arrays.stream(basic).forEach(candidates::add);
            IntStream.range(knownRows == 0 ? rest.rows() : knownRows, rest.rows())
                    .forEach(row -> candidates.add(rest.slackOf(row)));
            simplex.start(candidates.build().toArray());
            Simplex.Status status = Simplex.Status.GOING;
            for (int turn = 0; status == Simplex.Status.GOING; turn++) {
                status = turn > MOST_TURNS
                        ? Simplex.Status.STUCK
                        : simplex.solve(() -> {}, 100L * (program.entries() + 10_000));
            }
            work += simplex.work() + 20L * (program.entries() + program.variables()) + (long) keys.size() * periods;
            if (status == Simplex.Status.OPTIMAL) {
                keep();
            }
            return status;
        }

        private void keep() {
            double[] all = simplex.duals();
            double[] ofPorts = new double[portRows.length];
            for (int k = 0; k < ofPorts.length; k++) {
                if (fleet.ports[k] >= 0) {
                    boolean isReserve = k >= fleet.feeds * periods;
                    int slack = program.slackOf(portRows[k]);
                    ofPorts[k] = isReserve ? Math.max(0, all[portRows[k]]) : all[portRows[k]];
                    misses[k] = isReserve && ofPorts[k] == 0 ? Math.max(0, simplex.value(slack)) : simplex.value(slack);
                    isMissBasic[k] = simplex.isBasic(slack);
                }
            }
            duals = new Duals(Arrays.copyOf(all, rest.rows()), ofPorts);
            values = Arrays.copyOf(simplex.values(), rest.variables());
            basic = IntStream.range(0, values.length).filter(simplex::isBasic).toArray();
            knownRows = rest.rows();
            cost = simplex.cost();
            for (int g = 0; g < keys.size(); g++) {
                fleet.responders.get(g).plans.forEach(plan -> {
                    plan.weight = 0;
                    plan.isBasic = false;
                });
                double left = 1;
                for (int k = firstMoves.get(g); k < firstMoves.get(g + 1); k++) {
                    moves.get(k).weight = simplex.value(rest.variables() + k);
                    moves.get(k).isBasic = simplex.isBasic(rest.variables() + k);
                    left -= moves.get(k).weight;
                }
                keys.get(g).weight = left;
                keys.get(g).isBasic = left > Decider.NO_WEIGHT;
            }
        }
    }

    /** Works out each decider's fractions from the last solution. */
    void mix() {
        for (Decider decider : fleet.deciders) {
            if (decider.responder != null) {
                decider.mixPlans();
                continue;
            }
            for (int t = 0; t < periods; t++) {
                int out = fleet.open.variable(t, decider.place);
                decider.setFraction(t, 10 * values[out] / fleet.scale, -10 * values[out + 1] / fleet.scale);
            }
        }
    }
}
