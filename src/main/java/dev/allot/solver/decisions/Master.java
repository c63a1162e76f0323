package dev.allot.solver.decisions;

import dev.allot.problem.Doubles;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.solver.simplex.Simplex;
import dev.allot.solver.simplex.SparseProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Mixes each unit's known plans so that, with the rest of the dispatch, they meet all shared limits at least cost. A unit
 * has one key plan, and a variable for the move from it to each other plan. Two plans differ in few periods, so these
 * columns are short. The ports may be missed at the prices on the edges of a box, which keeps the duals within it.
 */
final class Master {
    /** A solve that needs more turns of pivots than this is going in circles. */
    private static final int MOST_TURNS = 2000;

    /** A plan that has been neither used nor its unit's best for this many rounds is left out. */
    private static final int MOST_IDLE_ROUNDS = 4;

    private final Fleet fleet;
    private final double rounding;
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
        rounding = 1e-2 * Simplex.TOLERANCE * fleet.scale;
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
    Simplex.Status solve(double[] centre, double[] box, int costFactor) {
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
        private int entries;

        Build(double[] centre, double[] box, int costFactor) {
            fleet.responders.forEach(this::choosePlans);
            firstMoves.add(moves.size());
            program = rest.copy(
                    costFactor,
                    moves.size() + keys.size() + portRows.length,
                    entries + moves.size() + keys.size() + 2 * portRows.length);
            for (int g = 0; g < keys.size(); g++) {
                program.addConstant(costFactor * keys.get(g).cost);
                for (UnitPlan plan : movesOf(g)) {
                    int variable = program.addVariable(0, 1, costFactor * (plan.cost - keys.get(g).cost));
                    if (plan.isBasic) {
                        candidates.add(variable);
                    }
                }
            }
            addPortRows(centre, box);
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
                    simplex.guessDual(
                            portRows[k], Doubles.clip(duals.ofPorts()[k], centre[k] - box[k], centre[k] + box[k]));
                }
            }
        }

        private List<UnitPlan> movesOf(int g) {
            return moves.subList(firstMoves.get(g), firstMoves.get(g + 1));
        }

        /** The heaviest plan that is allowed is the key. */
        private void choosePlans(Decider unit) {
            UnitPlan key = null;
            for (UnitPlan plan : unit.plans) {
                key = plan.isAllowed && (key == null || plan.weight > key.weight) ? plan : key;
            }
            keys.add(Objects.requireNonNull(key));
            firstMoves.add(moves.size());
            for (UnitPlan plan : unit.plans) {
                if (plan.isAllowed && plan.idleRounds <= MOST_IDLE_ROUNDS && !plan.equals(key)) {
                    moves.add(plan);
                    entries += plan.moveFrom(key, rounding).places().length;
                }
            }
        }

        private void addPortRows(double[] centre, double[] box) {
            double[] given = new double[portRows.length];
            // The moves are columns, and the program takes rows: each port gets a chain of its entries.
            int[] latest = new int[portRows.length];
            Arrays.fill(latest, -1);
            int[] earlier = new int[entries];
            int[] variables = new int[entries];
            double[] changes = new double[entries];
            int count = 0;
            int reserves = fleet.feeds * periods;
            for (int g = keys.size() - 1; g >= 0; g--) {
                UnitPlan key = keys.get(g);
                int shares = fleet.responders.get(g).place * periods;
                for (int t = 0; t < periods; t++) {
                    given[shares + t] += key.shares[t];
                    given[reserves + t] += key.reserves[t];
                }
                for (int k = firstMoves.get(g); k < firstMoves.get(g + 1); k++) {
                    Move move = moves.get(k).moveFrom(key, rounding);
                    for (int at = 0; at < move.places().length; at++) {
                        int place = move.places()[at];
                        int port = place < periods ? shares + place : reserves + place - periods;
                        variables[count] = rest.variables() + k;
                        changes[count] = move.changes()[at];
                        earlier[count] = latest[port];
                        latest[port] = count++;
                    }
                }
            }
            for (int port = 0; port < portRows.length; port++) {
                if (fleet.ports[port] >= 0) {
                    for (int k = latest[port]; k >= 0; k = earlier[k]) {
                        program.addTerm(variables[k], changes[k]);
                    }
                    // A reserve may be exceeded for nothing.
                    double floor = port < reserves ? centre[port] - box[port] : Math.max(0, centre[port] - box[port]);
                    endPortRow(port, given[port], floor, centre[port] + box[port]);
                }
            }
        }

        private void endPortRow(int port, double given, double floor, double ceiling) {
            program.addTerm(fleet.ports[port], -1);
            portRows[port] = program.endRow(-given, 0, 0);
            program.setSlackCost(
                    portRows[port], new PiecewiseLinear(new double[] {-1, 0, 1}, new double[] {-floor, 0, ceiling}));
            if (isMissBasic[port]) {
                candidates.add(program.slackOf(portRows[port]));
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
                for (UnitPlan plan : fleet.responders.get(g).plans) {
                    plan.weight = 0;
                    plan.isBasic = false;
                }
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
