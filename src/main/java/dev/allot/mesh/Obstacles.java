package dev.allot.mesh;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.mesh.trade.PooledBound;
import dev.allot.mesh.trade.Tick;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.LongPredicate;

/** What keeps a mesh from converging, in words. */
final class Obstacles {
    private Obstacles() {}

    static List<MeshNotice> of(Board board, LongPredicate isReachable, Tick tick, boolean onlyTheGapIsOpen) {
        List<MeshNotice> notices = new ArrayList<>();
        Collection<SiteRecord> sites = board.sites();
        long total = sites.stream().mapToLong(SiteRecord::demand).sum();
        long surplus =
                total - sites.stream().mapToLong(site -> site.quote().max()).sum();
        long deficit = sites.stream().mapToLong(site -> site.quote().min()).sum() - total;
        if (surplus > 0 || deficit > 0) {
            notices.add(MeshNotice.Code.DEMAND_OUT_OF_RANGE.of("The pooled demand of " + show(tick.amount(total))
                    + " is out of the sites' range: it is " + show(tick.amount(Math.max(surplus, deficit)))
                    + (surplus > 0
                            ? " above all that they can hold. Lower a demand, or add agents."
                            : " below their minimums. Raise a demand, or lower a min.")
                    + " Until then that much stays unplaced."));
        }
        for (SiteRecord site : sites) {
            if (!isReachable.test(site.id())) {
                notices.addAll(ofUnreachable(site, board, isReachable, tick));
            }
            for (Bid bid : board.openBids(site)) {
                if (!isReachable.test(bid.to())) {
                    String other = board.get(bid.to()).name();
                    notices.add(MeshNotice.Code.ROOM_RESERVED.of(
                            quote(site.name()) + " keeps room for " + show(tick.amount(bid.ticks()))
                                    + " reserved, since the unreachable " + quote(other)
                                    + " may have given it already. The room is freed when that site returns, is released or is removed.",
                            site.name(),
                            other));
                }
            }
        }
        if (PooledBound.isUnbounded(sites)) {
            notices.add(
                    MeshNotice.Code.UNBOUNDED.of(
                            "The pooled job has no optimum: an agent without a min saves more a unit than one without a max would spend. Give either that bound."));
        } else if (onlyTheGapIsOpen
                && sites.stream().mapToDouble(SiteRecord::lastPrice).max().orElseThrow()
                        <= sites.stream()
                                .mapToDouble(SiteRecord::nextPrice)
                                .min()
                                .orElseThrow()) {
            notices.add(
                    MeshNotice.Code.GAP_OPEN.of(
                            "No trade of whole ticks lowers the cost: the optimum lies between two ticks, and the cost is so near 0 that this keeps the gap above the tolerance. Raise allot.site.tolerance, or use a smaller tick."));
        }
        return notices;
    }

    private static List<MeshNotice> ofUnreachable(SiteRecord lost, Board board, LongPredicate isReachable, Tick tick) {
        List<MeshNotice> notices = new ArrayList<>(List.of(unreachable(lost.name())));
        boolean isReleased = false;
        for (SiteRecord site : board.sites()) {
            isReleased |= isReachable.test(site.id())
                    && site.account(lost.id()).releases()
                            > lost.account(site.id()).releases();
            if (site.inFlightTo(lost) > 0) {
                notices.add(MeshNotice.Code.IN_FLIGHT_STUCK.of(
                        quote(site.name()) + " has given " + show(tick.amount(site.inFlightTo(lost)))
                                + " to the unreachable " + quote(lost.name())
                                + ", which may not be serving it. This counts against allot.site.max-in-flight and slows trading, until that site returns, is released or is removed.",
                        site.name(),
                        lost.name()));
            }
        }
        if (isReleased) {
            notices.add(released(lost.name()));
        }
        return notices;
    }

    static MeshNotice released(String name) {
        return MeshNotice.Code.RELEASED.of(
                "The trades with " + quote(name)
                        + " were undone after a silence (allot.site.release-after). Trading with it starts anew once it is reachable.",
                name);
    }

    static MeshNotice cutOff(String name, MeshRules rules) {
        return MeshNotice.Code.CUT_OFF.of(
                "This site is cut off: it hears no other site. "
                        + (rules.releaseAfter() == null
                                ? "Its set-points stay as they were traded, and count on the others keeping theirs."
                                : "After allot.site.release-after it serves its own demand, as far as it can."),
                name);
    }

    static MeshNotice unreachable(String name) {
        return MeshNotice.Code.UNREACHABLE.of(
                "The site " + quote(name)
                        + " is unreachable. It keeps its share, and the others trade on. If it is gone for good, remove it.",
                name);
    }
}
