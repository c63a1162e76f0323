package dev.allot.solver;

import dev.allot.dispatch.Dispatch;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.Faults;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;

/**
 * Everything that decides a run.
 *
 * @param model a {@link Problem}, a {@link Dispatch} or a {@link dev.allot.sharing.Division}
 * @param snapshotEvery iterations between snapshots; 0 lets the spacing grow with the iteration count
 */
public record Task(Model model, NetworkSpec network, Algorithm algorithm, Stop stop, Start start, long snapshotEvery) {
    public Task {
        Faults faults = new Faults().check("snapshots/every", (double) snapshotEvery, snapshotEvery >= 0, "1 or more");
        Double price = start.price();
        if (price != null) {
            faults.finite("initialPrice", price);
        }
        String objection = algorithm.method().objectionTo(model);
        if (objection != null) {
            faults.add("/algorithm/method", objection);
        }
        double[] allocation = start.allocation();
        Problem plain = model.plain();
        if (allocation != null && (plain == null || !plain.isFeasible(allocation))) {
            faults.add(
                    "/agents",
                    plain == null
                            ? "this kind of job takes no start; leave the initial shares out"
                            : "the start misses the total or a bound; Start.near makes it feasible");
        }
        faults.throwIfAny();
    }

    public Task(Problem problem, NetworkSpec network, Algorithm algorithm, Stop stop, Start start, long snapshotEvery) {
        this((Model) problem, network, algorithm, stop, start, snapshotEvery);
    }

    /** The problem with every default. */
    public static Task of(Problem problem) {
        return of((Model) problem);
    }

    /** The model with the method that suits it, and every other default. */
    public static Task of(Model model) {
        return new Task(
                model,
                NetworkSpec.DEFAULT,
                Algorithm.of(Method.defaultFor(model)),
                Stop.DEFAULT.suitedTo(model.constraints()),
                Start.COLD,
                0);
    }

    /**
     * The model as one total and bounds.
     *
     * @throws IllegalStateException if it has other limits too
     */
    public Problem problem() {
        Problem plain = model.plain();
        if (plain == null) {
            throw new IllegalStateException("This task has more limits than a Problem can hold; use model()");
        }
        return plain;
    }

    public Task with(NetworkSpec other) {
        return new Task(model, other, algorithm, stop, start, snapshotEvery);
    }

    public Task with(Algorithm other) {
        return new Task(model, network, other, stop, start, snapshotEvery);
    }

    public Task with(Stop other) {
        return new Task(model, network, algorithm, other, start, snapshotEvery);
    }

    public Task with(Start other) {
        return new Task(model, network, algorithm, stop, other, snapshotEvery);
    }

    public Task withSnapshotEvery(long iterations) {
        return new Task(model, network, algorithm, stop, start, iterations);
    }

    /** How many numbers a snapshot holds, about. */
    public long snapshotNumbers() {
        return Engines.of(this).snapshotNumbers(this);
    }
}
