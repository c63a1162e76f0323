package dev.allot.site;

import dev.allot.job.JobException;
import dev.allot.job.PatientExecutor;
import dev.allot.mesh.MeshRules;
import dev.allot.mesh.MeshView;
import dev.allot.mesh.Site;
import dev.allot.mesh.SiteJob;
import dev.allot.mesh.Step;
import dev.allot.site.channel.MeshChannel;
import dev.allot.site.store.SiteSnapshot;
import dev.allot.site.store.SiteStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the protocol on one thread: hear, step, store, and only then show and send. */
final class SiteLoop implements MeshChannel.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(SiteService.class);
    private static final Duration BEAT = Duration.ofSeconds(1);
    private static final int MOST_WAITING = 4 * Site.MOST_SITES;

    /** What has been stored, and so may be shown. */
    record Shown(SiteSnapshot latest, MeshView view, double inFlight) {}

    private final SiteSettings settings;
    private final MeshRules rules;
    private final SiteStore store;
    private final MeshMetrics metrics;
    private final LongConsumer onSnapshot;
    private final ScheduledExecutorService thread = new PatientExecutor(1, "site");

    /** The newest message of each site. A message stands alone, so a site that sends many crowds out only its own. */
    private final Map<String, byte[]> inbox = new ConcurrentHashMap<>();

    private final Queue<Map.Entry<String, String>> refusals = new ArrayBlockingQueue<>(MOST_WAITING);
    private final AtomicBoolean isAwake = new AtomicBoolean();

    private volatile Supplier<Map<String, Consumer<byte[]>>> members = Map::of;
    private volatile @Nullable Shown shown;
    private volatile String outage = "The site is starting; try again shortly.";

    /** Null after a failure, until it is made anew from the store. */
    private @Nullable Site site;

    private SiteJob job = SiteJob.NONE;
    private long droppedBefore;

    SiteLoop(SiteSettings settings, SiteStore store, MeterRegistry registry, LongConsumer onSnapshot) {
        this.settings = settings;
        this.store = store;
        this.onSnapshot = onSnapshot;
        rules = settings.rules();
        metrics = new MeshMetrics(registry, () -> Optional.ofNullable(shown).map(Shown::view));
    }

    /** Goes on from the store, and throws if that cannot be done. */
    void load() {
        step(machine());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A turn reports its own failures.
    void run(MeshChannel channel, Runnable chore) {
        members = channel::members;
        thread.scheduleWithFixedDelay(
                () -> {
                    quietly(() -> turn(machine -> {
                        machine.beat();
                        return true;
                    }));
                    quietly(chore);
                },
                0,
                BEAT.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    void stop() throws InterruptedException {
        thread.shutdown();
        thread.awaitTermination(1, TimeUnit.SECONDS);
    }

    Shown shown() {
        Shown now = shown;
        if (now == null) {
            throw unavailable();
        }
        return now;
    }

    private JobException unavailable() {
        return new JobException(JobException.Reason.STORE_UNAVAILABLE, outage, null);
    }

    SiteSnapshot change(SiteJob changed) {
        return await(() -> {
            turn(machine -> {
                machine.change(changed);
                job = changed;
                return true;
            });
            return shown().latest();
        });
    }

    Site.Removal remove(String name) {
        return await(() -> turn(machine -> machine.remove(name)));
    }

    private <T> T await(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, thread).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } catch (RejectedExecutionException stopping) {
            throw new JobException(
                    JobException.Reason.STORE_UNAVAILABLE,
                    "This instance is shutting down; try again shortly.",
                    stopping);
        }
    }

    @Override
    public void received(String from, byte[] message) {
        if (inbox.size() < MOST_WAITING) {
            inbox.put(from, message);
        }
        wake();
    }

    @Override
    public void refused(String from, String reason) {
        // The next step reports it. Waking for it would let strangers keep the site busy.
        refusals.offer(Map.entry(from, reason));
    }

    @Override
    public void sent(int bytes) {
        metrics.bytes.increment(bytes);
    }

    @Override
    public void membersChanged() {
        wake();
    }

    /** All that waits is heard in one turn. */
    private void wake() {
        if (!isAwake.getAndSet(true)) {
            try {
                thread.execute(this::hear);
            } catch (RejectedExecutionException stopping) {
                LOG.trace("A message came after the site had stopped", stopping);
            }
        }
    }

    /** After a failure only the beat tries the database again. */
    private void hear() {
        isAwake.set(false);
        if (site != null) {
            quietly(() -> turn(machine -> true));
        }
    }

    private static void quietly(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.debug("The site will try again at its next beat", e);
        }
    }

    /** An action that throws has changed nothing. */
    private <T> T turn(Function<Site, T> action) {
        Site machine = guarded(this::machine);
        T result = action.apply(machine);
        guarded(() -> step(machine));
        return result;
    }

    /** Any failure is taken as a crash: nothing of the step is shown or sent. */
    private <T> T guarded(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException | OutOfMemoryError e) {
            boolean isExplained = e instanceof JobException || e instanceof SiteStore.Superseded;
            outage = isExplained
                    ? String.valueOf(e.getMessage())
                    : "The site has paused through a fault in the service; its log has the cause.";
            if (shown != null) {
                LOG.warn("The site stops trading for now. {}", outage, isExplained ? null : e);
            }
            site = null;
            shown = null;
            throw unavailable();
        }
    }

    private Site machine() {
        if (site == null) {
            SiteStore.Stored stored = store.load();
            job = stored.job();
            droppedBefore = 0;
            site = new Site(settings.name(), rules, stored.state(), job, new SecureRandom());
        }
        return site;
    }

    private Shown step(Site machine) {
        Map<String, Consumer<byte[]>> links = members.get();
        machine.link(links.keySet().stream().filter(settings::sendsTo).toList());
        for (String from : List.copyOf(inbox.keySet())) {
            machine.receive(from, Objects.requireNonNull(inbox.remove(from)));
        }
        for (int waiting = refusals.size(); waiting > 0; waiting--) {
            Map.Entry<String, String> refusal = refusals.remove();
            machine.drop(refusal.getKey(), refusal.getValue());
        }
        Step step = machine.step();
        MeshView view = machine.view();
        byte[] state = step.state();
        Optional<SiteSnapshot> saved = Optional.empty();
        if (state != null) {
            Timer.Sample writing = Timer.start();
            saved = store.save(state, job, step.setPoints(), view.gap());
            writing.stop(metrics.writes);
        }
        Shown now = new Shown(saved.orElseGet(() -> shown().latest()), view, machine.inFlight());
        shown = now;
        step.messages()
                .forEach(message ->
                        Objects.requireNonNull(links.get(message.link())).accept(message.bytes()));
        metrics.messages.increment(step.messages().size());
        metrics.dropped.increment((double) (machine.dropped() - droppedBefore));
        droppedBefore = machine.dropped();
        step.events().forEach(MeshMetrics::log);
        onSnapshot.accept(now.latest().sequence());
        return now;
    }
}
