package dev.allot.network;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.AgentTable;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Refuses a union graph that falls into parts: nothing could move between them. */
final class Connectivity {
    private static final int PARTS_NAMED = 5;
    private static final int AGENTS_NAMED = 3;

    private Connectivity() {}

    static void require(long[] links, AgentTable agents, String pointer, String mend) {
        Parts parts = new Parts(agents.size());
        for (long link : links) {
            parts.join(Pairs.low(link), Pairs.high(link));
        }
        if (parts.count() > 1) {
            throw InvalidInputException.wrong(
                    pointer,
                    "the network is disconnected, even with all its graphs together. It has " + parts.count()
                            + " parts: " + describe(parts, agents) + (parts.count() > PARTS_NAMED ? " and more" : "")
                            + "; " + mend);
        }
    }

    private static String describe(Parts parts, AgentTable agents) {
        Map<Integer, List<String>> members = new LinkedHashMap<>();
        for (int i = 0; i < agents.size(); i++) {
            if (members.size() < PARTS_NAMED || members.containsKey(parts.partOf(i))) {
                List<String> part = members.computeIfAbsent(parts.partOf(i), unused -> new ArrayList<>());
                part.add(part.size() < AGENTS_NAMED ? quote(agents.id(i)) : "");
            }
        }
        return members.values().stream()
                .map(part -> "{" + Text.someOf(part, AGENTS_NAMED) + "}")
                .collect(Collectors.joining(", "));
    }
}
