package dev.allot.sharing;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Who belongs to whom. The arrays are shared: do not change them.
 *
 * <p>Internal: public only for use within Allot.
 */
public final class Groups {
    /** The parent of the agents that have none. */
    public static final int TOP = -1;

    private final int[] parents;
    private final int[] members;
    private final int[] starts;
    private final int[] order;

    /** {@code parentIds} has the group's id for each agent that is in one, by the agent's id. */
    public Groups(AgentTable agents, Map<String, String> parentIds) {
        int size = agents.size();
        parents = new int[size];
        Arrays.fill(parents, TOP);
        if (!parentIds.isEmpty()) {
            resolve(agents, parentIds);
        }
        starts = new int[size + 2];
        for (int parent : parents) {
            starts[parent + 2]++;
        }
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        members = new int[size];
        int[] next = starts.clone();
        for (int i = 0; i < size; i++) {
            members[next[parents[i] + 1]++] = i;
        }

        int[] queue = new int[size + 1];
        queue[0] = TOP;
        int groups = 1;
        int reached = 0;
        for (int k = 0; k < groups; k++) {
            for (int at = first(queue[k]); at < end(queue[k]); at++, reached++) {
                if (isGroup(members[at])) {
                    queue[groups++] = members[at];
                }
            }
        }
        order = Arrays.copyOf(queue, groups);
        if (reached < size) {
            throw cycle(agents);
        }
    }

    private void resolve(AgentTable agents, Map<String, String> parentIds) {
        // Groups are few, so only they are looked up.
        Map<String, Integer> groups = new HashMap<>();
        String[] named = new String[parents.length];
        int found = 0;
        for (int i = 0; i < named.length; i++) {
            named[i] = parentIds.get(agents.id(i));
            if (named[i] != null) {
                groups.put(named[i], TOP);
                found++;
            }
        }
        for (int i = 0; i < named.length; i++) {
            groups.replace(agents.id(i), i);
        }
        Faults faults = new Faults();
        for (int i = 0; i < named.length; i++) {
            parents[i] = named[i] == null ? TOP : groups.getOrDefault(named[i], TOP);
            if (named[i] != null && parents[i] == TOP) {
                faults.add(
                        "/agents/" + i + "/parent",
                        "the parent of " + quote(agents.id(i)) + " is " + quote(named[i])
                                + ", which is not an agent; correct the id, or add the group");
            }
        }
        if (found < parentIds.size()) {
            faults.add("/agents", "a parent is given for an id that no agent has; correct it");
        }
        faults.throwIfAny();
    }

    private InvalidInputException cycle(AgentTable agents) {
        BitSet seen = new BitSet();
        Arrays.stream(order)
                .forEach(group -> IntStream.range(first(group), end(group)).forEach(at -> seen.set(members[at])));
        int agent = seen.nextClearBit(0);
        for (; !seen.get(agent); agent = parents[agent]) {
            seen.set(agent);
        }
        return InvalidInputException.wrong(
                "/agents/" + agent + "/parent",
                quote(agents.id(agent)) + " is in a cycle: its parent " + quote(agents.id(parents[agent]))
                        + " leads back to it; give one of them another parent, or none");
    }

    public int parentOf(int agent) {
        return parents[agent];
    }

    public boolean isGroup(int agent) {
        return first(agent) < end(agent);
    }

    public boolean isFlat() {
        return order.length == 1;
    }

    /** {@link #TOP} and then every group, each before its own groups. */
    public int[] order() {
        return order;
    }

    /** All agents, group by group, and within a group as the job lists them. */
    public int[] members() {
        return members;
    }

    /** Where a group's children begin in {@link #members()}. */
    public int first(int group) {
        return starts[group + 1];
    }

    public int end(int group) {
        return starts[group + 2];
    }
}
