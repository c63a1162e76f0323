package dev.allot.site.channel;

import io.netty.channel.EventLoop;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Keeps dialling every known address that has no connection. It runs on the event loop. */
final class Dialler implements AutoCloseable {
    private static final long SHORTEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(250);
    private static final long LONGEST_PAUSE = TimeUnit.SECONDS.toNanos(2);

    /** A learned address is kept through a long cut, since the listed peers may be gone by its end. */
    private static final long MEMORY = TimeUnit.DAYS.toNanos(1);

    private static final int MOST_LOOKUPS = 8;

    /** A host and port, which may stand for several addresses. */
    private static final class Target {
        boolean isListed;
        long learnedAt;
        long dueAt = System.nanoTime();
        long pause = SHORTEST_PAUSE;
        boolean isLookingUp;

        /** The process that announced it, if it was learned. */
        @Nullable
        Long instance;
    }

    private final EventLoop loop;
    private final LongPredicate isConnected;
    private final Consumer<InetSocketAddress> connect;
    private final Map<InetSocketAddress, Target> targets = new LinkedHashMap<>();
    private final Set<InetSocketAddress> open = new HashSet<>();

    /** Who answered at an address. It is not dialled while another connection reaches that process. */
    private final Map<InetSocketAddress, Long> answered = new HashMap<>();

    private final Map<String, String> failures = new ConcurrentSkipListMap<>();

    /** Name lookups block, so they have threads of their own. */
    private final ThreadPoolExecutor lookups = new ThreadPoolExecutor(
            MOST_LOOKUPS,
            MOST_LOOKUPS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            new DefaultThreadFactory("mesh-lookup", true));

    Dialler(
            EventLoop loop,
            List<InetSocketAddress> listed,
            LongPredicate isConnected,
            Consumer<InetSocketAddress> connect) {
        this.loop = loop;
        this.isConnected = isConnected;
        this.connect = connect;
        lookups.allowCoreThreadTimeOut(true);
        listed.forEach(address -> targets.computeIfAbsent(address, fresh -> new Target()).isListed = true);
    }

    void learn(Peer peer) {
        InetSocketAddress address = peer.address();
        if (address != null) {
            Target target = targets.computeIfAbsent(address, fresh -> new Target());
            target.instance = peer.instance();
            target.learnedAt = System.nanoTime();
        }
        if (targets.size() > 2 * MeshChannel.MOST_PEERS) {
            targets.entrySet().stream()
                    .filter(entry -> !entry.getValue().isListed)
                    .min(Comparator.comparingLong(entry -> entry.getValue().learnedAt))
                    .ifPresent(oldest -> targets.remove(oldest.getKey()));
        }
    }

    /** Dials what is due. */
    void run() {
        long now = System.nanoTime();
        answered.values().removeIf(instance -> !isConnected.test(instance));
        targets.values().removeIf(target -> !target.isListed && now - target.learnedAt > MEMORY);
        targets.forEach((address, target) -> {
            // A listed name is looked up again and again, as it may gain addresses.
            if (!target.isListed && target.instance != null && isConnected.test(target.instance)) {
                target.learnedAt = now;
                target.pause = SHORTEST_PAUSE;
            } else if (now - target.dueAt >= 0 && !target.isLookingUp) {
                target.dueAt = now + ThreadLocalRandom.current().nextLong(target.pause / 2, target.pause);
                target.pause = Math.min(2 * target.pause, LONGEST_PAUSE);
                lookUp(address, target);
            }
        });
    }

    private void lookUp(InetSocketAddress address, Target target) {
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(address.getHostString());
        if (literal != null) {
            dial(new InetSocketAddress(literal, address.getPort()));
            return;
        }
        target.isLookingUp = true;
        var unused = CompletableFuture.supplyAsync(() -> addressesOf(address.getHostString()), lookups)
                .thenAcceptAsync(
                        found -> {
                            target.isLookingUp = false;
                            found.forEach(one -> dial(new InetSocketAddress(one, address.getPort())));
                        },
                        loop);
    }

    private List<InetAddress> addressesOf(String host) {
        try {
            List<InetAddress> found = List.of(InetAddress.getAllByName(host));
            failures.remove(host);
            return found;
        } catch (UnknownHostException e) {
            note(host, "the name is unknown");
            return List.of();
        }
    }

    private void dial(InetSocketAddress address) {
        if (!answered.containsKey(address) && open.add(address)) {
            connect.accept(address);
        }
    }

    void answered(InetSocketAddress address, long instance) {
        answered.put(address, instance);
        failures.remove(NetUtil.toSocketAddressString(address));
    }

    /** {@code failure} is null if the connection had worked. */
    void ended(InetSocketAddress address, @Nullable String failure) {
        open.remove(address);
        if (failure != null) {
            note(NetUtil.toSocketAddressString(address), failure);
        }
    }

    private void note(String address, String failure) {
        if (failures.size() >= MeshChannel.MOST_PEERS) {
            failures.clear();
        }
        failures.put(address, failure);
    }

    /** Why the last dial of each address failed. Any thread may ask. */
    Map<String, String> failures() {
        return Collections.unmodifiableMap(failures);
    }

    @Override
    public void close() {
        lookups.shutdownNow();
    }
}
