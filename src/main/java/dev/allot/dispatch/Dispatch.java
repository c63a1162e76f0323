package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;

import dev.allot.grid.Grid;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Cost;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Agents that meet a total in each period, within their ramps and storage and a grid's line limits. Costs are per hour.
 * What a glance shows to be infeasible is refused here; the rest takes solving.
 */
public final class Dispatch implements Model {
    private final Horizon horizon;
    private final AgentTable agents;
    private final List<UnitRules> rules;
    private final @Nullable Grid grid;
    private final List<Constraint> constraints;
    private final List<Constraint> more;
    private final boolean[] switches;

    private final int[] buses;
    private final Reach reach;
    private final @Nullable Problem plain;

    /** {@code rules} has an entry for each agent. With a grid, its loads are scaled to each total. */
    public Dispatch(Horizon horizon, AgentTable agents, List<UnitRules> rules, @Nullable Grid grid) {
        this(horizon, agents, rules, grid, List.of());
    }

    /** {@code more} are constraints beyond those that the other parts state. */
    public Dispatch(
            Horizon horizon, AgentTable agents, List<UnitRules> rules, @Nullable Grid grid, List<Constraint> more) {
        this.horizon = horizon;
        this.agents = agents;
        this.rules = List.copyOf(rules);
        this.grid = grid;
        this.more = List.copyOf(more);
        constraints = constraintsOf(horizon, this.rules, grid, more);
        Optional<Switching> switching = constraint(Switching.class);
        switches = new boolean[agents.size()];

        for (int i = 0; i < switches.length && switching.isPresent(); i++) {
            switches[i] = switching.get().switches(agents.id(i));
        }
        validate();
        buses = this.rules.stream()
                .mapToInt(unit -> grid == null ? 0 : grid.position(Objects.requireNonNull(unit.bus())))
                .toArray();
        reach = new Reach(horizon, agents, this.rules, switches);
        // In one hour, ramps only narrow the bounds.
        plain = constraints.stream().allMatch(Ramps.class::isInstance) ? narrowed() : null;
        if (plain == null) {
            BalanceChecks.check(this);
        }
    }

    /** The constraints that these parts of a dispatch state. */
    public static List<Constraint> constraintsOf(
            Horizon horizon, List<UnitRules> rules, @Nullable Grid grid, List<Constraint> more) {
        return Stream.concat(
                        Stream.<@Nullable Constraint>of(
                                        grid == null ? null : new LineLimits(grid, rules),
                                        horizon.isSchedule() || horizon.hours() != 1 ? new Periods(horizon) : null,
                                        rules.stream().anyMatch(unit -> unit.hasRamp() || unit.previous() != null)
                                                ? new Ramps(rules)
                                                : null,
                                        rules.stream()
                                                        .allMatch(unit ->
                                                                unit.series().isEmpty())
                                                ? null
                                                : new PeriodValues(rules),
                                        rules.stream().allMatch(unit -> unit.storage() == null)
                                                ? null
                                                : new Stores(rules))
                                .filter(Objects::nonNull),
                        more.stream())
                .toList();
    }

    private void validate() {
        if (agents.size() == 0 || rules.size() != agents.size()) {
            throw InvalidInputException.wrong(
                    "/agents",
                    agents.size() == 0
                            ? "there are no agents; give at least one"
                            : "there are " + rules.size() + " rules for " + agents.size()
                                    + " agents; give one for each");
        }
        Faults faults = new Faults();
        for (int i = 0; i < rules.size() && grid == null; i++) {
            String bus = rules.get(i).bus();
            if (bus != null) {
                faults.add(
                        "/agents/" + i + "/bus",
                        quote(agents.id(i)) + " is on bus " + quote(bus)
                                + ", but the job has no grid; add one, or remove bus");
            }
        }
        constraints.forEach(constraint -> constraint.validate(this, faults));
        faults.throwIfAny();
    }

    private Problem narrowed() {
        AgentTable.Builder table = new AgentTable.Builder(agents.size());
        for (int i = 0; i < agents.size(); i++) {
            table.add(new Agent(agents.id(i), reach.low(0)[i], reach.high(0)[i], agents.cost(i)));
        }
        return new Problem(total(), table.build());
    }

    /** The model itself if it is a dispatch, and else its plain problem as one. */
    public static Dispatch from(Model model) {
        return model instanceof Dispatch dispatch ? dispatch : of(Objects.requireNonNull(model.plain()));
    }

    /** A plain problem as one hour without a grid. */
    public static Dispatch of(Problem problem) {
        return new Dispatch(
                Horizon.single(problem.total()),
                problem.agents(),
                Collections.nCopies(problem.size(), UnitRules.NONE),
                null);
    }

    /** The same dispatch with other rules for its agents. */
    public Dispatch with(List<UnitRules> others) {
        return new Dispatch(horizon, agents, others, grid, more);
    }

    /** Its constraints beyond periods, ramps, series, storage and the grid. */
    public List<Constraint> more() {
        return more;
    }

