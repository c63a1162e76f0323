package dev.allot.solver;

import dev.allot.network.NetworkSpec;
import dev.allot.problem.Faults;
import dev.allot.problem.Problem;

/**
 * Everything that decides a run.
 *
 * @param snapshotEvery iterations between snapshots; 0 lets the spacing grow with the iteration count
 */
public record Task(
        Problem problem, NetworkSpec network, Algorithm algorithm, Stop stop, Start start, long snapshotEvery) {
    public Task {
        Faults faults = new Faults().check("snapshots/every", (double) snapshotEvery, snapshotEvery >= 0, "1 or more");
        Double price = start.price();
        if (price != null) {
            faults.finite("initialPrice", price);
        }
        double[] allocation = start.allocation();
        if (allocation != null && !problem.isFeasible(allocation)) {
            faults.add("/agents", "the start misses the total or a bound; Start.near makes it feasible");
        }
        faults.throwIfAny();
    }

    /** The problem with every default. */
    public static Task of(Problem problem) {
        return new Task(problem, NetworkSpec.DEFAULT, Algorithm.DEFAULT, Stop.DEFAULT, Start.COLD, 0);
    }

    public Task with(NetworkSpec other) {
        return new Task(problem, other, algorithm, stop, start, snapshotEvery);
    }

    public Task with(Algorithm other) {
        return new Task(problem, network, other, stop, start, snapshotEvery);
    }

    public Task with(Stop other) {
        return new Task(problem, network, algorithm, other, start, snapshotEvery);
    }

    public Task with(Start other) {
        return new Task(problem, network, algorithm, stop, other, snapshotEvery);
    }

    public Task withSnapshotEvery(long iterations) {
        return new Task(problem, network, algorithm, stop, start, iterations);
    }
}
