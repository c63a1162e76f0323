package dev.allot.mesh.simulation;

import dev.allot.mesh.MeshView;
import dev.allot.mesh.SetPoints;
import dev.allot.mesh.Step;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Sum;
import java.math.BigDecimal;
import java.util.List;

/** What must hold after every step. It throws plain errors, as it runs millions of times. */
final class MeshPromise {
    private MeshPromise() {}

    static void check(SimulatedSite site, MeshView view, Step step, List<SimulatedSite> all) {
        double tick = site.rules.tick();
        long balance = 0;
        for (MeshView.Member member : view.sites()) {
            balance += Math.round(member.share() / tick)
                    + Math.round(member.incoming() / tick)
                    + Math.round(member.unplaced() / tick)
                    - Math.round(member.demand() / tick);
            require(member.incoming() >= 0, site, "sees more taken than given");
            require(
                    all.stream()
                            .anyMatch(other -> other.name.equals(member.name())
                                    && other.stored.contains(List.of(member.demand(), member.share()))),
                    site,
                    "shows a share that was never stored");
            require(
                    !member.name().equals(site.name)
                            || member.share() == site.setPoints().share(),
                    site,
                    "shows another share than that of its set-points");
        }
        require(balance == 0, site, "has a view that is out of balance");
        if (step.setPoints() != null) {
            checkSetPoints(site, step.setPoints());
        }
        SiteRecord taker = site.disk.own();
        for (SimulatedSite other : all) {
            SiteRecord giver = other.disk.own();
            require(
                    giver == null
                            || other.rolledBack.contains(giver.id())
                            || !giver.accounts().containsKey(taker.id())
                            || giver.inFlightTo(taker) >= 0,
                    site,
                    "has taken what the giver's disk still holds");
        }
    }

    private static void checkSetPoints(SimulatedSite site, SetPoints points) {
        AgentTable agents = site.job().agents();
        double[] x = points.allocation();
        require(x.length == agents.size(), site, "has set-points for other agents");
        BigDecimal sum = BigDecimal.ZERO;
        for (int i = 0; i < x.length; i++) {
            require(x[i] >= agents.min()[i] && x[i] <= agents.max()[i], site, "breaks a bound");
            sum = sum.add(new BigDecimal(x[i]));
        }
        boolean holdsNoTick = Sum.of(agents.max()) - Sum.of(agents.min()) < site.rules.tick();
        require(
                Math.abs(sum.doubleValue() - points.share())
                        <= 2e-12 * Sum.ofSizes(x) + (holdsNoTick ? site.rules.tick() : 0),
                site,
                "has set-points that miss its share");
    }

    private static void require(boolean holds, SimulatedSite site, String otherwise) {
        if (!holds) {
            throw new AssertionError(site.name + " " + otherwise + ": " + site.view());
        }
    }
}
