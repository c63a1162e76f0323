package dev.allot.bench;

import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariableProto;
import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Cost;
import dev.allot.problem.PiecewiseLinear;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A PGLib-UC job as a mixed-integer program, in the tight formulation of Morales-España, Latorre and Ramos: binaries
 * for on, start and stop, and the output counted from the minimum up.
 */
final class CommitmentModel {
    private static final double ENDLESS = Double.POSITIVE_INFINITY;

    private final MPModelProto.Builder model = MPModelProto.newBuilder();
    private final Dispatch dispatch;
    private final int periods;
    private final List<MPConstraintProto.Builder> balances = new ArrayList<>();
    private final List<MPConstraintProto.Builder> reserves = new ArrayList<>();

    CommitmentModel(Dispatch dispatch) {
        this.dispatch = dispatch;
        periods = dispatch.periods();
        for (int t = 0; t < periods; t++) {
            int period = t;
            balances.add(row(dispatch.horizon().totals()[t], dispatch.horizon().totals()[t]));
            reserves.add(row(
                    dispatch.constraint(Reserves.class)
                            .map(asked -> asked.amount(period))
                            .orElse(0.0),
                    ENDLESS));
        }
        for (int i = 0; i < dispatch.agents().size(); i++) {
            if (dispatch.switches(i)) {
                new Unit(i).addRows();
                continue;
            }
            for (int t = 0; t < periods; t++) {
                add(
                        balances.get(t),
                        variable(
                                dispatch.reach().min(t, i),
                                dispatch.reach().max(t, i),
                                dispatch.linearCost(t, i),
                                false),
                        1);
            }
        }
    }

    private final class Unit {
        private final Commitment rules;
        private final UnitRules ramps;
        private final boolean wasOn;
        private final double min;
        private final double max;
        private final double startLimit;
        private final double stopLimit;
        private final int[] on = new int[periods];
        private final int[] start = new int[periods];
        private final int[] stop = new int[periods];
        private final int[] reserve = new int[periods];
        private final List<List<Integer>> segments = new ArrayList<>();

        Unit(int agent) {
            rules = Commitments.of(dispatch, agent);
            ramps = dispatch.rules(agent);
            wasOn = rules.startsOn(ramps);
            min = dispatch.agents().min()[agent];
            max = dispatch.agents().max()[agent];
            startLimit = Math.min(max, rules.startLimit());
            stopLimit = Math.min(max, rules.stopLimit());
            Cost cost = dispatch.agents().cost(agent);
            for (int t = 0; t < periods; t++) {
                boolean isHeld = t + rules.since() < (wasOn ? rules.minUp() : rules.minDown());
                boolean staysOn = rules.mustRun() || (wasOn && (isHeld || (t == 0 && ramps.previous() > stopLimit)));
                on[t] = variable(staysOn ? 1 : 0, isHeld && !wasOn ? 0 : 1, cost.value(min), true);
                start[t] = variable(0, 1, rules.startCost(Commitment.FOR_EVER), true);
                stop[t] = variable(0, 1, 0, true);
                reserve[t] = variable(0, reserves.get(t).getLowerBound() > 0 ? max - min : 0, 0, false);
                segments.add(new ArrayList<>());
                double from = min;
                while (from < max && cost instanceof PiecewiseLinear curve) {
                    double to = Math.min(max, curve.nextKink(from, 1));
                    int segment = variable(0, to - from, curve.slope(from), false);
                    add(add(row(-ENDLESS, 0), segment, 1), on[t], from - to);
                    segments.get(t).add(segment);
                    from = to;
                }
            }
        }

        void addRows() {
            for (int t = 0; t < periods; t++) {
                add(output(balances.get(t), t, 1), on[t], min);
                add(reserves.get(t), reserve[t], 1);
                addSwitching(t);
                addWarmStarts(t);
                addCeilings(t);
                addRamps(t);
            }
        }

        private MPConstraintProto.Builder output(MPConstraintProto.Builder row, int t, double sign) {
            segments.get(t).forEach(segment -> add(row, segment, sign));
            return row;
        }

