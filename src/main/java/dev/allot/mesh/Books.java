package dev.allot.mesh;

import dev.allot.mesh.board.Account;
import dev.allot.mesh.board.Bid;
import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.Quote;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.mesh.trade.Giving;
import dev.allot.mesh.trade.InFlight;
import dev.allot.mesh.trade.Ladder;
import dev.allot.mesh.trade.Market;
import dev.allot.mesh.trade.SiteCost;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** A site's next record while it is being worked out: release, take, give, bid. */
final class Books {
    private final Board board;
    private final SiteRecord before;
    private final long demand;
    private final SiteCost cost;
    private final MeshRules rules;
    private final SortedMap<Long, Account> accounts = new TreeMap<>();
    private final List<Bid> bids = new ArrayList<>();
    private final Map<Long, Quote> quotes = new HashMap<>();
    private int claim;

    /** The sites that are reachable and that answer. */
    private final List<SiteRecord> partners;

    /** Starts from the last record, without its dealings with sites that were removed or that have released it. */
    Books(Board board, SiteRecord before, long demand, SiteCost cost, MeshRules rules, LongPredicate isReachable) {
        this.board = board;
        this.before = before;
        this.demand = demand;
        this.cost = cost;
        this.rules = rules;
        claim = before.claim();
        Set<Long> deaf = new HashSet<>();
        for (SiteRecord site : board.sites()) {
            Account account = before.validAccount(site);
            if (!account.equals(Account.NONE)) {
                accounts.put(site.id(), account);
            }
            // Over a one-way link a site is heard, but does not hear.
            board.openBids(site).stream()
                    .filter(bid -> bid.state() == Bid.State.OVERDUE)
                    .forEach(bid -> deaf.add(bid.to()));
            if (site.account(before.id()).releases() < account.releases()) {
                deaf.add(site.id());
            }
        }
        before.bids().stream()
                .filter(bid -> board.versionOf(bid.to()) > 0
                        && account(bid.to()).releases()
                                == before.account(bid.to()).releases())
                .forEach(bids::add);
        partners = board.sites().stream()
                .filter(site -> site.id() != before.id() && isReachable.test(site.id()) && !deaf.contains(site.id()))
                .toList();
    }

    void withdrawBids() {
        bids.replaceAll(bid -> bid.in(Bid.State.WITHDRAWN));
    }

    /** The bids still stand: where links are up only in turns, every answer is late. */
    void stopWaiting(Predicate<Bid> isOverdue) {
        bids.replaceAll(bid -> bid.isAwaited() && isOverdue.test(bid) ? bid.in(Bid.State.OVERDUE) : bid);
    }

    /** Whether this site has taken more from another than it has given to it, and so serves some of its demand. */
    boolean serves(long other) {
        return account(other).taken() - account(other).given() > 0;
    }

    /** Undoes all trades with a site and drops the bid to it, if there are any. */
    void release(long other) {
        Account account = account(other);
        boolean hadBid = bids.removeIf(bid -> bid.to() == other);
        if (hadBid || account.given() != 0 || account.taken() != 0) {
            accounts.put(other, Account.empty(account.releases() + 1));
        }
    }

    /** Books what has been given in answer to this site's bids, and frees their room. */
    void take() {
        for (Bid bid : List.copyOf(bids)) {
            SiteRecord giver = board.get(bid.to());
            if (giver.hasAnswered(before, bid)) {
                Account account = account(giver.id());
                accounts.put(
                        giver.id(),
                        new Account(
                                account.releases(),
                                account.given(),
                                giver.account(before.id()).given(),
                                account.answered()));
                bids.remove(bid);
            }
        }
    }

    /** Answers every bid once. */
    void give() {
        SiteRecord own = draft(0);
        Map<Long, Long> numbers = new TreeMap<>();
        List<Giving.Offer> offers = new ArrayList<>();
        for (SiteRecord bidder : board.sites()) {
            for (Bid bid : bidder.bids()) {
                if (bid.to() == own.id() && !own.hasAnswered(bidder, bid)) {
                    numbers.put(bidder.id(), bid.number());
                    if (bid.state() != Bid.State.WITHDRAWN) {
                        offers.add(new Giving.Offer(
                                bidder.id(),
                                bid.rungs(),
                                bid.cover(),
                                rules.mostTicks(own.lastPrice(), bidder.nextPrice())));
                    }
                }
            }
        }
        Map<Long, Long> given = offers.isEmpty()
                ? Map.of()
                : Giving.answer(cost, position(), inFlight(own).room(own), offers);
        numbers.forEach((bidder, number) -> {
            Account account = account(bidder);
            accounts.put(
                    bidder,
                    new Account(
                            account.releases(),
                            account.given() + given.getOrDefault(bidder, 0L),
                            account.taken(),
                            number));
        });
    }

