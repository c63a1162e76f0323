package dev.allot.site.channel;

import dev.allot.mesh.Site;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Connects to every site that it can reach, and carries bytes to each at best effort. No site has a special role. All
 * its state belongs to one thread that never blocks, so no peer can hold up another.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Connections report their own ends.
public final class MeshChannel implements AutoCloseable {
    /** Room for a full mesh, and for its sites restarting. */
    static final int MOST_PEERS = 2 * Site.MOST_SITES;

    /** Accepted connections that have not yet authenticated. */
    public static final int MOST_STRANGERS = 64;

    private static final int CONNECT_MILLIS = 2000;
    private static final int CHORE_MILLIS = 100;

    /** Called on the channel's thread, so it must not block. */
    public interface Listener {
        void received(String from, byte[] message);

        void refused(String from, String reason);

        void sent(int bytes);

        void membersChanged();
    }

    private final String name;
    private final long instance = new SecureRandom().nextLong();
    private final Endpoints endpoints;
    private final boolean isBoundToAll;
    private final MeshTls tls;
    private final Listener listener;
    private final EventLoopGroup thread =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("mesh", true), NioIoHandler.newFactory());
    private final Dialler dialler;
    private final Connection.Owner events = new Events();

    /** Both oldest first. */
    private final Set<Connection> strangers = new LinkedHashSet<>();

    private final Map<Connection, Peer> working = new LinkedHashMap<>();
    private final Set<Long> connected = new HashSet<>(Set.of(instance));
    private boolean hasNewPeers;
    private volatile Map<String, Consumer<byte[]>> members = Map.of();

    /** Opens the port, and keeps looking for the other sites. */
    public MeshChannel(String name, Endpoints endpoints, String secret, Listener listener) throws Exception {
        this.name = name;
        this.endpoints = endpoints;
        this.listener = listener;
        EventLoop loop = thread.next();
        dialler = new Dialler(loop, endpoints.peers(), connected::contains, this::dial);
        try {
            tls = new MeshTls(secret);
            InetAddress address = Endpoints.resolve(endpoints.bind());
            isBoundToAll = address.isAnyLocalAddress();
            new ServerBootstrap()
                    .group(thread)
                    .channel(NioServerSocketChannel.class)
                    .childHandler(onOpen(socket -> admit(new Connection(socket, null, tls, events, listener))))
                    .bind(address, endpoints.bind().getPort())
                    .sync();
        } catch (Exception e) {
            close();
            throw e;
        }
        loop.scheduleWithFixedDelay(this::doChores, 0, CHORE_MILLIS, TimeUnit.MILLISECONDS);
    }

    private static ChannelInitializer<Channel> onOpen(Consumer<Channel> setUp) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel socket) {
                setUp.accept(socket);
            }
        };
    }

    private void dial(InetSocketAddress address) {
        AtomicReference<Connection> opened = new AtomicReference<>();
        new Bootstrap()
                .group(thread)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .handler(onOpen(socket -> opened.set(new Connection(socket, address, tls, events, listener))))
                .connect(address)
                .addListener(attempt -> {
                    Connection connection = opened.get();
                    if (connection == null) {
                        dialler.ended(address, "no socket could be opened");
                    } else if (!attempt.isSuccess()) {
                        connection.fail("no connection could be made");
                    }
                });
    }

    /** When there are too many, the host with the most loses its oldest. So a flood cannot lock another host out. */
    private void admit(Connection stranger) {
        strangers.add(stranger);
        if (strangers.size() > MOST_STRANGERS) {
            Map<InetAddress, List<Connection>> byHost = strangers.stream()
                    .collect(Collectors.groupingBy(
                            one -> one.remote.getAddress(), LinkedHashMap::new, Collectors.toList()));
            Connection oldest = Collections.max(byHost.values(), Comparator.comparingInt(List::size))
                    .get(0);
            strangers.remove(oldest);
            oldest.close();
        }
    }

    private void doChores() {
        dialler.run();
        if (hasNewPeers) {
            hasNewPeers = false;
            working.keySet().forEach(this::introduce);
        }
    }

    private void introduce(Connection connection) {
        Stream<InetAddress> local = Stream.concat(Stream.of(connection), working.keySet().stream())
                .flatMap(one -> Stream.ofNullable(one.localAddress()));
        Peer self = new Peer(name, instance, endpoints.announcement(local, isBoundToAll));
        connection.send(
                Connection.Kind.PEERS,
                Peer.write(
                        Stream.concat(Stream.of(self), working.values().stream().distinct())
                                .toList()));
    }

    private final class Events implements Connection.Owner {
        @Override
        public void authenticated(Connection connection) {
            introduce(connection);
        }

        @Override
        public void introduced(Connection connection, Peer peer, List<Peer> others) {
            strangers.remove(connection);
            if (connection.isDialled) {
                dialler.answered(connection.remote, peer.instance());
            }
            boolean isNew = !working.containsKey(connection);
            if (peer.instance() == instance) {
                // It has dialled itself. The dialling end closes, once it knows.
                if (connection.isDialled) {
                    connection.close();
                }
                return;
            }
            if (isNew && working.size() >= 2 * MOST_PEERS) {
                connection.close();
                return;
            }
            boolean isNear = connection.remote.getAddress().isLoopbackAddress();
            Stream.concat(Stream.of(peer), others.stream())
                    .filter(one -> isNear || !one.isLocal())
                    .forEach(dialler::learn);
            if (isNew) {
                // Both may have dialled. Only one side chooses, or each could close the one that the other keeps.
                List<Connection> older = working.keySet().stream()
                        .filter(one -> instance < peer.instance() && isTo(one, peer))
                        .toList();
                working.put(connection, peer);
                older.forEach(Connection::close);
                hasNewPeers = true;
                publishMembers();
            }
        }

        private boolean isTo(Connection connection, Peer peer) {
            return Objects.requireNonNull(connection.peer()).instance() == peer.instance();
        }

        @Override
        public void closed(Connection connection) {
            strangers.remove(connection);
            if (connection.isDialled) {
                dialler.ended(connection.remote, connection.peer() == null ? connection.failure() : null);
            }
            if (working.remove(connection) != null) {
                publishMembers();
            }
        }
    }

    /** Sends on the newest connection to each process, as an older one may be dead without knowing it. */
    private void publishMembers() {
        Map<Long, Connection> newest = new HashMap<>();
        working.forEach((connection, peer) -> newest.put(peer.instance(), connection));
        Map<String, Consumer<byte[]>> senders = new HashMap<>();
        working.forEach((connection, peer) -> {
            if (connection.equals(newest.get(peer.instance()))) {
                senders.merge(peer.name(), bytes -> connection.send(Connection.Kind.BOARD, bytes), Consumer::andThen);
            }
        });
        connected.removeIf(other -> other != instance);
        connected.addAll(newest.keySet());
        members = Map.copyOf(senders);
        listener.membersChanged();
    }

    /** The connected sites by name, with a way to send to each. Sending never blocks, and replaces what still waits. */
    public Map<String, Consumer<byte[]>> members() {
        return members;
    }

    /** Why the last dial of each address failed. */
    public Map<String, String> failures() {
        return dialler.failures();
    }

    @Override
    public void close() {
        thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
        dialler.close();
    }
}
