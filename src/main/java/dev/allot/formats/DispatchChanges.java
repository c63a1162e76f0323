package dev.allot.formats;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Storage;
import dev.allot.formats.draft.InputLimits;
import dev.allot.formats.draft.JobDraft;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The totals and the grid of a redispatch: what it gives, and else the parent's. */
final class DispatchChanges {
    private DispatchChanges() {}

    static void inherit(Model parent, JobDraft draft, InputLimits limits) {
        Dispatch before = parent instanceof Dispatch dispatch ? dispatch : null;
        boolean wasSchedule = before != null && before.horizon().isSchedule();
        if (before != null && wasSchedule && draft.totals.length == 0) {
            if (draft.total != null) {
                throw InvalidInputException.wrong(
                        "/total", "the parent is a schedule of " + before.periods() + " periods; send totals instead");
            }
            draft.totals = before.horizon().totals();
            draft.times = draft.times.isEmpty() ? before.horizon().times() : draft.times;
        }
        // A new grid brings its own loads.
        if (!draft.hasTotal()) {
            draft.total = parent.total();
        }
        if (before != null) {
            draft.periodMinutes = Objects.requireNonNullElse(
                    draft.periodMinutes, before.horizon().periodMinutes());
            draft.grid = draft.grid == null ? before.grid() : draft.grid;
            warnOfKeptLevels(before, draft);
        }
        if (!draft.removeLines.isEmpty()) {
            draft.grid = without(draft.grid, draft.removeLines, limits);
        }
    }

    private static void warnOfKeptLevels(Dispatch before, JobDraft draft) {
        AgentTable agents = Objects.requireNonNull(draft.agents);
        List<String> ids = IntStream.range(0, draft.rules.size())
                .filter(i -> {
                    Storage now = draft.rules.get(i).storage();
                    int old = now == null ? -1 : before.agents().ids().indexOf(agents.id(i));
                    return old >= 0 && Objects.equals(now, before.rules(old).storage());
                })
                .mapToObj(agents::id)
                .toList();
        if (!ids.isEmpty()) {
            draft.notices.add(Notice.Code.LEVELS_KEPT.of(
                    "These stores start from the same level as in the parent: "
                            + Text.someQuoted(ids)
                            + ". If its first period has been run, give their new levels with updateAgents.",
                    ids));
        }
    }

    private static Grid without(@Nullable Grid grid, List<String> ids, InputLimits limits) {
        if (grid == null) {
            throw InvalidInputException.wrong(
                    "/removeLines", "the parent has no grid; import its case with lines=true");
        }
        Set<String> known = grid.lines().stream().map(Line::id).collect(Collectors.toSet());
        Faults faults = new Faults();
        for (int k = 0; k < ids.size(); k++) {
            if (!known.contains(ids.get(k))) {
                faults.add("/removeLines/" + k, quote(ids.get(k)) + " is not a line of the grid; correct the id");
            }
        }
        faults.throwIfAny();
        Set<String> removed = new HashSet<>(ids);
        Grid changed = faults.attempt(
                "/grid",
                () -> new Grid(
                        grid.buses(),
                        grid.lines().stream()
                                .filter(line -> !removed.contains(line.id()))
                                .toList(),
                        limits.memory()));
        faults.throwIfAny();
        return Objects.requireNonNull(changed);
    }
}
