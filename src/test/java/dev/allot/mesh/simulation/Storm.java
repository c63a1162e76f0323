package dev.allot.mesh.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.allot.mesh.MeshNotice;
import dev.allot.mesh.MeshRules;
import dev.allot.mesh.MeshView;
import dev.allot.mesh.SiteJob;
import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Quote;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.PriceRange;
import dev.allot.problem.Problem;
import dev.allot.problem.Sum;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Method;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import dev.allot.testing.Problems;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run: a random mesh meets random faults, and once they end it must reach the pooled optimum and fall quiet. */
public final class Storm {
    private static final int CALM = 400 * Simulation.BEAT;

    /** How long the operator lets a mesh trade on with a site missing. */
    private static final int PATIENCE = 50 * Simulation.BEAT;

    /** With links between all sites, one thread needs time in the fourth power of their number. */
    private static final int MOST_FULLY_LINKED = 32;

    /** How a run has ended. */
    public enum End {
        OPTIMAL,
        OUT_OF_RANGE,
        UNBOUNDED,
        UNPROVED
    }

    public final Simulation mesh;
    private final SplittableRandom random;
    public final MeshRules rules;
    private final boolean changes;
    private final List<Runnable> backups = new ArrayList<>();
    private final Set<SimulatedSite> gone = new HashSet<>();
    private double lowestCost = Double.POSITIVE_INFINITY;

    public Storm(long seed) {
        this(seed, 0);
    }

    /** 0 sites means from 2 to 6. */
    public Storm(long seed, int sites) {
        mesh = new Simulation(seed);
        random = mesh.random;
        MeshRules usual = random.nextInt(8) == 0
                ? MeshRules.DEFAULT.withSignumRule(0.3, 1.7, random.nextDouble(2, 20))
                : MeshRules.DEFAULT;
        rules = usual.withMaxInFlight(List.of(0.05, 0.05, 0.3, 1.0).get(random.nextInt(4)))
                .withReleaseAfter(random.nextInt(3) == 0 ? Duration.ofSeconds(random.nextInt(5, 9)) : null);
        changes = random.nextInt(3) > 0;
        Simulation.deal(
                        sites > 0 ? Problems.paperFamily(3 * sites, seed) : problem(),
                        sites > 0 ? sites : random.nextInt(2, 7))
                .forEach(job -> mesh.add("s" + mesh.sites.size(), rules, job));
        if (sites > MOST_FULLY_LINKED) {
            mesh.linkInChordalRing();
        } else if (random.nextInt(4) == 0) {
            mesh.linkInRing();
        }
    }

    private Problem problem() {
        // An optimum at a vast bound is too far away for trades that eta limits.
        return random.nextInt(5) == 0 && Double.isInfinite(rules.eta())
                ? Problems.hard(random.nextLong())
                : Problems.random(random.nextLong());
    }

    public End run() {
        mesh.loss = random.nextInt(3) * 0.15;
        mesh.duplicates = random.nextInt(2) * 0.2;
        mesh.crashes = random.nextInt(3) * 0.01;
        mesh.longestDelay = 1 + random.nextInt(3) * random.nextInt(8);
        if (!changes) {
            double optimum = optimum().orElse(Double.POSITIVE_INFINITY);
            mesh.watcher = view -> checkFigures(view, optimum);
        }
        mesh.sites.stream().filter(site -> random.nextInt(5) > 0).forEach(mesh::start);
        for (int faults = random.nextInt(40); faults > 0; faults--) {
            mesh.run(random.nextInt(4) == 0 ? random.nextInt(40) : random.nextInt(4));
            strike(mesh.sites.get(random.nextInt(mesh.sites.size())));
        }
        calmDown();
        return judge();
    }

