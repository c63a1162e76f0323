package dev.allot.mesh.simulation;

import dev.allot.mesh.MeshView;
import dev.allot.mesh.SetPoints;
import dev.allot.mesh.board.Account;
import dev.allot.mesh.board.SiteRecord;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Holds what the sites' disks really serve against the bound, after every step. */
public final class Supply {
    private final List<SimulatedSite> sites;

    /** The largest pooled demand so far, or what stands in for it. A fall in demand recalls nothing that is in flight. */
    private double scale;

    /** The largest shortfall so far, as a fraction of that. */
    public double worst;

    Supply(List<SimulatedSite> sites) {
        this.sites = sites;
    }

    void check(SimulatedSite stepped, MeshView view) {
        double shares = view.sites().stream()
                .mapToDouble(site -> Math.abs(site.share()))
                .sum();
        boolean hasDemand = view.sites().stream().anyMatch(site -> site.demand() != 0);
        if (view.sites().size() > 1) {
            scale = Math.max(
                    scale,
                    !hasDemand
                            ? Double.POSITIVE_INFINITY
                            : Math.abs(view.total()) >= shares / 10 ? Math.abs(view.total()) : shares);
        }
        scale = Math.max(
                scale, sites.stream().mapToDouble(site -> site.job().total()).sum());
        double tick = stepped.rules.tick();
        long over = 0;
        long unserved = 0;
        Map<Long, SimulatedSite> byId = new HashMap<>();
        sites.stream()
                .filter(site -> site.disk.own() != null)
                .forEach(site -> byId.put(site.disk.own().id(), site));
        for (SimulatedSite site : byId.values()) {
            SetPoints points = site.setPoints();
            over += Math.round(points.share() / tick)
                    + Math.round(points.unplaced() / tick)
                    - Math.round(points.demand() / tick);
            SiteRecord own = site.disk.own();
            for (Map.Entry<Long, Account> entry : own.accounts().entrySet()) {
                SimulatedSite other = byId.get(entry.getKey());
                if (other != null && stands(site, other)) {
                    unserved += Math.min(
                            own.inFlightTo(other.disk.own()), site.unservedGifts.getOrDefault(entry.getKey(), 0L));
                } else {
                    over -= entry.getValue().taken() - entry.getValue().given();
                }
            }
        }
        double shortfall = (double) (-over - unserved) * tick;
        worst = Math.max(worst, shortfall > 0 ? shortfall / scale : 0);
        double fraction = stepped.rules.maxInFlight();
        if (over > 0 || (fraction < 1 && shortfall > fraction * scale + (double) sites.size() * tick)) {
            throw new AssertionError("The set-points are " + shortfall + " short of " + scale + " after " + view);
        }
    }

    /** False if one side has undone or forgotten the pair's trades, which is no trade on its way. */
    private static boolean stands(SimulatedSite site, SimulatedSite other) {
        SiteRecord own = site.disk.own();
        SiteRecord others = other.disk.own();
        return own.account(others.id()).releases() == others.account(own.id()).releases()
                && !site.disk.removed().contains(others.id())
                && !other.disk.removed().contains(own.id())
                && !site.rolledBack.contains(own.id())
                && !other.rolledBack.contains(others.id());
    }
}
