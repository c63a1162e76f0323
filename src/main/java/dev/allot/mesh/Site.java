package dev.allot.mesh;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.Gossip;
import dev.allot.mesh.board.Quote;
import dev.allot.mesh.board.SiteRecord;
import dev.allot.mesh.board.Wire;
import dev.allot.mesh.trade.SiteCost;
import dev.allot.mesh.trade.Tick;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One site's part of the protocol, as a state machine with no threads, clocks or sockets. Tell it what has happened,
 * call {@link #step}, and do what that returns.
 *
 * <p><b>Threads.</b> One at a time.
 *
 * <p><b>Failures.</b> A job that cannot be used throws {@link InvalidInputException} and changes nothing. If a step
 * throws, or its state cannot be stored, drop this object and make a new one from what is stored.
 */
public final class Site {
    public static final int MOST_SITES = Board.MOST_SITES;

    /** A site that must raise its output in a release waits this much longer, so that the other lowers its own first. */
    private static final int RELEASE_GRACE_BEATS = 2;

    private final String name;
    private final MeshRules rules;
    private final Tick tick;
    private final RandomGenerator random;
    private final int stamp;
    private final Pulses pulses = new Pulses();
    private final List<MeshNotice> events = new ArrayList<>();
    private final Troubles troubles = new Troubles(pulses, events::add);
    private final Map<String, Link> links = new TreeMap<>();

    /** The sites that were reachable at the last step. */
    private Set<Long> reachable = Set.of();

    private long self;
    private Board board;

    /** The board of the last step. */
    private Board shown;

    private SiteCost cost;
    private long demand;
    private boolean isJobNew = true;
    private boolean isBeatDue;
    private long writtenAt;

    /** The beat at which the awaited bids were made. */
    private long bidAt;

    /**
     * @param state the last {@link Step#state} that was stored, or null for a new site
     * @param job the one that was stored with it
     * @param random makes ids, so it must differ between sites and between starts
     */
    public Site(String name, MeshRules rules, byte @Nullable [] state, SiteJob job, RandomGenerator random) {
        checkName(name);
        this.name = name;
        this.rules = rules;
        this.random = random;
        tick = new Tick(rules.tick());
        stamp = random.nextInt();
        demand = demandOf(job);
        cost = new SiteCost(job.agents(), tick);
        board = Board.EMPTY;
        if (state == null) {
            startAfresh();
        } else {
            restore(state);
        }
        shown = board;
    }

    /** Throws unless a site may have this name. */
    public static void checkName(String name) {
        if (!SiteRecord.NAME.matcher(name).matches()) {
            throw InvalidInputException.wrong(
                    "/name",
                    "the name is " + quote(name)
                            + "; use up to 64 letters, digits, dots, hyphens and underscores, starting with a letter or digit");
        }
    }

    private void restore(byte[] state) {
        Gossip stored;
        try {
            stored = Wire.readStored(state);
        } catch (Wire.Unreadable e) {
            throw InvalidInputException.wrong("", "the stored state cannot be read: " + e.getMessage());
        }
        if (stored.tick() != rules.tick() && stored.records().size() > 1) {
            throw InvalidInputException.wrong(
                    "/tick",
                    "tick is " + show(rules.tick()) + ", but this site has traded in ticks of " + show(stored.tick())
                            + "; set it back");
        }
        board = Board.EMPTY.without(stored.removed()).with(stored.records());
        self = stored.from();
    }

    private void startAfresh() {
        self = random.nextLong();
        board = board.with(List.of(
                new SiteRecord(self, name, 1, stamp, demand, 0, cost.quote(demand, 0), new TreeMap<>(), List.of())));
        isJobNew = true;
    }

    private long demandOf(SiteJob job) {
        if (Math.abs(job.total()) > tick.amount(Quote.MOST_TICKS)) {
            throw InvalidInputException.wrong(
                    "/total",
                    "total is " + show(job.total()) + ", and ticks of " + show(tick.size()) + " count up to "
                            + Text.roughly(tick.amount(Quote.MOST_TICKS))
                            + "; use larger units, or a larger allot.site.tick");
        }
        return tick.nearest(job.total());
    }

    /** Keeps the position but for the change in demand, and withdraws open bids. */
    public void change(SiteJob job) {
        long newDemand = demandOf(job);
        SiteCost newCost = new SiteCost(job.agents(), tick);
        SiteRecord own = board.get(self);
        newCost.quote(own.position() - own.demand() + newDemand, 0); // Refuses costs that cannot be computed.
        demand = newDemand;
        cost = newCost;
        isJobNew = true;
    }

    /** Sets whom it sends to, by any labels that the transport likes. */
    public void link(Collection<String> labels) {
        links.keySet().retainAll(labels);
        labels.forEach(label -> links.computeIfAbsent(label, fresh -> new Link()));
    }

    /** Takes any bytes; those that it cannot use are dropped and reported. The sender need not be a link. */
    public void receive(String link, byte[] message) {
        try {
            Gossip gossip = Wire.read(message);
            if (gossip.tick() == rules.tick()) {
                Optional.ofNullable(links.get(link)).ifPresent(known -> known.hear(gossip));
                merge(link, gossip);
            } else {
                drop(
                        link,
                        "its tick is " + show(gossip.tick()) + " and this site's " + show(rules.tick())
                                + ". Give all sites the same");
            }
        } catch (Wire.Unreadable e) {
            drop(link, String.valueOf(e.getMessage()));
        }
    }

    /** Reports a message that the transport has refused. */
    public void drop(String link, String reason) {
        troubles.drop(link, reason);
    }

    private void merge(String link, Gossip gossip) {
        board = board.without(gossip.removed());
        if (board.removed().contains(self)) {
            events.add(MeshNotice.Code.REMOVED.of(
                    "This site was removed from the mesh, and starts afresh from its own demand.", name));
            startAfresh();
        }
        troubles.forgetOld(board);
        SiteRecord own = board.get(self);
        Optional<Board.Conflict> conflict = gossip.knowsOtherwise(own)
                ? Optional.of(new Board.Conflict(Board.Conflict.Kind.OTHER_HISTORY, self, name))
                : board.conflictWith(gossip.records());
        if (conflict.isPresent()) {
            // A name belongs to the site that is in the mesh already.
            boolean isNewcomer =
                    conflict.get().name().equals(name) && board.sites().size() == 1;
            if (conflict.get().id() == self || isNewcomer) {
                troubles.stayOut(conflict.get());
            } else {
                troubles.drop(link, conflict.get());
            }
        } else if (!troubles.isOut() && gossip.completes(board)) {
            board = board.with(gossip.records());
            pulses.hear(gossip, board);
        }
    }

    /** The slow timer, to be called about once a second. Five beats of silence make a site unreachable. */
    public void beat() {
        pulses.beat();
        troubles.forgetOld(board);
        isBeatDue = true;
    }

    /** The outcome of {@link #remove}. */
    public enum Removal {
        DONE,
        UNKNOWN,
        REACHABLE
    }

    /** Takes an operator's word that an unreachable site is gone for good. All dealings with it are undone. */
    public Removal remove(String other) {
        Optional<Long> id = board.named(other).map(SiteRecord::id);
        // While it stays out, this site cannot tell who is there.
        if (id.isPresent() && (isReachable(id.get()) || troubles.isOut())) {
            return Removal.REACHABLE;
        }
        board = board.without(id.stream().toList());
        return id.isPresent() ? Removal.DONE : Removal.UNKNOWN;
    }

    private boolean isReachable(long id) {
        return id == self || pulses.isReachable(id);
    }

    private boolean isLost(long id) {
        return !isReachable(id) && pulses.now() > Pulses.PATIENCE && !troubles.isOut();
    }

    /** Acts on all that it has been told since the last step. */
    public Step step() {
        SiteRecord before = board.get(self);
        boolean isChanged = trade(before);
        SiteRecord own = board.get(self);
        boolean areNew = isJobNew || own.position() != before.position();
        boolean mustStore = isChanged
                || !board.records().keySet().equals(shown.records().keySet())
                || board.removed().size() > shown.removed().size();
        noteComingsAndGoings();
        Step step = new Step(
                mustStore ? Wire.write(gossip(List.of(), List.copyOf(board.sites()))) : null,
                areNew ? setPoints(own) : null,
                messages(),
                List.copyOf(events));
        events.clear();
        shown = board;
        isJobNew = false;
        isBeatDue = false;
        return step;
    }

    /** Whether it has written a new record. */
    private boolean trade(SiteRecord before) {

        Books books = new Books(board, before, demand, cost, rules, this::isReachable);
        if (isJobNew) {
            books.withdrawBids();
        }
        if (!troubles.isOut()) {
            books.take();
            releaseSilentSites(books);
            books.stopWaiting(bid -> isLost(bid.to()) || pulses.now() - bidAt > Pulses.PATIENCE);
            books.give();
            if (books.bid(isBeatDue)) {
                bidAt = pulses.now();
            }
            books.claim();
        }
        if (!isJobNew && !books.differs()) {
            return false;
        }
        board = board.with(List.of(books.draft(stamp)));
        writtenAt = pulses.now();
        return true;
    }

    private void releaseSilentSites(Books books) {
        Duration limit = rules.releaseAfter();
        if (limit == null) {
            return;
        }
        long beats = Math.max(Pulses.PATIENCE, limit.toSeconds());
        for (long other : board.records().keySet()) {
            if (other != self && pulses.silence(other) - (books.serves(other) ? 0 : RELEASE_GRACE_BEATS) > beats) {
                books.release(other);
            }
        }
    }

    private SetPoints setPoints(SiteRecord own) {
        Quote quote = own.quote();
        return new SetPoints(
                tick.amount(own.demand()),
                tick.amount(quote.share()),
                tick.amount(own.unplaced()),
                quote.cost(),
                Double.isNaN(quote.price()) ? null : quote.price(),
                cost.setPoints(quote.share()));
    }

    private void noteComingsAndGoings() {
        Set<Long> now = new HashSet<>();
        SiteRecord own = board.get(self);
        for (SiteRecord site : board.sites()) {
            if (shown.versionOf(self) > 0
                    && own.account(site.id()).releases()
                            > shown.get(self).account(site.id()).releases()) {
                events.add(Obstacles.released(site.name()));
            }
            if (site.id() != self && isReachable(site.id())) {
                now.add(site.id());
            }
            if (site.id() != self && shown.versionOf(site.id()) == 0) {
                events.add(MeshNotice.Code.JOINED.of("The site " + quote(site.name()) + " has joined.", site.name()));
            } else if (now.contains(site.id()) != reachable.contains(site.id())) {
                events.add(
                        now.contains(site.id())
                                ? MeshNotice.Code.REACHABLE.of(
                                        "The site " + quote(site.name()) + " is reachable.", site.name())
                                : Obstacles.unreachable(site.name()));
            }
        }
        shown.sites().stream()
                .filter(site -> board.versionOf(site.id()) == 0 && !site.name().equals(name))
                .forEach(site -> events.add(
                        MeshNotice.Code.REMOVED.of("The site " + quote(site.name()) + " was removed.", site.name())));
        reachable = now;
    }

    private List<Step.Message> messages() {
        List<Step.Message> messages = new ArrayList<>();
        List<Gossip.Entry> summary = new ArrayList<>();
        Map<List<Long>, byte[]> written = new HashMap<>();
        links.forEach((label, link) -> {
            if (isBeatDue || (!troubles.isOut() && link.hasNews(board, self))) {
                if (summary.isEmpty()) {
                    board.sites().forEach(site -> summary.add(entryOf(site)));
                }
                // A site that stays out only shows what it has, so that it is told when it may come in.
                List<SiteRecord> records = troubles.isOut() ? List.of() : link.tell(board);
                messages.add(new Step.Message(
                        label,
                        written.computeIfAbsent(
                                records.stream().map(SiteRecord::id).toList(),
                                ids -> Wire.write(gossip(summary, records)))));
            }
        });
        return messages;
    }

    private Gossip.Entry entryOf(SiteRecord site) {
        return site.id() != self
                ? pulses.entryOf(site)
                : new Gossip.Entry(
                        self,
                        site.version(),
                        stamp,
                        (int) (pulses.now() - writtenAt),
                        troubles.isOut() ? Gossip.Contact.NONE : Gossip.Contact.DIRECT);
    }

    private Gossip gossip(List<Gossip.Entry> summary, List<SiteRecord> records) {
        return new Gossip(self, rules.tick(), summary, List.copyOf(board.removed()), records);
    }

    /** As of the last step. */
    public MeshView view() {
        List<MeshNotice> notices = new ArrayList<>(troubles.notices());
        if (shown.sites().size() > 1 && shown.records().keySet().stream().allMatch(id -> id == self || isLost(id))) {
            notices.add(0, Obstacles.cutOff(name, rules));
        }
        return MeshView.of(shown, this::isReachable, rules, troubles.isOut(), notices);
    }

    /** What this site has given and not yet seen taken, as of the last step. */
    public double inFlight() {
        return shown.versionOf(self) == 0 ? 0 : tick.amount(shown.outgoing(shown.get(self)));
    }

    /** How many messages it has dropped since it was made. */
    public long dropped() {
        return troubles.dropped();
    }
}
