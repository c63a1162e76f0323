package dev.allot.mesh.trade;

import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.Quote;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Whom a site bids to. Every site guesses from the board the price at which all would meet, and so what each wants to
 * take or give, and pairs those amounts off in the same order. A wrong guess only costs time.
 */
public final class Market {
    private static final int HALVINGS = 60;

    private final Board board;
    private final SiteRecord own;
    private final Predicate<SiteRecord> canGive;

    /** The reachable sites, by id. */
    private final List<SiteRecord> sites;

    /** The ticks to ask of one giver. */
    public record Deal(SiteRecord giver, long ticks) {}

    /** {@code canGive} tells whether the bound on amounts in flight lets a site give anything to this one. */
    public Market(Board board, SiteRecord own, List<SiteRecord> others, Predicate<SiteRecord> canGive) {
        this.canGive = canGive;
        this.board = board.with(List.of(own));
        this.own = own;
        sites = Stream.concat(others.stream(), Stream.of(own))
                .sorted(Comparator.comparingLong(SiteRecord::id))
                .toList();
    }

    /** How far the dearest last tick is above the cheapest next one. */
    public static double spread(List<SiteRecord> others, Quote own) {
        List<Quote> quotes = Stream.concat(others.stream().map(SiteRecord::quote), Stream.of(own))
                .toList();
        return quotes.stream()
                        .mapToDouble(quote -> quote.below().tickPrice())
                        .max()
                        .orElseThrow()
                - quotes.stream()
                        .mapToDouble(quote -> quote.above().tickPrice())
                        .min()
                        .orElseThrow();
    }

    /** Whether these sites can still save more than the tolerance, and not without end. */
    public boolean isOpen(double tolerance) {
        return PooledBound.of(sites, 0).gap() > tolerance && !PooledBound.isUnbounded(sites);
    }

    /** Of the sites that it can bid to with a gain. */
    public Optional<SiteRecord> dearest() {
        return sites.stream().filter(this::isWorthABid).max(Comparator.comparingDouble(SiteRecord::lastPrice));
    }

    private boolean isWorthABid(SiteRecord giver) {
        return giver.lastPrice() > own.nextPrice()
                && giver.id() != own.id()
                && own.bids().stream().noneMatch(bid -> bid.to() == giver.id())
                && canGive.test(giver);
    }

    /** Whether no trade is under way and no site is cheaper, so that it should bid even without a plan. */
    public boolean waitsForMe() {
        return sites.stream()
                .allMatch(site -> site.nextPrice() >= own.nextPrice()
                        && site.bids().stream().allMatch(bid -> !bid.isAwaited()));
    }

    public List<Deal> plan() {
        double[] wanted = wanted();
        int self = sites.indexOf(own);
        double skipped =
                Arrays.stream(wanted, 0, self).filter(ticks -> ticks > 0).sum();
        double needed = wanted[self];
        List<Deal> deals = new ArrayList<>();
        for (int k = 0; k < wanted.length && needed >= 1; k++) {
            double spare = Math.max(0, -wanted[k]);
            double ticks = Math.min(needed, spare - skipped);
            skipped = Math.max(0, skipped - spare);
            needed -= Math.max(0, ticks);
            if (ticks >= 1 && isWorthABid(sites.get(k))) {
                deals.add(new Deal(sites.get(k), (long) Math.ceil(ticks)));
            }
        }
        return deals;
    }

    /** Each site's share at the common price, less what it will have once the trades under way are done. */
    private double[] wanted() {
        double[] heading = sites.stream()
                .mapToDouble(site -> (double) (board.position(site) + board.incoming(site)))
                .toArray();
        List<Long> ids = sites.stream().map(SiteRecord::id).toList();
        for (int k = 0; k < heading.length; k++) {
            for (Bid bid : board.openBids(sites.get(k))) {
                if (bid.isAwaited() && ids.contains(bid.to())) {
                    heading[k] += (double) bid.ticks();
                    heading[ids.indexOf(bid.to())] -= (double) bid.ticks();
                }
            }
        }
        double far = Double.MIN_NORMAL
                + 2
                        * sites.stream()
                                .map(SiteRecord::quote)
                                .flatMapToDouble(quote -> DoubleStream.concat(
                                        DoubleStream.of(
                                                quote.below().tickPrice(),
                                                quote.above().tickPrice()),
                                        quote.outline().stream().mapToDouble(Quote.Level::price)))
                                .filter(Double::isFinite)
                                .map(Math::abs)
                                .max()
                                .orElse(0);
        List<Sketch> sketches = sites.stream()
                .map(site -> new Sketch(site.quote(), far, Sum.ofSizes(heading)))
                .toList();
        double total = Sum.of(heading);
        double[] low = sharesAt(sketches, -far);
        double[] high = sharesAt(sketches, far);
        double from = -far;
        double to = far;
        for (int step = 0; step < HALVINGS; step++) {
            double price = from / 2 + to / 2;
            double[] shares = sharesAt(sketches, price);
            if (Sum.of(shares) < total) {
                from = price;
                low = shares;
            } else {
                to = price;
                high = shares;
            }
        }
        // Sites whose share jumps at the price split what is left.
        double along = Doubles.clip((total - Sum.of(low)) / (Sum.of(high) - Sum.of(low)), 0, 1);
        for (int k = 0; k < heading.length; k++) {
            heading[k] = low[k] + along * (high[k] - low[k]) - heading[k];
        }
        return heading;
    }

    private static double[] sharesAt(List<Sketch> sketches, double price) {
        double[] shares = new double[sketches.size()];
        Arrays.setAll(shares, k -> sketches.get(k).shareAt(price));
        return shares;
    }
}
