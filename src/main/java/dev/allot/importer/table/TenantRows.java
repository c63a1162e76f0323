package dev.allot.importer.table;

import dev.allot.document.constraints.GroupsFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Fields;
import dev.allot.importer.file.ImportOptions;
import dev.allot.problem.Agent;
import dev.allot.problem.Notice;
import dev.allot.problem.Share;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Rows that are tenants or queues. */
final class TenantRows implements RowReader {
    private static final double ENDLESS = Double.POSITIVE_INFINITY;

    private final AgentCollector agents;
    private final double total;

    private final List<String> unweighted = new ArrayList<>();
    private final List<String> inactive = new ArrayList<>();

    TenantRows(Layout layout, AgentCollector agents, ImportOptions options) {
        this.agents = agents;
        // In a tree, a fraction could be of the group or of the total.
        total = layout.has(Role.PARENT) ? Double.NaN : Objects.requireNonNullElse(options.number("total"), Double.NaN);
    }

    @Override
    public void add(String id, Amounts row) {
        if (row.isBlank(Role.WEIGHT)) {
            unweighted.add(id);
        }
        boolean isActive = row.isInService();
        if (!isActive) {
            inactive.add(id);
        }
        Share cost = new Share(
                row.plain(Role.WEIGHT, 1),
                isActive ? row.share(Role.DEMAND, total, ENDLESS) : 0,
                row.share(Role.GUARANTEE, total, 0));
        agents.add(
                new Agent(id, row.share(Role.MIN, total, cost.defaultMin()), row.share(Role.MAX, total, ENDLESS), cost),
                Fields.of(GroupsFormat.PARENT, Column.isAbsent(row.text(Role.PARENT)) ? null : row.text(Role.PARENT)));
    }

    @Override
    public void finish(JobDraft draft) {
        if (!unweighted.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.EMPTY_CELLS.of(
                            "These tenants have no weight, and were given 1: " + Text.someQuoted(unweighted) + ".",
                            unweighted));
        }
        if (!inactive.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.UNITS_LEFT_OUT.of(
                            "These tenants are not active, and get nothing: " + Text.someQuoted(inactive) + ".",
                            inactive));
        }

        draft.setAgents(agents);
    }
}
