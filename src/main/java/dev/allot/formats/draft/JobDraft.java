package dev.allot.formats.draft;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Grid;
import dev.allot.network.Generated;
import dev.allot.network.Network;
import dev.allot.network.NetworkSpec;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Problem;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.problem.Utilization;
import dev.allot.sharing.Division;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Start;
import dev.allot.solver.Stop;
import dev.allot.solver.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parts of a job as an input gave them, each checked alone. {@link #complete} checks them together. */
public final class JobDraft {
    static final int LONGEST_NAME = 500;

    /** Given starting shares may miss the total by this fraction of their size: six printed digits. */
    private static final double START_ROUNDING = 1e-6;

    public final List<Notice> notices = new ArrayList<>();
    public final List<String> removeAgents = new ArrayList<>();

    @Nullable
    public String name;

    @Nullable
    public Double total;

    @Nullable
    public AgentTable agents;

    /** One for each agent; empty if none has any. */
    public List<UnitRules> rules = List.of();

    /** The same for {@link #updatedAgents}. */
    public List<UnitRules> updatedRules = List.of();

    /** Empty unless the job is a schedule. */
    public double[] totals = {};

    /** When each period starts; empty if the input does not say. */
    public List<String> times = List.of();

    /** By id, the size of each unit whose max is only a part of it. */
    public final Map<String, Double> capacities = new HashMap<>();

    /** Whether the input says how much to divide, even if wrongly. */
    public boolean statesTotal;

    public @Nullable Double periodMinutes;
    public @Nullable Grid grid;
    public SharingRules sharing = SharingRules.DEFAULT;

    /** The id of its group for each agent that names one. An empty id is none. */
    public final Map<String, String> parents = new HashMap<>();

    public final List<String> removeLines = new ArrayList<>();

    /** The size of the unit of power that the input states; 0 if it states none. */
    public double watts;

    public Reading reading = Reading.of("agents");

    /** The method to use if none is given and it suits the job, as a redispatch's parent's. */
    public @Nullable Algorithm preferredAlgorithm;

    /** Likewise, if the method uses one. */
    public @Nullable NetworkSpec preferredNetwork;

    /** What the format has to say once the whole job is known. */
    public Consumer<Model> review = model -> {};

    /** Agents of a redispatch's parent with some fields changed. */
    @Nullable
    public AgentTable updatedAgents;

    /** Per agent, NaN where none was given. */
    public double[] initial = {};

    @Nullable
    public Double initialPrice;

    @Nullable
    public NetworkSpec network;

    @Nullable
    public Algorithm algorithm;

    @Nullable
    public Stop stop;

    @Nullable
    public Long snapshotEvery;

    /** Makes the job, with the start that the input gave. */
    public JobRequest complete(InputLimits limits, Faults faults) {
        return complete(limits, faults, problem -> new Start(givenStart(problem), initialPrice));
    }

    public JobRequest complete(InputLimits limits, Faults faults, Function<Problem, Start> starter) {
        Algorithm method = chooseAlgorithm();
        NetworkSpec links = network != null
                ? network
                : preferredNetwork != null && method.method().usesNetwork() ? preferredNetwork : NetworkSpec.DEFAULT;
        Stop end = Objects.requireNonNullElse(stop, limits.defaultStop());
        // With a part missing, checks of the rest against it would only mislead.
        int faultsOfParts =
                faults.count() > 0 && (isDispatch() || !sharing.equals(SharingRules.DEFAULT)) ? 0 : Faults.MOST;
        limits.checkStop(end, faults);
        if (name != null && (name.length() > LONGEST_NAME || name.indexOf('\0') >= 0)) {
            faults.add(
                    "/name",
                    "the name is " + quote(name) + "; use at most " + LONGEST_NAME + " characters, and no NUL");
        }
        if (network != null && !method.method().usesNetwork()) {
            faults.add("/network", "method " + Text.label(method.method()) + " does not use a network; remove it");
        }
        AgentTable table = agents;

        if (table != null && method.method().usesNetwork()) {
            faults.attempt("", () -> checkNetwork(links, table, limits));
        }
        Model model = table == null || !hasTotal() || faults.count() > faultsOfParts
                ? null
                : faults.attempt("", () -> model(table, limits));
        Start start = model == null ? null : faults.attempt("", () -> start(model, starter));
        faults.throwIfAny();
        Task task = new Task(
                Objects.requireNonNull(model),
                links,
                method,
                end,
                Objects.requireNonNull(start),
                Objects.requireNonNullElse(snapshotEvery, 0L));
        warnOfAgents(Objects.requireNonNull(table));
        review.accept(model);
        return new JobRequest(name == null ? null : Text.wellFormed(name), task, List.copyOf(notices), reading);
    }

    public boolean hasTotal() {
        return total != null || totals.length > 0 || grid != null;
    }

    boolean hasGroups() {
        return !parents.values().stream().allMatch(String::isEmpty);
    }

    private boolean isDispatch() {
        return needsInteriorPoint() || !rules.isEmpty();
    }

    private boolean needsInteriorPoint() {
        return grid != null
                || totals.length > 0
                || (periodMinutes != null && periodMinutes != Horizon.DEFAULT_MINUTES)
                || rules.stream().anyMatch(unit -> unit.storage() != null);
    }

    /** The method that was given, or else one that suits the job. */
    public Algorithm chooseAlgorithm() {
        if (algorithm != null) {
            return algorithm;
        }
        if (!needsInteriorPoint() && (sharing.step() != null || hasGroups())) {
            return Algorithm.of(Method.EXACT);
        }
        return needsInteriorPoint()
                ? Algorithm.of(Method.INTERIOR_POINT)
                : Objects.requireNonNullElse(preferredAlgorithm, Algorithm.DEFAULT);
    }

    private Model model(AgentTable table, InputLimits limits) {
        if (total != null && totals.length > 0) {
            throw InvalidInputException.wrong("/total", "the job has both total and totals; keep one");
        }
        if (!times.isEmpty() && totals.length == 0) {
            throw InvalidInputException.wrong("/times", "times are for a job with totals; remove them");
        }
        if (hasGroups() || !sharing.equals(SharingRules.DEFAULT)) {
            if (isDispatch()) {
                throw InvalidInputException.wrong(
                        hasGroups()
                                ? "/agents"
                                : sharing.step() != null
                                        ? "/step"
                                        : sharing.totalMode() != SharingRules.DEFAULT.totalMode()
                                                ? "/totalMode"
                                                : "/shortfall",
                        "step, parent, totalMode and shortfall do not go with a grid, periods, ramps or storage; remove one or the other");
            }
            parents.values().removeIf(String::isEmpty);
            return new Division(Objects.requireNonNull(total), table, parents, sharing);
        }
        if (!isDispatch()) {
            return new Problem(Objects.requireNonNull(total), table);
        }
        double[] amounts = totals.length > 0
                ? totals
                : new double[] {
                    total != null ? total : Objects.requireNonNull(grid).load()
                };
        limits.memory()
                .accept(Footprint.CELL_BYTES
                        * amounts.length
                        * (table.size() + (grid == null ? 0L : grid.islandCount())));
        return new Dispatch(
                new Horizon(
                        amounts,
                        Objects.requireNonNullElse(periodMinutes, Horizon.DEFAULT_MINUTES),
                        totals.length > 0,
                        times),
                table,
                rules.isEmpty() ? Collections.nCopies(table.size(), UnitRules.NONE) : rules,
                grid);
    }

    private Start start(Model model, Function<Problem, Start> starter) {
        Problem plain = model.plain();
        if (plain == null && !Arrays.stream(initial).allMatch(Double::isNaN)) {
            throw InvalidInputException.wrong(
                    "/agents",
                    "this kind of job takes no start; leave initial out"
                            + (model instanceof Dispatch ? " (the share before the first period is previous)" : ""));
        }
        return plain == null ? Start.COLD : starter.apply(plain);
    }

    void warnOfAgents(AgentTable table) {
        warnOfOverloads(table);
        warnOfLoweredMinima(table);
    }

    private void warnOfLoweredMinima(AgentTable table) {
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

    private void warnOfOverloads(AgentTable table) {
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

    private static NetworkSpec checkNetwork(NetworkSpec network, AgentTable agents, InputLimits limits) {
        double links = network.topology().expectedLinks(agents.size());
        limits.checkLinks(links);
        if (network.topology() instanceof Generated generated && generated.probability() != null) {
            limits.memory().accept((long) (Footprint.CHECKED_LINK_BYTES * links));
        }
        Network.check(network, agents);
        return network;
    }

    private double @Nullable [] givenStart(Problem problem) {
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
        notices.add(Notice.Code.START_MENDED.of("The initial shares missed the total by " + Text.roughly(miss)
                + ", which was taken for rounding and spread over the agents."));
        return Start.near(problem, initial, null).allocation();
    }
}
