package dev.allot.site;

import static dev.allot.problem.Text.quote;

import dev.allot.job.JobException;
import dev.allot.job.JobSettings;
import dev.allot.job.database.Transactions;
import dev.allot.mesh.MeshNotice;
import dev.allot.mesh.MeshView;
import dev.allot.mesh.Site;
import dev.allot.mesh.SiteJob;
import dev.allot.problem.InvalidInputException;
import dev.allot.site.channel.Endpoints;
import dev.allot.site.channel.MeshChannel;
import dev.allot.site.store.SiteSnapshot;
import dev.allot.site.store.SiteStore;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** This instance's site. Without a name it opens nothing, and every call says so. */
@Component
public class SiteService implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(SiteService.class);
    private static final int SHORTEST_SOUND_SECRET = 16;
    private static final int FAILED_DIALS_SHOWN = 3;

    private final SiteSettings settings;
    private final JobSettings jobs;
    private final Transactions transactions;
    private final MeterRegistry metrics;
    private final Clock clock;
    private final Set<LongConsumer> watchers = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Parts parts;
    private long trimmedAt = -1;

    private record Parts(SiteStore store, SiteLoop loop, MeshChannel channel) {}

    /** The site's settings cannot be used; the message says why. */
    public static final class Unusable extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unusable(String message, Throwable cause) {
            super(message, cause);
        }
    }

    SiteService(
            SiteSettings settings, JobSettings jobs, Transactions transactions, MeterRegistry metrics, Clock clock) {
        this.settings = settings;
        this.jobs = jobs;
        this.transactions = transactions;
        this.metrics = metrics;
        this.clock = clock;
    }

    @Override
    public void start() {
        if (!settings.isOn()) {
            if (!settings.peers().isEmpty()) {
                LOG.warn("allot.site.peers is set, but without allot.site.name this instance joins no mesh.");
            }
            return;
        }
        try {
            parts = open();
        } catch (InvalidInputException e) {
            throw new Unusable("Under allot.site, " + e.getMessage() + ".", e);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new Unusable(
                    "The site cannot listen on " + quote(settings.bind()) + " (" + e.getMessage()
                            + "); set allot.site.bind to a free port of this machine.",
                    e);
        }
        LOG.info("The site {} listens for the mesh on {}.", quote(settings.name()), settings.bind());
        if (!settings.secret().isEmpty() && settings.secret().length() < SHORTEST_SOUND_SECRET) {
            LOG.warn(
                    "allot.site.secret is short enough to be guessed by anyone who reaches the port. Use {} or more random characters.",
                    SHORTEST_SOUND_SECRET);
        }
    }

    private Parts open() throws Exception {
        Site.checkName(settings.name());
        Endpoints endpoints = settings.endpoints();
        SiteStore store = new SiteStore(
                transactions, settings.name(), jobs.limits().jobStorage().toBytes(), clock);
        SiteLoop loop = new SiteLoop(
                settings, store, metrics, sequence -> watchers.forEach(watcher -> watcher.accept(sequence)));
        loop.load();
        MeshChannel channel = new MeshChannel(settings.name(), endpoints, settings.secret(), loop);
        loop.run(channel, () -> trim(store, loop.shown().latest().sequence()));
        return new Parts(store, loop, channel);
    }

    private void trim(SiteStore store, long latest) {
        Duration retention = jobs.retention();
        if (retention != null || latest != trimmedAt) {
            store.trim(
                    latest, retention == null ? Instant.EPOCH : clock.instant().minus(retention));
            trimmedAt = latest;
        }
    }

    @Override
    public void stop() {
        Parts running = parts;
        if (running != null) {
            try {
                running.loop.stop();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            running.channel.close();
        }
    }

    @Override
    public boolean isRunning() {
        return parts != null;
    }

    /** Before the web server starts and after it stops, so that no request finds the site missing. */
    @Override
    public int getPhase() {
        return WebServerApplicationContext.START_STOP_LIFECYCLE_PHASE - 1;
    }

    private Parts parts() {
        Parts running = parts;
        if (running == null) {
            throw JobException.notFound("This instance is not a site of a mesh; start it with allot.site.name.");
        }
        return running;
    }

    /** Throws unless there is a site. */
    public void requireOn() {
        parts();
    }

    public SiteSnapshot latest() {
        return parts().loop.shown().latest();
    }

    /**
     * The site at one moment.
     *
     * @param inFlight what it has given and not yet seen taken
     */
    public record State(SiteSnapshot latest, MeshView view, double inFlight) {}

    public State state() {
        SiteLoop.Shown shown = parts().loop.shown();
        MeshView view = shown.view();
        List<MeshNotice> notices = new ArrayList<>(view.notices());
        if (view.sites().size() == 1 && !List.of(settings.bind()).containsAll(settings.peers())) {
            notices.add(
                    MeshNotice.Code.ALONE.of(
                            "This site has met no other, so the figures are its own. If others run, check allot.site.peers and the secret."));
        }
        notices.replaceAll(this::withFailedDials);
        return new State(
                shown.latest(),
                new MeshView(
                        view.total(),
                        view.cost(),
                        view.lowerBound(),
                        view.gap(),
                        view.converged(),
                        view.sites(),
                        notices),
                shown.inFlight());
    }

    private MeshNotice withFailedDials(MeshNotice notice) {
        if (notice.code() != MeshNotice.Code.ALONE && notice.code() != MeshNotice.Code.CUT_OFF) {
            return notice;
        }
        String failures = parts().channel.failures().entrySet().stream()
                .limit(FAILED_DIALS_SHOWN)
                .map(failure -> " At " + quote(failure.getKey()) + ", " + failure.getValue() + ".")
                .collect(Collectors.joining());
        return new MeshNotice(notice.code(), notice.text() + failures, notice.sites());
    }

    /** Returns once the job and its first set-points are stored. */
    public SiteSnapshot change(SiteJob job) {
        return parts().loop.change(job);
    }

    public Site.Removal remove(String name) {
        return parts().loop.remove(name);
    }

    /** See {@link SiteStore#history}. */
    public List<SiteSnapshot> history(long from, int most, long bytes, boolean withIds, LongConsumer memory) {
        return parts().store.history(from, most, bytes, withIds, memory);
    }

    /** Tells the watcher the latest sequence at each change and each beat, until what it returns is run. It must not block. */
    public Runnable watch(LongConsumer watcher) {
        watchers.add(watcher);
        return () -> watchers.remove(watcher);
    }
}
