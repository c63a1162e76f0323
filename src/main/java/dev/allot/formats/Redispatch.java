package dev.allot.formats;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Start;
import dev.allot.solver.Task;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Makes a new job from an earlier one and some changes, starting where the earlier one stands. */
public final class Redispatch {
    private Redispatch() {}

    public static JobRequest apply(JobRequest parent, Snapshot latest, InputStream changes, InputLimits limits) {
        Faults faults = new Faults();
        JobDraft draft = JobReader.readChanges(changes, limits, faults);
        faults.throwIfAny();
        Task before = parent.task();
        double[] shares = mergeAgents(before.problem().agents(), latest.allocation(), draft, limits);
        draft.name = draft.name == null ? parent.name() : draft.name;
        draft.total = Objects.requireNonNullElse(draft.total, before.problem().total());
        draft.algorithm = Objects.requireNonNullElse(draft.algorithm, before.algorithm());
        draft.stop = Objects.requireNonNullElse(draft.stop, before.stop());
        draft.snapshotEvery = Objects.requireNonNullElse(draft.snapshotEvery, before.snapshotEvery());
        boolean inheritsNetwork =
                draft.network == null && draft.algorithm.method().usesNetwork();
        if (inheritsNetwork) {
            draft.network = before.network();
        }
        double price = Objects.requireNonNullElse(draft.initialPrice, latest.price());
        try {
            return draft.complete(limits, faults, problem -> Start.near(problem, shares, price));
        } catch (InvalidInputException refusal) {
            throw inheritsNetwork
                    ? new InvalidInputException(
                            refusal.kind(),
                            refusal.faults().stream()
                                    .map(Redispatch::blameParentNetwork)
                                    .toList())
                    : refusal;
        }
    }

    private static Fault blameParentNetwork(Fault fault) {
        return String.valueOf(fault.pointer()).startsWith("/network")
                ? Fault.at(
                        "/network",
                        "the parent's network no longer fits, so send a new one ({} for the default): "
                                + fault.detail())
                : fault;
    }

    /** Puts the new set of agents into the draft and gives their shares. Replaced agents keep their place. */
    private static double[] mergeAgents(AgentTable before, double[] allocation, JobDraft draft, InputLimits limits) {
        AgentTable given = Objects.requireNonNullElse(draft.agents, AgentTable.of(List.of()));
        Map<String, Integer> pending = given.positions();
        Set<String> removed = removals(before, pending.keySet(), draft.removeAgents);
        AgentTable.Builder merged = new AgentTable.Builder(before.size());
        DoubleStream.Builder shares = DoubleStream.builder();
        for (int i = 0; i < before.size(); i++) {
            Integer replacement = pending.remove(before.id(i));
            if (!removed.contains(before.id(i))) {
                merged.add(replacement == null ? before.get(i) : given.get(replacement));
                shares.add(
                        replacement == null || Double.isNaN(draft.initial[replacement])
                                ? allocation[i]
                                : draft.initial[replacement]);
            }
        }
        for (int k = 0; k < given.size(); k++) {
            if (pending.containsKey(given.id(k))) {
                merged.add(given.get(k));
                shares.add(Double.isNaN(draft.initial[k]) ? 0 : draft.initial[k]);
            }
        }
        draft.agents = merged.build();
        limits.checkAgents(draft.agents.size());
        return shares.build().toArray();
    }

    private static Set<String> removals(AgentTable before, Set<String> given, List<String> ids) {
        Set<String> known = ids.isEmpty() ? Set.of() : before.positions().keySet();
        Faults faults = new Faults();
        for (int k = 0; k < ids.size(); k++) {
            if (!known.contains(ids.get(k))) {
                faults.add(
                        "/removeAgents/" + k, quote(ids.get(k)) + " is not an agent of the parent job; correct the id");
            } else if (given.contains(ids.get(k))) {
                faults.add(
                        "/removeAgents/" + k,
                        quote(ids.get(k)) + " is both removed and given in agents; keep one of the two");
            }
        }
        faults.throwIfAny();
        return new HashSet<>(ids);
    }
}
