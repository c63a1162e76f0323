package dev.allot.document.field;

import dev.allot.dispatch.LineLimits;
import dev.allot.network.Listed;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Model;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Share;
import dev.allot.solver.Engines;
import dev.allot.solver.Task;

/** Estimates of the heap that a job takes, on the high side, for admitting it. */
public final class Footprint {
    /** The columns while they grow, the id's object and entry in the set of ids, and the work for snapshot 0. */
    private static final long AGENT_BYTES = 280;

    /** An id's characters: in memory, and in the stored request with the copies that a driver makes of it. */
    private static final long CHARACTER_BYTES = 4;

    private static final long CURVE_BYTES = 160;

    /** A point or coefficient, while it is read, kept and stored. */
    public static final long POINT_BYTES = 80;

    /** A row of a MATPOWER table besides its numbers, with its entries in the maps of buses. */
    public static final long ROW_BYTES = 160;

    /** A listed link, while it is read, resolved and stored. */
    public static final long EDGE_BYTES = 110;

    /** A generated link while its graph is checked for connectivity. */
    public static final long CHECKED_LINK_BYTES = 48;

    private Footprint() {}

    /** An agent, without the points of its curve. */
    public static long of(Agent agent) {
        boolean hasArrays = agent.cost() instanceof PiecewiseLinear || agent.cost() instanceof Polynomial;
        return AGENT_BYTES
                + CHARACTER_BYTES * agent.id().length()
                + (hasArrays || agent.cost() instanceof Share ? CURVE_BYTES : 0);
    }

    /** An agent's name in a listed network. */
    public static long ofName(String id) {
        return 120 + CHARACTER_BYTES * id.length();
    }

    public static long ofElement(String id) {
        return LineLimits.ELEMENT_BYTES + CHARACTER_BYTES * id.length();
    }

    /** Reading the task from its stored form. */
    public static long toRead(Task task) {
        Model model = task.model();
        AgentTable agents = model.agents();
        long bytes = model.constraints().stream()
                .mapToLong(constraint -> constraint.bytes(model))
                .sum();
        for (int i = 0; i < agents.size(); i++) {
            bytes += AGENT_BYTES + CHARACTER_BYTES * agents.id(i).length();
        }
        for (int i : agents.curved()) {
            int points = agents.cost(i) instanceof PiecewiseLinear curve ? curve.pointCount() : 4;
            bytes += CURVE_BYTES + POINT_BYTES * points;
        }
        return bytes
                + (task.network().topology() instanceof Listed listed
                        ? EDGE_BYTES * listed.firstEdge(listed.graphCount())
                        : 0);
    }

    /** Reading and solving it. */
    public static long toSolve(Task task) {
        return toRead(task) + Engines.of(task).bytes(task);
    }
}