    private void strike(SimulatedSite site) {
        if (!site.isUp() && !gone.contains(site) && random.nextInt(4) > 0) {
            mesh.start(site);
            return;
        }
        switch (random.nextInt(-3, changes ? 12 : 4)) {
            case -3 -> mesh.connectInTurns(1 + random.nextInt(80));
            case -2 -> cutSomeLinks();
            case -1 -> mesh.run(random.nextInt(120));
            case 0 -> site.crash();
            case 1 -> mesh.freeze(site, random.nextInt(100));
            case 2 -> {
                Set<SimulatedSite> cut =
                        mesh.sites.stream().filter(any -> random.nextBoolean()).collect(Collectors.toSet());
                boolean oneWay = random.nextInt(4) == 0;
                mesh.connected = (from, to) -> cut.contains(from) == cut.contains(to) || (oneWay && cut.contains(from));
            }
            case 3 -> mesh.connected = (from, to) -> true;
            case 4, 5 ->
                whenUp(
                        site,
                        () -> mesh.change(
                                site,
                                new SiteJob(
                                        site.job().total() * random.nextDouble(0.7, 1.3),
                                        site.job().agents())));
            case 6 ->
                whenUp(
                        site,
                        () -> mesh.change(site, Simulation.deal(problem(), 3).get(0)));
            case 7 -> whenUp(site, () -> mesh.remove(site, "s" + random.nextInt(mesh.sites.size())));
            case 8 -> site.loseDisk();
            case 9 -> backups.add(site.backUp());
            case 10 -> backups.stream().skip(random.nextInt(3)).findFirst().ifPresent(Runnable::run);
            default -> {
                if (gone.isEmpty()) {
                    gone.add(site);
                    site.crash();
                }
            }
        }
    }

    /** Each direction of each link is cut by its own chance. */
    private void cutSomeLinks() {
        int count = mesh.sites.size();
        int[] draws = random.ints((long) count * count, 0, 2).toArray();
        mesh.connected = (from, to) -> draws[count * mesh.sites.indexOf(from) + mesh.sites.indexOf(to)] == 0;
    }

    private static void whenUp(SimulatedSite site, Runnable action) {
        if (site.isUp()) {
            action.run();
        }
    }

    /** While no job changes, every bound is true and the cost of the stored shares never rises. */
    private void checkFigures(MeshView view, double optimum) {
        if (view.sites().size() < mesh.sites.size()) {
            return;
        }
        if (view.lowerBound() != null && view.lowerBound() > optimum + slack(optimum)) {
            throw new AssertionError("The optimum is " + optimum + ", below the bound of " + view);
        }
        // A bid that is no longer awaited may be filled at a price that no longer pays, and a release undoes savings.
        if (rules.releaseAfter() != null
                || !mesh.sites.stream()
                        .allMatch(site -> site.disk.own().bids().stream().allMatch(Bid::isAwaited))) {
            lowestCost = Double.POSITIVE_INFINITY;
            return;
        }
        double missing = mesh.sites.stream()
                .mapToDouble(
                        site -> site.setPoints().demand() - site.setPoints().share())
                .sum();
        if (Math.abs(missing) < rules.tick() / 2
                && mesh.sites.stream().allMatch(site -> site.setPoints().unplaced() == 0)) {
            double cost = mesh.sites.stream()
                    .mapToDouble(site -> site.setPoints().cost())
                    .sum();
            if (cost > lowestCost + slack(lowestCost)) {
                throw new AssertionError("The cost has risen from " + lowestCost + " to " + cost);
            }
            lowestCost = Math.min(lowestCost, cost);
        }
    }

    private static double slack(double cost) {
        return 1e-10 * Math.abs(cost) + 1e-9;
    }

    /** The faults end, and an operator removes whichever site stays unreachable. */
    private void calmDown() {
        mesh.loss = 0;
        mesh.duplicates = 0;
        mesh.crashes = 0;
        mesh.longestDelay = 1;
        mesh.connected = (from, to) -> true;
        mesh.sites.forEach(site -> mesh.freeze(site, 0));
        mesh.sites.stream().filter(site -> !site.isUp() && !gone.contains(site)).forEach(mesh::start);
        long writes;
        int end = mesh.now + CALM;
        do {
            writes = mesh.writes;
            mesh.run(2 * Simulation.BEAT);
            if ((writes == mesh.writes || mesh.now > end - CALM + PATIENCE) && !isWhole()) {
                mesh.run(7 * Simulation.BEAT);
                mesh.up().forEach(this::removeTroublemakers);
            }
            assertThat(mesh.now)
                    .as(() -> "no rest: "
                            + mesh.up().stream().map(SimulatedSite::view).toList())
                    .isLessThan(end);
        } while (writes != mesh.writes || !isWhole());
    }

    private boolean isWhole() {
        return mesh.up().stream()
                .map(SimulatedSite::view)
                .allMatch(view -> view.sites().size() == mesh.up().size()
                        && view.sites().stream().allMatch(MeshView.Member::reachable)
                        && !has(view, MeshNotice.Code.STAYING_OUT)
                        && !has(view, MeshNotice.Code.MESSAGE_DROPPED));
    }