    public static Builder over(Horizon horizon) {
        return new Builder(horizon);
    }

    /** One hour of a grid's own loads, or an hour for each that its buses list. */
    public static Builder on(Grid grid) {
        return over(grid.loadPeriods() > 0 ? Horizon.hourly(grid.totals()) : Horizon.single(grid.load()))
                .grid(grid);
    }

    @Override
    public AgentTable agents() {
        return agents;
    }

    @Override
    public double total() {
        return horizon.totals()[0];
    }

    @Override
    public @Nullable Problem plain() {
        return plain;
    }

    @Override
    public List<Constraint> constraints() {
        return constraints;
    }

    @Override
    public @Nullable String breach(Constraint.Answer answer) {
        Constraint broken = new Safety(this).firstBroken(answer);
        return broken == null ? null : broken.name();
    }

    @Override
    public AgentTable firstPeriod(double[] shares) {
        return plain != null
                ? plain.agents()
                : AgentTable.of(IntStream.range(0, shares.length)
                        .mapToObj(i -> switches[i]
                                        && !(shares[i] >= reach.min(0, i)
                                                && shares[i] <= reach.max(0, i)
                                                && shares[i] > agents.cost(i).pole())
                                ? idle(i)
                                : new Agent(agents.id(i), reach.min(0, i), reach.max(0, i), cost(0, i, shares[i])))
                        .toList());
    }

    /** A unit that is off, with the marginal cost that it would start at. */
    private Agent idle(int i) {
        double slope = cost(0, i, 0).slope(reach.min(0, i));
        return new Agent(
                agents.id(i), reach.low(0)[i], reach.high(0)[i], Quadratic.linear(Double.isFinite(slope) ? slope : 0));
    }

    @Override
    public double costOf(int agent, Constraint.Answer answer) {
        Sum sum = new Sum();
        for (int t = 0; t < periods(); t++) {
            double share = answer.shares()[t][agent];
            sum.add(isOn(answer, t, agent) ? cost(t, agent, share).value(share) * horizon.weight(t) : 0);
        }
        return sum.value() * horizon.hours()
                + more.stream()
                        .mapToDouble(other -> other.addedCost(this, answer, agent))
                        .sum();
    }

    /** The cost of a whole answer. */
    public double cost(Constraint.Answer answer) {
        return more.isEmpty()
                ? cost(answer.shares())
                : IntStream.range(0, agents.size())
                                .mapToDouble(i -> costOf(i, answer))
                                .sum()
                        + constraint(Transfers.class)
                                .map(links -> links.cost(this, answer))
                                .orElse(0.0);
    }

    /** Whether an agent can be off. */
    public boolean switches(int agent) {
        return switches[agent];
    }

    public boolean isOn(Constraint.Answer answer, int period, int agent) {
        return !switches[agent] || answer.array(Switching.DECISIONS)[period][agent] != 0;
    }

    public Horizon horizon() {
        return horizon;
    }

    public int periods() {
        return horizon.periods();
    }

    public UnitRules rules(int agent) {
        return rules.get(agent);
    }

    public @Nullable Grid grid() {
        return grid;
    }

    public Reach reach() {
        return reach;
    }

    /** An agent's bus by its position; 0 without a grid. */
    public int busOf(int agent) {
        return buses[agent];
    }

    public int islandOf(int agent) {
        return grid == null ? 0 : grid.islandOf(buses[agent]);
    }

    public int islandCount() {
        return grid == null ? 1 : grid.islandCount();
    }

    /** What the buses' loads are multiplied by. */
    public double loadFactor(int period) {
        return grid == null || grid.load() == 0 ? 1 : horizon.totals()[period] / grid.load();
    }

    /** Each period's load on each island. */
    public double[][] islandLoads() {
        double[][] loads = new double[periods()][];
        if (grid == null || grid.islandCount() == 1) {
            Arrays.setAll(loads, t -> new double[] {horizon.totals()[t]});
            return loads;
        }
        if (grid.loadPeriods() > 0) {
            Arrays.setAll(loads, t -> byIsland(grid.loadsIn(t)));
            return loads;
        }
        double[] own = byIsland(grid.powerFlow().loads());
        Arrays.setAll(
                loads, t -> Arrays.stream(own).map(load -> load * loadFactor(t)).toArray());
        return loads;
    }

    private double[] byIsland(double[] byBus) {
        Sum[] sums = Stream.generate(Sum::new).limit(islandCount()).toArray(Sum[]::new);
        for (int bus = 0; bus < byBus.length; bus++) {
            sums[Objects.requireNonNull(grid).islandOf(bus)].add(byBus[bus]);
        }
        return Stream.of(sums).mapToDouble(Sum::value).toArray();
    }

    /** What an answer leaves of each period's load on each island. */
    public double[][] unserved(Constraint.Answer answer) {
        double[][] missing = islandLoads();
        for (int t = 0; t < missing.length; t++) {
            double[] shares = answer.shares()[t];
            for (int i = 0; i < shares.length; i++) {
                missing[t][islandOf(i)] -= shares[i];
            }
            if (grid != null && hasTransfers()) {
                double[] moved = byIsland(
                        withTransfers(answer, t, new double[grid.buses().size()]));
                for (int island = 0; island < moved.length; island++) {
                    missing[t][island] -= moved[island];
                }
            }
        }
        return missing;
    }

