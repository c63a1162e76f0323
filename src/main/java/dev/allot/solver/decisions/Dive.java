package dev.allot.solver.decisions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Forces one mixed unit after another until the decisions are whole. It proves nothing, but finds good plans quickly. */
final class Dive {
    /** The box that a changed relaxation begins with, in typical prices. */
    static final double BOX = 0.03;

    // A step is solved for this many rounds, or to this fraction of the gap that is asked for.
    private static final int ROUNDS = 2;
    private static final double ACCURACY = 0.02;

    /** A step is cheap if it costs less than this fraction of the gap that is asked for. */
    private static final double CHEAP = 0.1;

    /** Where no step is cheap, the rise that is allowed grows by this factor, and in the end has no limit. */
    private static final double GROWTH = 4;

    private static final int MOST_GROWTHS = 5;

    /** The claims that are tried one by one before a dearer step is allowed. */
    private static final int TRIED_CLAIMS = 2;

    private static final int LARGEST_BATCH = 64;

    /** Of a batch, at most this many are forced in one period, since they may stand in for each other. */
    private static final int MOST_IN_A_PERIOD = 3;

    /** How a dive stands. */
    enum State {
        GOING,
        WHOLE,
        FAILED
    }

    /** A mixed unit's claim to be forced next, in the periods where it is nearest to being on. */
    private record Claim(Decider unit, double fraction, double strength) {
        boolean covers(int t) {
            return unit.isMixedIn(t) && unit.fractions[t] > fraction - Decider.NO_WEIGHT;
        }

        void force(byte state) {
            byte[] states = unit.forced.clone();
            for (int t = 0; t < states.length; t++) {
                states[t] = covers(t) ? state : states[t];
            }
            unit.force(states);
        }
    }

    private final Fleet fleet;
    private final Relaxation relaxation;
    private final double gap;
    private final double cutoff;
    private final DoubleSupplier noise;
    private final double cheapRise;
    private int batchSize = 1;

    /** What the ports' misses may be worth. Meeting them exactly takes many rounds, so it waits until all is whole. */
    private double allowedMiss;

    /** The relaxation must have been solved. {@code noise} multiplies each unit's claim, and what counts as cheap. */
    Dive(Fleet fleet, Relaxation relaxation, double gap, double cutoff, DoubleSupplier noise) {
        this.fleet = fleet;
        this.relaxation = relaxation;
        this.gap = gap;
        this.cutoff = cutoff;
        this.noise = noise;
        allowedMiss = CHEAP * gap * Math.abs(relaxation.master.cost);
        cheapRise = allowedMiss * noise.getAsDouble();
    }

    /** Forces on the units that are nearest to being on: several at once while that is cheap, and otherwise one. */
    State step() {
        List<Claim> claims = claims();
        double before = relaxation.master.cost;
        Duals from = relaxation.centre;
        if (claims.isEmpty()) {
            allowedMiss = 0;
            return relaxation.isMet() ? State.WHOLE : solves(from, cutoff) ? State.GOING : State.FAILED;
        }
        List<Claim> batch = batchOf(claims);
        if (batch.size() > 1 && tries(batch, UnitPlan.ON, from, before + cheapRise)) {
            batchSize = Math.min(2 * batchSize, LARGEST_BATCH);
            return State.GOING;
        }
        batchSize = 1;
        for (int growths = 0; ; growths++) {
            double limit = growths > MOST_GROWTHS ? cutoff : before + cheapRise * Math.pow(GROWTH, growths);
            for (Claim claim : claims.subList(0, Math.min(claims.size(), TRIED_CLAIMS))) {
                if (tries(List.of(claim), UnitPlan.ON, from, limit)) {
                    batchSize = batch.size() == 1 && relaxation.master.cost - before < cheapRise / GROWTH ? 2 : 1;
                    return State.GOING;
                }
            }
            // Off often looks cheap only because a twin takes over, so it comes last.
            if ((growths > 0 || limit >= cutoff) && tries(claims.subList(0, 1), UnitPlan.OFF, from, limit)) {
                return State.GOING;
            }
            if (limit >= cutoff) {
                return State.FAILED;
            }
        }
    }

    /** The strongest first. */
    private List<Claim> claims() {
        List<Claim> claims = new ArrayList<>();
        for (Decider unit : fleet.deciders) {
            double most = 0;
            for (int t = 0; t < unit.fractions.length; t++) {
                most = unit.isMixedIn(t) ? Math.max(most, unit.fractions[t]) : most;
            }
            if (most > 0) {
                claims.add(new Claim(unit, most, most * most * noise.getAsDouble()));
            }
        }
        claims.sort(Comparator.comparingDouble(Claim::strength).reversed());
        return claims;
    }

    private List<Claim> batchOf(List<Claim> claims) {
        int[] taken = new int[fleet.periods()];
        List<Claim> batch = new ArrayList<>();
        for (int k = 0; k < claims.size() && batch.size() < batchSize; k++) {
            int[] periods = IntStream.range(0, taken.length)
                    .filter(claims.get(k)::covers)
                    .toArray();
            if (Arrays.stream(periods).allMatch(t -> taken[t] < MOST_IN_A_PERIOD)) {
                batch.add(claims.get(k));
                Arrays.stream(periods).forEach(t -> taken[t]++);
            }
        }
        return batch;
    }

    /** Forces a state, and takes it back if the relaxation's bound then passes the limit. */
    private boolean tries(List<Claim> claims, byte state, Duals from, double limit) {
        List<byte[]> were = claims.stream().map(claim -> claim.unit().forced).toList();
        claims.forEach(claim -> claim.force(state));
        if (solves(from, Math.min(limit, cutoff))) {
            return true;
        }
        IntStream.range(0, claims.size()).forEach(k -> claims.get(k).unit().force(were.get(k)));
        return false;
    }

    private boolean solves(Duals from, double limit) {
        Relaxation.Effort effort = new Relaxation.Effort(BOX, ACCURACY * gap, ROUNDS, false, allowedMiss);
        return relaxation.finish(relaxation.begin(from, effort, limit)) == Relaxation.State.SOLVED;
    }
}
