package dev.allot.document;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.Parent;
import dev.allot.document.constraints.RampsFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.document.field.Lookalikes;
import dev.allot.document.json.JobReader;
import dev.allot.document.request.JobChecks;
import dev.allot.document.request.JobRequest;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Start;
import dev.allot.solver.Task;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a new job from an earlier one and some changes, starting where the earlier one stands. */
public final class Redispatch {
    /** The initial share that a change gives an agent. */
    private static final Field<Double> START = Field.key("initial");

    private Redispatch() {}

    /** {@code latest} is null if the parent has found nothing safe. */
    public static JobRequest apply(
            JobRequest parent, @Nullable Snapshot latest, InputStream changes, InputLimits limits) {
        Task before = parent.task();
        Faults faults = new Faults();
        JobDraft draft = JobReader.readChanges(changes, before.model(), limits, faults);
        faults.throwIfAny();
        Parent old = mergeAgents(before.model(), latest, draft, limits);
        // A change that says how much to divide, as a new grid does by its loads, replaces the total.
        if (!draft.hasTotal()
                && old.fields().fields().stream()
                        .noneMatch(field -> field.is(Field.Trait.GIVES_TOTAL) && !field.is(Field.Trait.BULKY))) {
            draft.set(JobDraft.TOTAL, before.model().total());
        }
        ConstraintFormats.ALL.forEach(format -> format.carryOver(old, draft));
        draft.setIfMissing(JobDraft.NAME, parent.name());
        if (!draft.fields().has(JobDraft.STOP)
                && !before.stop().equals(before.stop().suitedTo(before.model().constraints()))) {
            draft.set(JobDraft.STATES_TOLERANCE, true);
        }
        draft.setIfMissing(JobDraft.STOP, before.stop());
        draft.setIfMissing(JobDraft.SNAPSHOT_EVERY, before.snapshotEvery());
        draft.setIfMissing(JobDraft.INITIAL_PRICE, latest == null ? null : latest.price());
        if (latest != null && latest.plan() != null) {
            draft.set(JobDraft.SUGGESTION, old.answerForNewAgents());
        }
        if (draft.fields().has(JobReader.NAMES_ALGORITHM)) {
            draft.set(JobDraft.ALGORITHM, JobChecks.algorithmOf(draft));
        }
        double[] shares = IntStream.range(0, draft.agents().size())
                .mapToDouble(i -> old.given()
                        .get(i)
                        .get(
                                START,
                                latest == null || old.positions()[i] < 0 ? 0 : latest.allocation()[old.positions()[i]]))
                .toArray();
        try {
            return JobChecks.complete(
                    draft,
                    before,
                    limits,
                    faults,
                    problem -> Start.near(problem, shares, draft.get(JobDraft.INITIAL_PRICE)));
        } catch (InvalidInputException refusal) {
            throw draft.fields().has(JobDraft.NETWORK)
                    ? refusal
                    : new InvalidInputException(
                            refusal.kind(),
                            refusal.faults().stream()
                                    .map(Redispatch::blameParentNetwork)
                                    .toList());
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

    /** Puts the new set of agents into the draft. Replaced agents keep their place, and new ones come last. */
    private static Parent mergeAgents(Model parent, @Nullable Snapshot latest, JobDraft draft, InputLimits limits) {
        AgentTable before = parent.agents();
        ConstraintFormats.Written old = ConstraintFormats.write(parent);
        AgentTable given = draft.hasAgents() ? draft.agents() : AgentTable.of(List.of());
        JobDraft updates = draft.fields().get(JobReader.UPDATES, new JobDraft());
        AgentTable updated = updates.hasAgents() ? updates.agents() : AgentTable.of(List.of());
        Map<String, Integer> pending = given.positions();
        Map<String, Integer> changed = updated.positions();
        List<String> removals = draft.fields().get(JobReader.REMOVALS, List.of());
        refuseTwoChanges(updated, pending.keySet(), removals);
        Set<String> removed = removals(before, pending.keySet(), removals);
        warnOfSlips(before, old.agents(), given, draft, removed);

        // The agents were counted when they were read.
        AgentCollector merged = new AgentCollector(limits.withMemory(bytes -> {}));
        IntStream.Builder positions = IntStream.builder();
        List<Fields> stated = new ArrayList<>();
        IntConsumer addGiven = k -> {
            double initial = draft.fields().require(JobDraft.INITIAL)[k];
            merged.add(given.get(k), draft.fieldsOf(k));
            stated.add(draft.fieldsOf(k).with(START, Double.isNaN(initial) ? null : initial));
        };
        for (int i = 0; i < before.size(); i++) {
            Integer replacement = pending.remove(before.id(i));
            Integer update = changed.get(before.id(i));
            if (replacement != null) {
                addGiven.accept(replacement);
                positions.add(i);
            } else if (!removed.contains(before.id(i))) {
                Fields changes = update == null ? Fields.NONE : updates.fieldsOf(update);
                merged.add(
                        update == null ? before.get(i) : updated.get(update),
                        ConstraintFormats.updated(old.agents().apply(i), changes));
                stated.add(changes);
                positions.add(i);
            }
        }
        pending.values().stream().sorted().forEach(k -> {
            addGiven.accept(k);
            positions.add(-1);
        });
        List<Notice> notices = List.copyOf(draft.notices());
        draft.setAgents(merged);
        draft.notices().retainAll(notices); // What was mended in the agents has been said before.
        return new Parent(
                parent,
                old.job(),
                latest == null ? null : latest.answer(),
                positions.build().toArray(),
                stated,
                limits);
    }

    private static void refuseTwoChanges(AgentTable updated, Set<String> replaced, List<String> removals) {
        Set<String> removed = new HashSet<>(removals);
        Faults faults = new Faults();
        for (int k = 0; k < updated.size(); k++) {
            String id = updated.id(k);
            if (replaced.contains(id) || removed.contains(id)) {
                faults.add(
                        "/updateAgents/" + k + "/id",
                        quote(id) + " is also in " + (removed.contains(id) ? "removeAgents" : "agents")
                                + "; keep one of the two");
            }
        }
        faults.throwIfAny();
    }

    /** Replacing is easily taken for updating, and a mistyped id adds an agent. */
    private static void warnOfSlips(
            AgentTable before, IntFunction<Fields> oldFields, AgentTable given, JobDraft draft, Set<String> removed) {
        List<Notice> notices = draft.notices();
        if (given.size() == 0) {
            return;
        }
        Map<String, Integer> positions = before.positions();
        List<String> dropped = new ArrayList<>();
        Set<String> loosened = new LinkedHashSet<>();
        List<String> added = new ArrayList<>();
        for (int k = 0; k < given.size(); k++) {
            Integer i = positions.get(given.id(k));
            if (i == null) {
                added.add(given.id(k));
                continue;
            }
            Agent old = before.get(i);
            Agent now = given.get(k);
            for (Field<?> field : oldFields.apply(i).fields()) {
                if (!draft.fieldsOf(k).has(field) && !field.equals(RampsFormat.PREVIOUS)) {
                    loosened.add(old.id());
                    dropped.add("the " + field.name() + " of " + quote(old.id()));
                }
            }
            if (old.min() > Math.max(old.cost().defaultMin(), old.cost().pole())
                    && now.min() < old.min()
                    && now.min() == Math.max(now.cost().defaultMin(), now.cost().pole())) {
                loosened.add(old.id());
                dropped.add("the min " + show(old.min()) + " of " + quote(old.id()));
            }
            if (old.max() < old.cost().defaultMax()
                    && now.max() > old.max()
                    && now.max() == now.cost().defaultMax()) {
                loosened.add(old.id());
                dropped.add("the max " + show(old.max()) + " of " + quote(old.id()));
            }
        }
        if (!dropped.isEmpty()) {
            notices.add(Notice.Code.BOUND_DROPPED.of(
                    "An entry of agents replaces the whole agent, which dropped " + Text.someOf(dropped, 5)
                            + ". To change only some fields, use updateAgents.",
                    List.copyOf(loosened)));
        }
        if (!added.isEmpty()) {
            positions.keySet().removeAll(removed);
            warnOfLookalikes(added, new Lookalikes(positions.keySet()), notices);
        }
    }

    private static void warnOfLookalikes(List<String> added, Lookalikes old, List<Notice> notices) {
        List<String> pairs = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        for (String id : added) {
            old.of(id).ifPresent(near -> {
                pairs.add(quote(id) + " beside " + quote(near));
                ids.add(id);
            });
        }
        if (!pairs.isEmpty()) {
            notices.add(Notice.Code.LOOKALIKE_ID.of(
                    "New agents were added whose ids nearly match old ones: " + Text.someOf(pairs, 5)
                            + ". To change an agent, use updateAgents with its exact id.",
                    ids));
        }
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
