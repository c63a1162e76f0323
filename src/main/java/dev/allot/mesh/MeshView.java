package dev.allot.mesh;

import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.mesh.trade.PooledBound;
import dev.allot.mesh.trade.Tick;
import dev.allot.problem.Sum;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The mesh as one site sees it. Always, Σ(share + incoming + unplaced) = Σ demand = total, to the tick.
 *
 * @param cost of the sites' shares as they are
 * @param lowerBound no way to meet the total costs less; null if the quotes prove nothing yet
 * @param gap null while there is no bound, or anything is incoming or unplaced
 * @param converged whether the gap is within the tolerance, and every site reachable
 * @param sites by name
 */
public record MeshView(
        double total,
        double cost,
        @Nullable Double lowerBound,
        @Nullable Double gap,
        boolean converged,
        List<Member> sites,
        List<MeshNotice> notices) {
    /**
     * One site.
     *
     * @param incoming given to it, and not yet taken
     * @param unplaced what it answers for beyond its range; negative if it is below
     * @param reserved the room that it keeps for bids without an answer
     * @param price null if all its agents are fixed
     */
    public record Member(
            String name,
            boolean reachable,
            double demand,
            double share,
            double incoming,
            double unplaced,
            double reserved,
            @Nullable Double price) {}

    /** What the sites' set-points add up to. */
    public double supply() {
        return Sum.of(sites.stream().mapToDouble(Member::share).toArray());
    }

    /** What has been given and not yet taken. */
    public double inFlight() {
        return Sum.of(sites.stream().mapToDouble(Member::incoming).toArray());
    }

    static MeshView of(
            Board board, LongPredicate isReachable, MeshRules rules, boolean isOut, Collection<MeshNotice> troubles) {
        Tick tick = new Tick(rules.tick());
        List<SiteRecord> sites = board.sites().stream()
                .sorted(Comparator.comparing(SiteRecord::name))
                .toList();
        List<Member> members = sites.stream()
                .map(site -> new Member(
                        site.name(),
                        isReachable.test(site.id()),
                        tick.amount(site.demand()),
                        tick.amount(site.quote().share()),
                        tick.amount(board.incoming(site)),
                        tick.amount(board.position(site) - site.quote().share()),
                        tick.amount(board.openBids(site).stream()
                                .mapToLong(Bid::ticks)
                                .sum()),
                        Double.isNaN(site.quote().price()) ? null : site.quote().price()))
                .toList();
        long total = sites.stream().mapToLong(SiteRecord::demand).sum();
        PooledBound bound = PooledBound.of(
                sites,
                tick.amount(total
                        - sites.stream().mapToLong(site -> site.quote().share()).sum()));
        boolean isPlaced = members.stream().allMatch(site -> site.incoming == 0 && site.unplaced == 0);
        boolean isWhole = !isOut && members.stream().allMatch(Member::reachable);
        boolean isProved = Double.isFinite(bound.lowerBound());
        boolean converged = isPlaced && isWhole && bound.gap() <= rules.tolerance();
        List<MeshNotice> notices = new ArrayList<>(troubles);
        notices.addAll(Obstacles.of(board, isReachable, tick, isPlaced && isWhole && !converged));
        return new MeshView(
                tick.amount(total),
                bound.cost(),
                isProved ? bound.lowerBound() : null,
                isPlaced && isProved ? bound.gap() : null,
                converged,
                members,
                List.copyOf(notices));
    }
}