    /**
     * Bids unless it still awaits an answer, and says whether it did.
     *
     * @param isImpatient bids also where the pairing leaves this site out, which ends any stalemate
     */
    boolean bid(boolean isImpatient) {
        if (bids.stream().anyMatch(Bid::isAwaited)) {
            return false;
        }
        SiteRecord own = draft(0);
        InFlight inFlight = inFlight(own);
        long cover = inFlight.cover(own);
        Market market = new Market(
                board, own, partners, giver -> cover > 0 || giver.unplaced() > 0 || inFlight.room(giver) > 0);
        Optional<SiteRecord> dearest = market.dearest();
        if (dearest.isEmpty()) {
            return false;
        }
        boolean seeksSaving = market.isOpen(rules.tolerance());
        ToLongFunction<Market.Deal> size = deal -> Math.min(
                Math.min(
                        deal.ticks(),
                        inFlight.budget() + Math.max(1, deal.giver().unplaced())),
                rules.mostTicks(deal.giver().lastPrice(), own.nextPrice()));
        int held = bids.size();
        List<Market.Deal> deals = market.plan();
        long start = own.position() + bids.stream().mapToLong(Bid::ticks).sum();
        long planned = deals.stream().mapToLong(size).sum();
        double wanted =
                deals.stream().mapToDouble(deal -> (double) deal.ticks()).sum();
        long coverLeft = cover;
        for (Market.Deal deal : deals) {
            long ticks = size.applyAsLong(deal);
            long part = Math.min(coverLeft, (long) Math.ceil((double) cover * (double) deal.ticks() / wanted));
            // Each is priced as if all the others were filled first, so the cost falls in whatever order they are.
            coverLeft -= offer(
                    deal.giver(), Ladder.of(cost, start + planned - ticks, deal.giver(), seeksSaving, ticks), part);
        }
        if (bids.size() == held && (isImpatient || market.waitsForMe())) {
            long ticks = size.applyAsLong(new Market.Deal(dearest.get(), Long.MAX_VALUE));
            offer(dearest.get(), Ladder.of(cost, start, dearest.get(), seeksSaving, ticks), cover);
        }
        return bids.size() > held;
    }

    /** Makes a bid unless it has no rungs, and returns the cover that it took. */
    private long offer(SiteRecord giver, List<Bid.Rung> rungs, long mostCover) {
        long cover =
                Math.min(mostCover, rungs.stream().mapToLong(Bid.Rung::ticks).sum());
        if (!rungs.isEmpty()) {
            bids.add(new Bid(before.version() + 1, giver.id(), Bid.State.AWAITED, cover, rungs));
        }
        return cover;
    }

    /** Brings the claim on the mesh's budget for amounts in flight up to date. */
    void claim() {
        SiteRecord own = draft(0);
        claim = inFlight(own).claim(own);
    }

    private InFlight inFlight(SiteRecord own) {
        return new InFlight(board.with(List.of(own)), rules.maxInFlight());
    }

    boolean differs() {
        return !accounts.equals(before.accounts()) || !bids.equals(before.bids()) || claim != before.claim();
    }

    SiteRecord draft(int stamp) {
        return new SiteRecord(
                before.id(),
                before.name(),
                before.version() + 1,
                stamp,
                demand,
                claim,
                quote(),
                new TreeMap<>(accounts),
                List.copyOf(bids));
    }

    private Quote quote() {
        return quotes.computeIfAbsent(position(), at -> cost.quote(at, Market.spread(partners, cost.quote(at, 0))));
    }

    private long position() {
        return demand
                + accounts.values().stream()
                        .mapToLong(account -> account.taken() - account.given())
                        .sum();
    }

    private Account account(long other) {
        return accounts.getOrDefault(other, Account.NONE);
    }
}
