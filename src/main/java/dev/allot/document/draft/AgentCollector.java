package dev.allot.document.draft;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.UnitRules;
import dev.allot.document.field.Fields;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gathers the agents of an input into columns, within the limits. */
public final class AgentCollector {
    private final InputLimits limits;
    private final AgentTable.Builder table = new AgentTable.Builder(16);
    private final List<Fields> fields = new ArrayList<>();
    private final Set<String> ids = new HashSet<>();
    private final List<String> mended = new ArrayList<>();
    private final List<String> mendedIds = new ArrayList<>();

    public AgentCollector(InputLimits limits) {
        this.limits = limits;
    }

    public void add(Agent agent) {
        limits.checkAgents(ids.size() + 1L);
        limits.memory().accept(Footprint.of(agent));
        if (!ids.add(agent.id())) {
            throw InvalidInputException.wrong(
                    "/id", "the id " + quote(agent.id()) + " is used twice; give each agent its own");
        }
        table.add(agent);
        if (agent.cost() instanceof PiecewiseLinear curve && curve.mendedBy() > 0) {
            mendedIds.add(agent.id());
            mended.add(quote(agent.id()) + " (by " + Text.roughly(curve.mendedBy()) + ")");
        }
    }

    public void add(Agent agent, Fields its) {
        add(agent);
        if (!its.isEmpty()) {
            limits.memory().accept(UnitRules.BYTES);
            fields.addAll(Collections.nCopies(ids.size() - 1 - fields.size(), Fields.NONE));
            fields.add(its);
        }
    }

    /** By agent, up to the last that has any. */
    List<Fields> fields() {
        return fields;
    }

    public int size() {
        return ids.size();
    }

    /** Gives the agents, and says what was mended in them. */
    AgentTable finish(List<Notice> notices) {
        if (!mended.isEmpty()) {
            notices.add(Notice.Code.CURVE_MENDED.of(
                    "Cost curves that were non-convex only by rounding were lowered to their convex hull: "
                            + Text.someOf(mended, 5) + ".",
                    mendedIds));
        }
        return table.build();
    }
}