        private void addSwitching(int t) {
            double given = t == 0 && wasOn ? 1 : 0;
            MPConstraintProto.Builder change = add(add(add(row(given, given), on[t], 1), start[t], -1), stop[t], 1);
            if (t > 0) {
                add(change, on[t - 1], -1);
            }
            MPConstraintProto.Builder up = add(row(0, ENDLESS), on[t], 1);
            MPConstraintProto.Builder down = add(row(-ENDLESS, 1), on[t], 1);
            for (int earlier = 0; earlier <= t; earlier++) {
                add(up, start[earlier], t - earlier < rules.minUp() ? -1 : 0);
                add(down, stop[earlier], t - earlier < rules.minDown() ? 1 : 0);
            }
        }

        /** A start pays the coldest cost, and gets one refund if its stop was recent enough. */
        private void addWarmStarts(int t) {
            if (rules.startCosts().size() < 2) {
                return;
            }
            MPConstraintProto.Builder once = add(row(0, ENDLESS), start[t], 1);
            for (int k = 0; k + 1 < rules.startCosts().size(); k++) {
                long from = k == 0 ? 0 : rules.startCosts().get(k).after();
                long to = rules.startCosts().get(k + 1).after();
                int refund =
                        variable(0, 1, rules.startCosts().get(k).cost() - rules.startCost(Commitment.FOR_EVER), false);
                add(once, refund, -1);
                boolean isEarned = !wasOn && rules.since() + t >= from && rules.since() + t < to;
                MPConstraintProto.Builder row = add(row(-ENDLESS, isEarned ? 1 : 0), refund, 1);
                IntStream.range(0, t)
                        .filter(earlier -> t - earlier >= from && t - earlier < to)
                        .forEach(earlier -> add(row, stop[earlier], -1));
            }
        }

        private void addCeilings(int t) {
            MPConstraintProto.Builder row = add(room(t), start[t], max - startLimit);
            if (t + 1 < periods && stopLimit < max) {
                add(rules.minUp() > 1 ? row : room(t), stop[t + 1], max - stopLimit);
            }
        }

        private MPConstraintProto.Builder room(int t) {
            return add(add(output(row(-ENDLESS, 0), t, 1), reserve[t], 1), on[t], min - max);
        }

        private void addRamps(int t) {
            if (t == 0 && wasOn) {
                add(output(row(-ENDLESS, ramps.previous() - min + ramps.rampUp()), 0, 1), reserve[0], 1);
                add(output(row(0, ENDLESS), 0, 1), on[0], min + ramps.rampDown() - ramps.previous());
            }
            if (t > 0 && ramps.rampUp() < max - min) {
                MPConstraintProto.Builder rise = output(output(row(-ENDLESS, 0), t, 1), t - 1, -1);
                add(add(add(rise, reserve[t], 1), on[t], -ramps.rampUp()), start[t], ramps.rampUp() + min - startLimit);
            }
            if (t > 0 && ramps.rampDown() < max - min) {
                MPConstraintProto.Builder fall = output(output(row(-ENDLESS, 0), t, -1), t - 1, 1);
                add(add(fall, on[t - 1], -ramps.rampDown()), stop[t], ramps.rampDown() + min - stopLimit);
            }
        }
    }

    private int variable(double min, double max, double cost, boolean isWhole) {
        model.addVariable(MPVariableProto.newBuilder()
                .setLowerBound(min)
                .setUpperBound(max)
                .setObjectiveCoefficient(cost)
                .setIsInteger(isWhole));
        return model.getVariableCount() - 1;
    }

    private MPConstraintProto.Builder row(double min, double max) {
        return model.addConstraintBuilder().setLowerBound(min).setUpperBound(max);
    }

    private static MPConstraintProto.Builder add(MPConstraintProto.Builder row, int variable, double coefficient) {
        return coefficient == 0 ? row : row.addVarIndex(variable).addCoefficient(coefficient);
    }

    MPSolutionResponse solve(MPModelRequest.SolverType solver, String settings, double seconds) {
        return MPSolver.solveWithProto(MPModelRequest.newBuilder()
                .setModel(model)
                .setSolverType(solver)
                .setSolverSpecificParameters(settings)
                .setSolverTimeLimitSeconds(seconds)
                .build());
    }
}
