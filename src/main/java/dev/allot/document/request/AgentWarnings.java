package dev.allot.document.request;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.draft.JobDraft;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.problem.Utilization;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Warns of bounds that are valid, but probably not what was meant. */
final class AgentWarnings {
    private AgentWarnings() {}

    static void addTo(JobDraft draft) {
        ofOverloads(draft.agents(), draft.notices());
        ofLoweredMinima(draft.agents(), draft.notices());
    }

    private static void ofLoweredMinima(AgentTable table, List<Notice> notices) {
        List<String> ids = table.ids(IntStream.range(0, table.hasShareCosts() ? table.size() : 0)
                .filter(i -> table.statedMin(i) > table.statedMax(i))
                .toArray());
        if (!ids.isEmpty()) {
            notices.add(Notice.Code.MIN_ABOVE_MAX.of(
                    "These agents have a min or guarantee above their max, and the max wins: " + Text.someQuoted(ids)
                            + ".",
                    ids));
        }
    }

    private static void ofOverloads(AgentTable table, List<Notice> notices) {
        List<String> servers = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        for (int i = 0; i < table.size(); i++) {
            double max = table.max()[i];
            if (table.cost(i) instanceof Utilization server
                    && max > 0
                    && max - server.defaultMax() > 4 * Math.ulp(server.capacity())) {
                ids.add(table.id(i));
                servers.add(quote(table.id(i)) + " (max " + show(max) + ", room " + show(server.defaultMax()) + ")");
            }
        }
        if (!servers.isEmpty()) {
            notices.add(Notice.Code.ABOVE_CAPACITY.of(
                    "These servers have a max that lets them end above their capacity: " + Text.someOf(servers, 5)
                            + ". Lower the max, or leave it out.",
                    ids));
        }
    }
}