    private void removeTroublemakers(SimulatedSite at) {
        at.view().notices().stream()
                .flatMap(notice -> notice.sites().stream())
                .distinct()
                .forEach(name -> mesh.remove(at, name));
    }

    private static boolean has(MeshView view, MeshNotice.Code code) {
        return view.notices().stream().anyMatch(notice -> notice.code() == code);
    }

    private List<Agent> pooledAgents() {
        return mesh.sites.stream()
                .filter(site -> !gone.contains(site))
                .flatMap(site -> IntStream.range(0, site.job().agents().size())
                        .mapToObj(site.job().agents()::get))
                .toList();
    }

    /** As the mesh counts it: demands, and the shares of fixed sites, are rounded to ticks. */
    private double pooledDemand() {
        double demand = 0;
        for (SimulatedSite site : mesh.sites) {
            double least = Sum.of(site.job().agents().min());
            double fixed = least == Sum.of(site.job().agents().max()) ? least : 0;
            demand += gone.contains(site)
                    ? 0
                    : (Math.rint(site.job().total() * 1e6) - Math.rint(fixed * 1e6)) / 1e6 + fixed;
        }
        return demand;
    }

    private OptionalDouble optimum() {
        try {
            return OptionalDouble.of(Solver.solve(
                            Task.of(new Problem(pooledDemand(), pooledAgents())).with(Algorithm.of(Method.EXACT)))
                    .last()
                    .cost());
        } catch (InvalidInputException hasNone) {
            return OptionalDouble.empty();
        }
    }

    private End judge() {
        Set<End> ends = mesh.up().stream().map(site -> judge(site.view())).collect(Collectors.toSet());
        assertThat(ends).hasSize(1);
        return ends.iterator().next();
    }

    private End judge(MeshView view) {
        AgentTable agents = AgentTable.of(pooledAgents());
        double excess = Math.max(pooledDemand() - Sum.of(agents.max()), Sum.of(agents.min()) - pooledDemand());
        if (has(view, MeshNotice.Code.DEMAND_OUT_OF_RANGE)) {
            assertThat(view.converged()).isFalse();
            assertThat(view.sites().stream()
                            .mapToDouble(site -> Math.abs(site.unplaced()))
                            .sum())
                    .as(view.toString())
                    .isCloseTo(excess, within(8 * rules.tick()));
            return End.OUT_OF_RANGE;
        }
        assertThat(view.sites())
                .as(view.toString())
                .allMatch(site -> site.unplaced() == 0 && site.incoming() == 0 && site.reserved() == 0);
        if (has(view, MeshNotice.Code.UNBOUNDED)) {
            assertThatThrownBy(() -> PriceRange.of(agents)).hasMessageContaining("unbounded");
            return End.UNBOUNDED;
        }
        assertThat(view.converged()).as(view.toString()).isNotEqualTo(has(view, MeshNotice.Code.GAP_OPEN));
        OptionalDouble optimum = optimum();
        if (optimum.isEmpty()) { // The total is within some ticks of the range's end, or there are no agents.
            assertThat(excess).isCloseTo(0, within(8 * rules.tick()));
        } else {
            double best = optimum.getAsDouble();
            assertThat(view.lowerBound()).as(view.toString()).isLessThanOrEqualTo(best + slack(best));
            double allowed = view.converged()
                    ? rules.tolerance() * Math.max(Math.abs(best), Math.abs(view.lowerBound()))
                    : view.cost() - view.lowerBound();
            assertThat(view.cost()).as(view.toString()).isBetween(best - slack(best), best + allowed + slack(best));
        }
        if (!view.converged()) {
            assertOnlyTicksKeepTheGapOpen(view);
        }
        return view.converged() ? End.OPTIMAL : End.UNPROVED;
    }

    /** The optimum lies between ticks, so a site is off by less than a tick, at no more than the prices' spread. */
    private void assertOnlyTicksKeepTheGapOpen(MeshView view) {
        DoubleSummaryStatistics prices = mesh.up().stream()
                .map(site -> site.disk.own().quote())
                .flatMap(quote -> Stream.of(quote.below(), quote.above()))
                .flatMap(side -> side.stretches().stream().limit(1))
                .mapToDouble(Quote.Stretch::price)
                .summaryStatistics();
        assertThat(view.cost() - view.lowerBound())
                .isLessThanOrEqualTo(view.sites().size() * rules.tick() * (prices.getMax() - prices.getMin()));
    }
}
