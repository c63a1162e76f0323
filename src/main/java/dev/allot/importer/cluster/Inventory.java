package dev.allot.importer.cluster;

import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.problem.Agent;
import dev.allot.problem.Notice;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Text;
import dev.allot.problem.Utilization;
import java.util.ArrayList;
import java.util.List;

/** Gathers servers. Those that cannot take work stay in the job with a max of 0, and are named in a notice. */
public final class Inventory {
    public static final String QUEUES_AS_TABLE =
            "write a table with a row for each queue and the columns queue, parent, weight, guarantee, demand and max";

    private final AgentCollector agents;
    private final List<String> unavailable = new ArrayList<>();
    private final List<String> overloaded = new ArrayList<>();

    public Inventory(AgentCollector agents) {
        this.agents = agents;
    }

    /** {@code max} is NaN for all the room that it has. */
    public void add(String id, double capacity, double load, double min, double max) {
        if (capacity == 0) {
            addUnavailable(id, capacity, load);
            return;
        }
        Utilization cost = new Utilization(capacity, load);
        if (load > capacity && Double.isNaN(max) && min == 0) {
            overloaded.add(id);
        }
        agents.add(new Agent(id, min, Double.isNaN(max) ? room(cost) : max, cost));
    }

    /** Whole where it is in decimal, or a step would lose a core to rounding. */
    private static double room(Utilization server) {
        double whole = Math.rint(server.defaultMax());
        return Math.max(
                0,
                whole > server.defaultMax() && whole - server.defaultMax() <= 2 * Math.ulp(server.capacity())
                        ? whole
                        : server.defaultMax());
    }

    /** Its capacity and load may be NaN. */
    public void addUnavailable(String id, double capacity, double load) {
        unavailable.add(id);
        agents.add(new Agent(
                id, 0, 0, capacity > 0 ? new Utilization(capacity, load > 0 ? load : 0) : Quadratic.linear(0)));
    }

    public void finish(JobDraft draft) {
        if (!unavailable.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.SERVERS_UNAVAILABLE.of(
                            "These servers are cordoned, tainted, down or not reporting, and get nothing: "
                                    + Text.someQuoted(unavailable) + ".",
                            unavailable));
        }
        if (!overloaded.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.SERVERS_OVERLOADED.of(
                            "These servers are above their capacity already, and get nothing: "
                                    + Text.someQuoted(overloaded) + ".",
                            overloaded));
        }
        draft.setAgents(agents);
        draft.set(JobDraft.READING, Reading.of("servers"));
    }
}
