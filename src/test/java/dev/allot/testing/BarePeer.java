package dev.allot.testing;

import static org.awaitility.Awaitility.await;

import dev.allot.site.channel.Endpoints;
import dev.allot.site.channel.MeshChannel;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** A mesh's channel with no site behind it. */
public final class BarePeer implements MeshChannel.Listener, AutoCloseable {
    public final BlockingQueue<byte[]> heard = new LinkedBlockingQueue<>();
    public final BlockingQueue<String> refusals = new LinkedBlockingQueue<>();
    public final MeshChannel channel;

    public BarePeer(String name, String bind, List<String> peers, String secret) throws Exception {
        this(name, bind, null, peers, secret);
    }

    public BarePeer(String name, String bind, String advertise, List<String> peers, String secret) throws Exception {
        channel = new MeshChannel(
                name,
                new Endpoints(
                        Endpoints.parse("bind", bind),
                        advertise == null ? null : Endpoints.parse("advertise", advertise),
                        peers.stream()
                                .map(peer -> Endpoints.parse("peers", peer))
                                .toList()),
                secret,
                this);
    }

    public Consumer<byte[]> awaitLink(String name) {
        return await().atMost(Duration.ofSeconds(60))
                .until(() -> channel.members().get(name), Objects::nonNull);
    }

    @Override
    public void received(String from, byte[] message) {
        heard.add(message);
    }

    @Override
    public void refused(String from, String reason) {
        refusals.add(reason);
    }

    @Override
    public void sent(int bytes) {}

    @Override
    public void membersChanged() {}

    @Override
    public void close() {
        channel.close();
    }
}
