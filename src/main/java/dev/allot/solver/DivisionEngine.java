package dev.allot.solver;

import dev.allot.problem.Constraint;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Sum;
import dev.allot.sharing.Division;
import dev.allot.sharing.SharingConstraint;
import dev.allot.solver.exact.ExactMethod;
import dev.allot.solver.run.Verdict;
import dev.allot.solver.units.Divider;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves a division into whole units or groups. Its first snapshot is the answer: no rougher one would be whole and add up. */
final class DivisionEngine implements Engine {
    /** Cost and bound cannot be told apart within this fraction. */
    private static final double ROUNDING = 0x1p-50;

    private final Division division;
    private final double tolerance;
    private @Nullable Snapshot answer;

    static final class Type implements EngineType {
        @Override
        public boolean serves(Method method) {
            return method == Method.EXACT;
        }

        @Override
        public boolean keeps(Constraint constraint) {
            return constraint instanceof SharingConstraint;
        }

        @Override
        public Engine start(Task task, Resources resources, Runnable interruption, @Nullable Snapshot stored) {
            return new DivisionEngine((Division) task.model(), task.stop(), stored);
        }
    }

    DivisionEngine(Division division, Stop stop, @Nullable Snapshot stored) {
        this.division = division;
        tolerance = stop.tolerance();
        answer = stored;
    }

    @Override
    public Snapshot first() {
        if (answer == null) {
            Divider divider = new Divider(division);
            double[] shares = divider.shares();
            double cost = division.agents().totalCost(shares);
            if (!Double.isFinite(cost - divider.slack())) {
                throw InvalidInputException.wrong(
                        "/agents", "the costs are too large for double precision; use larger units, or tighter bounds");
            }
            double size = Math.abs(cost) + Sum.ofSizes(division.agents().c());
            double slack = divider.slack() <= ROUNDING * size ? 0 : divider.slack();
            answer = new Snapshot(
                    0,
                    shares,
                    cost,
                    cost - slack,
                    divider.price(),
                    slack == 0 ? 0 : slack / Math.max(Math.abs(cost), Math.abs(cost - slack)),
                    null);
        }
        return answer;
    }

    @Override
    public Verdict assessStart() {
        return first().gap() <= tolerance ? Verdict.CONVERGED : Verdict.EXHAUSTED;
    }

    @Override
    public void step(long iteration) {
        throw new IllegalStateException("A division is over before its first iteration");
    }

    @Override
    public Verdict assess(long iterations) {
        return assessStart();
    }

    @Override
    public Snapshot snapshot(long iterations) {
        return first();
    }

    @Override
    public List<Notice> startNotices() {
        return division.scalings(first().allocation());
    }

    @Override
    public List<Notice> endNotices(@Nullable Verdict verdict) {
        return verdict == Verdict.EXHAUSTED ? List.of(ExactMethod.unproven(first().gap())) : List.of();
    }

    @Override
    public void continueFrom(Snapshot stored) {
        answer = stored;
    }
}
