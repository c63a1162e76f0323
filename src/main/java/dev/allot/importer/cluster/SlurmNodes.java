package dev.allot.importer.cluster;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Gathers Slurm's nodes, each once however many partitions list it. */
final class SlurmNodes {
    static final String MEND = "run sinfo -N -o \"%N %C %T\"";

    /**
     * What one record says of some nodes. The counts are sums over them, and NaN if they are not given.
     *
     * @param isUniform whether the record shows that its nodes are of one size
     * @param isOpen whether its partition takes jobs
     */
    record Group(
            List<String> names, double usable, double allocated, boolean isUniform, String state, boolean isOpen) {}

    private record Node(double capacity, double load, boolean takesWork, boolean isOpen, int line) {}

    private final InputLimits limits;
    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Faults faults = new Faults();

    SlurmNodes(InputLimits limits) {
        this.limits = limits;
    }

    void add(int line, Supplier<Group> record) {
        faults.attemptOnLine(line, () -> add(line, record.get()));
    }

    private void add(int line, Group group) {
        int count = group.names().size();
        if (count == 0) {
            return;
        }
        boolean takesWork = States.takesWork(group.state())
                .orElseThrow(() -> wrong("the state " + quote(group.state())
                        + " is not known, so it is not clear whether the node takes jobs; " + MEND
                        + ", or leave the node out"));
        boolean isEven = count == 1 || group.allocated() == 0 || group.allocated() == group.usable();
        if (takesWork && Double.isNaN(group.usable() + group.allocated())) {
            throw wrong("this does not say how many CPUs the node has, and how many are busy; " + MEND);
        }
        if (takesWork && !isEven) {
            throw wrong(show(group.allocated()) + " busy CPUs are summed over " + count
                    + " nodes, so each one's load is unknown; " + MEND);
        }
        if (takesWork && count > 1 && !group.isUniform()) {
            throw wrong("the CPUs are summed over " + count + " nodes, which may differ in size; " + MEND);
        }
        Node node = new Node(group.usable() / count, group.allocated() / count, takesWork, group.isOpen(), line);
        for (String name : group.names()) {
            limits.checkAgents(nodes.size() + 1L);
            limits.memory().accept(Footprint.ofName(name));
            nodes.merge(name, node, (before, again) -> merge(name, before, again));
        }
    }

    private static Node merge(String name, Node before, Node again) {
        if (before.takesWork() != again.takesWork()
                || (before.takesWork() && (before.capacity() != again.capacity() || before.load() != again.load()))) {
            throw wrong(quote(name) + " is also on line " + before.line()
                    + ", with other figures; send one listing of one cluster");
        }
        return again.isOpen() ? again : before;
    }

    /** NaN if it is not given. */
    static double count(String text) {
        if (!text.isEmpty() && !text.matches("\\d{1,12}")) {
            throw wrong(quote(text) + " is not a number of CPUs; " + MEND);
        }
        return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
    }

    static InvalidInputException wrong(String detail) {
        return InvalidInputException.wrong("", detail);
    }

    JobDraft draft() {
        faults.throwIfAny();
        if (nodes.isEmpty()) {
            throw InvalidInputException.wrongOnLine(1, "this lists no nodes; " + MEND);
        }
        Inventory inventory = new Inventory(new AgentCollector(limits));
        nodes.forEach((name, node) -> faults.attemptOnLine(node.line(), () -> {
            if (node.takesWork() && node.isOpen()) {
                inventory.add(name, node.capacity(), node.load(), 0, Double.NaN);
            } else {
                inventory.addUnavailable(name, node.capacity(), node.load());
            }
        }));
        faults.throwIfAny();
        JobDraft draft = new JobDraft();
        inventory.finish(draft);
        return draft;
    }
}
