package dev.allot.mesh;

import dev.allot.mesh.board.Board;
import dev.allot.mesh.board.Gossip;
import dev.allot.mesh.board.SiteRecord;
import java.util.HashMap;
import java.util.Map;

/** Which sites give signs of life. These guide the choice of partners and releases; the balance does not depend on them. */
final class Pulses {
    /** Beats without a sign of life, after which a site is unreachable. */
    static final int PATIENCE = 5;

    private static final long NEVER = -PATIENCE - 1;

    private static final class Pulse {
        final long knownSince;
        long version;
        int beats;
        long heardAt = NEVER;
        long heardDirectlyAt = NEVER;

        Pulse(long knownSince) {
            this.knownSince = knownSince;
        }
    }

    private final Map<Long, Pulse> pulses = new HashMap<>();
    private long now;

    void beat() {
        now++;
    }

    /** Beats since this site started. */
    long now() {
        return now;
    }

    void hear(Gossip gossip, Board board) {
        for (Gossip.Entry entry : gossip.summary()) {
            boolean isSenders = entry.id() == gossip.from();
            boolean isInContact = entry.contact() != Gossip.Contact.NONE;
            if (entry.version() == board.versionOf(entry.id()) && (isInContact || !isSenders)) {
                Pulse pulse = of(entry.id());
                if (entry.version() > pulse.version || entry.beats() - pulse.beats > 0) {
                    // Late news counts too, as links may be up only in turns. But the first word of a lost site is no
                    // news.
                    pulse.heardAt = isInContact || pulse.version > 0 ? now : pulse.heardAt;
                    pulse.version = entry.version();
                    pulse.beats = entry.beats();
                }
                pulse.heardDirectlyAt = isSenders ? now : pulse.heardDirectlyAt;
            }
        }
    }

    boolean isReachable(long id) {
        return now - of(id).heardAt <= PATIENCE;
    }

    /** Beats since the last sign of life, or since this site first knew of the other. */
    long silence(long id) {
        return now - Math.max(of(id).heardAt, of(id).knownSince);
    }

    Gossip.Entry entryOf(SiteRecord site) {
        Pulse pulse = of(site.id());
        Gossip.Contact contact = !isReachable(site.id())
                ? Gossip.Contact.NONE
                : now - pulse.heardDirectlyAt <= PATIENCE ? Gossip.Contact.DIRECT : Gossip.Contact.THROUGH_OTHERS;
        return new Gossip.Entry(
                site.id(), site.version(), site.stamp(), pulse.version == site.version() ? pulse.beats : 0, contact);
    }

    private Pulse of(long id) {
        return pulses.computeIfAbsent(id, unheard -> new Pulse(now));
    }
}
