package dev.allot.document.request;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.ModelParts;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.network.Generated;
import dev.allot.network.Network;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Problem;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Engines;
import dev.allot.solver.Start;
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the parts of a draft together, and makes its task. */
public final class JobChecks {
    private static final int LONGEST_NAME = 500;

    /** Given starting shares may miss the total by this fraction of their size: six printed digits. */
    private static final double START_ROUNDING = 1e-6;

    private JobChecks() {}

    /** Makes the job, with the start that the input gave. */
    public static JobRequest complete(JobDraft draft, InputLimits limits, Faults faults) {
        return complete(
                draft,
                null,
                limits,
                faults,
                problem -> new Start(givenStart(draft, problem), draft.get(JobDraft.INITIAL_PRICE)));
    }

    /** {@code parent} is the task of a redispatch's parent, whose method and network stay where they suit the job. */
    public static JobRequest complete(
            JobDraft draft,
            @Nullable Task parent,
            InputLimits limits,
            Faults faults,
            Function<Problem, Start> starter) {
        ModelParts parts = draft.hasAgents() ? faults.attempt("", () -> new ModelParts(draft)) : null;
        List<Constraint> constraints = parts == null ? List.of() : parts.constraints();
        boolean keepsMethod =
                parent != null && Engines.objection(parent.algorithm().method(), constraints) == null;
        Algorithm algorithm = draft.fields()
                .get(
                        JobDraft.ALGORITHM,
                        parent != null && keepsMethod
                                ? parent.algorithm()
                                : Algorithm.of(Engines.defaultFor(constraints)));
        boolean usesNetwork = algorithm.method().usesNetwork();
        NetworkSpec network = draft.fields()
                .get(JobDraft.NETWORK, parent != null && usesNetwork ? parent.network() : NetworkSpec.DEFAULT);
        Stop stop = draft.fields().get(JobDraft.STOP, limits.defaultStop());
        stop = draft.fields().has(JobDraft.STATES_TOLERANCE) ? stop : stop.suitedTo(constraints);
        String name = draft.get(JobDraft.NAME);
        // With a constraint missing, checks of the rest against it would only mislead.
        boolean isWhole = faults.count() == 0 || constraints.isEmpty();
        limits.checkStop(stop, faults);
        if (name != null && (name.length() > LONGEST_NAME || name.indexOf('\0') >= 0)) {
            faults.add(
                    "/name",
                    "the name is " + quote(name) + "; use at most " + LONGEST_NAME + " characters, and no NUL");
        }
        if (draft.fields().has(JobDraft.NETWORK) && !usesNetwork) {
            faults.add("/network", "method " + Text.label(algorithm.method()) + " does not use a network; remove it");
        }
        if (draft.hasAgents() && usesNetwork) {
            faults.attempt("", () -> checkNetwork(network, draft.agents(), limits));
        }
        Model model =
                parts == null || !draft.hasTotal() || !isWhole ? null : faults.attempt("", () -> parts.build(limits));
        Start start = model == null ? null : faults.attempt("", () -> start(draft, model, starter));
        faults.throwIfAny();
        Task task = new Task(
                Objects.requireNonNull(model),
                network,
                algorithm,
                stop,
                Objects.requireNonNull(start),
                draft.fields().get(JobDraft.SNAPSHOT_EVERY, 0L));
        AgentWarnings.addTo(draft);
        draft.notices().addAll(ConstraintFormats.review(model));
        draft.fields().get(JobDraft.REVIEW, whole -> {}).accept(model);
        return new JobRequest(
                name == null ? null : Text.wellFormed(name),
                task,
                List.copyOf(draft.notices()),
                draft.fields().require(JobDraft.READING),
                draft.get(JobDraft.SUGGESTION));
    }

    /** The method that was given, or else one that suits the job. */
    public static Algorithm algorithmOf(JobDraft draft) {
        ModelParts parts = draft.hasAgents() ? new Faults().attempt("", () -> new ModelParts(draft)) : null;
        return draft.fields()
                .get(
                        JobDraft.ALGORITHM,
                        Algorithm.of(Engines.defaultFor(parts == null ? List.of() : parts.constraints())));
    }

    private static Start start(JobDraft draft, Model model, Function<Problem, Start> starter) {
        Problem plain = model.plain();
        if (plain == null
                && !Arrays.stream(draft.fields().get(JobDraft.INITIAL, new double[0]))
                        .allMatch(Double::isNaN)) {
            throw InvalidInputException.wrong(
                    "/agents",
                    "this kind of job takes no start; leave initial out (in a schedule, the share before the first period is previous)");
        }
        return plain == null ? Start.COLD : starter.apply(plain);
    }

    private static NetworkSpec checkNetwork(NetworkSpec network, AgentTable agents, InputLimits limits) {
        double links = network.topology().expectedLinks(agents.size());
        limits.checkLinks(links);
        if (network.topology() instanceof Generated generated && generated.probability() != null) {
            limits.memory().accept((long) (Footprint.CHECKED_LINK_BYTES * links));
        }
        Network.check(network, agents);
        return network;
    }

    private static double @Nullable [] givenStart(JobDraft draft, Problem problem) {
        double[] initial = draft.fields().get(JobDraft.INITIAL, new double[0]);
        if (Arrays.stream(initial).allMatch(Double::isNaN)) {
            return null;
        }
        AgentTable table = problem.agents();
        Faults faults = new Faults();
        for (int i = 0; i < initial.length; i++) {
            if (Double.isNaN(initial[i])) {
                faults.add(
                        "/agents/" + i + "/initial",
                        quote(table.id(i)) + " has no initial; give it for all agents or for none");
            } else if (initial[i] < table.min()[i]
                    || initial[i] > table.max()[i]
                    || initial[i] == table.cost(i).pole()) {
                faults.add(
                        "/agents/" + i + "/initial",
                        "initial of " + quote(table.id(i)) + " is " + show(initial[i]) + "; put it within "
                                + show(table.min()[i]) + " to " + show(table.max()[i]) + ", where the cost is finite");
            }
        }
        faults.throwIfAny();
        if (problem.isFeasible(initial)) {
            return initial;
        }
        double miss = Math.abs(Sum.shortOf(problem.total(), initial));
        if (miss > START_ROUNDING * Sum.ofSizes(initial)) {
            throw InvalidInputException.wrong(
                    "/agents",
                    "the initial shares add up to " + show(Sum.of(initial)) + ", not to the total "
                            + show(problem.total()) + "; correct them, or leave them all out");
        }
        draft.notices()
                .add(Notice.Code.START_MENDED.of("The initial shares missed the total by " + Text.roughly(miss)
                        + ", which was taken for rounding and spread over the agents."));
        return Start.near(problem, initial, null).allocation();
    }
}