    public boolean hasTransfers() {
        return more.stream().anyMatch(Transfers.class::isInstance);
    }

    /** Each bus's shares less its load, with what the answer moves by links. */
    public double[] injections(int period, Constraint.Answer answer) {
        return withTransfers(answer, period, injections(period, answer.shares()[period]));
    }

    private double[] withTransfers(Constraint.Answer answer, int period, double[] injections) {
        constraint(Transfers.class)
                .ifPresent(links -> links.inject(Objects.requireNonNull(grid), answer, period, injections));
        return injections;
    }

    /** Each bus's load, in a new array. */
    public double[] busLoads(int period) {
        if (Objects.requireNonNull(grid).loadPeriods() > 0) {
            return grid.loadsIn(period);
        }
        double[] loads = grid.powerFlow().loads().clone();
        double factor = loadFactor(period);
        for (int bus = 0; bus < loads.length; bus++) {
            loads[bus] *= factor;
        }
        return loads;
    }

    /** Each bus's shares less its load. */
    public double[] injections(int period, double[] shares) {
        double[] net = busLoads(period);
        for (int bus = 0; bus < net.length; bus++) {
            net[bus] = -net[bus];
        }
        for (int i = 0; i < shares.length; i++) {
            net[buses[i]] += shares[i];
        }
        return net;
    }

    /** The linear term of an agent's quadratic cost in a period. */
    public double linearCost(int period, int agent) {
        double[] series = rules.get(agent).series().b();
        return series.length > 0 ? series[period] : agents.b()[agent];
    }

    /** An agent's cost an hour on the side of 0 that a share is on: a store pays its linear term only on what it discharges. */
    public Cost cost(int period, int agent, double share) {
        UnitRules unit = rules.get(agent);
        Cost own = agents.cost(agent);
        if ((unit.storage() != null || unit.series().changesCost()) && own instanceof Quadratic quadratic) {
            return new Quadratic(
                    unit.series().a().length > 0 ? unit.series().a()[period] : quadratic.a(),
                    unit.storage() != null && share < 0 ? 0 : linearCost(period, agent),
                    quadratic.c());
        }
        return own;
    }

    /** The cost of a whole schedule, with every agent on. */
    public double cost(double[][] schedule) {
        int[] special = IntStream.range(0, agents.size())
                .filter(i ->
                        rules.get(i).storage() != null || rules.get(i).series().changesCost())
                .toArray();
        Sum sum = new Sum();
        for (int t = 0; t < schedule.length; t++) {
            double weight = horizon.weight(t);
            sum.add(weight * agents.totalCost(schedule[t]));
            for (int i : special) {
                double x = schedule[t][i];
                sum.add(-weight * agents.cost(i).value(x));
                sum.add(weight * cost(t, i, x).value(x));
            }
        }
        return sum.value() * horizon.hours();
    }

    /** A store's level after each period; empty for any other agent. */
    public double[] levels(int agent, double[][] schedule) {
        return levels(agent, new Constraint.Answer(schedule, Map.of()));
    }

    /** The same with the level that an answer gives a cyclic store to start from, and with what it spills. */
    public double[] levels(int agent, Constraint.Answer answer) {
        double[][] schedule = answer.shares();
        Storage store = rules.get(agent).storage();
        if (store == null) {
            return new double[0];
        }
        double[] levels = new double[schedule.length];
        double level = Stores.startLevel(store, answer, agent);
        for (int t = 0; t < levels.length; t++) {
            level = level * store.kept(horizon, t)
                    - (store.drain(schedule[t][agent])
                                    - rules.get(agent).series().inflow(t)
                                    + Stores.spill(answer, t, agent))
                            * horizon.hours(t);
            levels[t] = level;
        }
        return levels;
    }

    /** Gathers the units of a dispatch. */
    public static final class Builder {
        private final Horizon horizon;
        private final List<Agent> agents = new ArrayList<>();
        private final List<UnitRules> rules = new ArrayList<>();
        private final List<Constraint> more = new ArrayList<>();
        private @Nullable Grid grid;

        private Builder(Horizon horizon) {
            this.horizon = horizon;
        }

        public Builder grid(Grid lines) {
            grid = lines;
            return this;
        }

        public Builder unit(Agent agent) {
            return unit(agent, UnitRules.NONE);
        }

        public Builder unit(Agent agent, UnitRules its) {
            agents.add(agent);
            rules.add(its);
            return this;
        }

        /** Adds a further limit, such as on/off decisions or reserves. */
        public Builder constraint(Constraint limit) {
            more.add(limit);
            return this;
        }

        public Dispatch build() {
            return new Dispatch(horizon, AgentTable.of(agents), rules, grid, more);
        }
    }
}
