package dev.allot.site.channel;

import dev.allot.mesh.board.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.LengthFieldPrepender;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.channels.ClosedChannelException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/**
 * One connection between two sites, which carries messages both ways whoever opened it. A frame is its length, its
 * kind and its bytes. Only {@link #send} may be called from outside the event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in a closed connection.
final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
    /** A peer has this long to authenticate, and may then be silent for this long. */
    private static final int PATIENCE_SECONDS = 5;

    private static final int PING_SECONDS = 1;
    private static final List<Kind> KINDS = List.of(Kind.values());

    enum Kind {
        /** The sender, and then the sites that it is connected to. */
        PEERS,
        BOARD,
        PING
    }

    /** What a connection tells its channel. */
    interface Owner {
        void authenticated(Connection connection);

        void introduced(Connection connection, Peer peer, List<Peer> others);

        void closed(Connection connection);
    }

    private final Channel socket;
    private final Owner owner;
    private final MeshChannel.Listener listener;
    final InetSocketAddress remote;
    final boolean isDialled;

    /** At most one frame of each kind waits, since a newer one replaces it. So a slow peer costs bounded memory. */
    private final ConcurrentNavigableMap<Kind, byte[]> waiting = new ConcurrentSkipListMap<>();

    private boolean isWriting;
    private @Nullable InetAddress local;
    private @Nullable Peer peer;
    private @Nullable String failure;

    /** {@code dialled} is the address if this site opens the connection, and null if it accepts it. */
    Connection(
            Channel socket,
            @Nullable InetSocketAddress dialled,
            MeshTls tls,
            Owner owner,
            MeshChannel.Listener listener) {
        this.socket = socket;
        this.owner = owner;
        this.listener = listener;
        isDialled = dialled != null;
        remote = dialled != null ? dialled : (InetSocketAddress) socket.remoteAddress();
        socket.pipeline()
                .addLast(
                        new ChannelOutboundHandlerAdapter() {
                            @Override
                            public void write(ChannelHandlerContext context, Object bytes, ChannelPromise promise) {
                                listener.sent(((ByteBuf) bytes).readableBytes());
                                context.write(bytes, promise);
                            }
                        },
                        new IdleStateHandler(PATIENCE_SECONDS, PING_SECONDS, 0),
                        tls.handler(isDialled),
                        new LengthFieldBasedFrameDecoder(
                                Wire.MOST_BYTES + Integer.BYTES + 1, 0, Integer.BYTES, 0, Integer.BYTES),
                        new LengthFieldPrepender(Integer.BYTES),
                        this);
        socket.closeFuture().addListener(closed -> socket.eventLoop().execute(() -> owner.closed(this)));
    }

    /** Null until the other site has said who it is. */
    @Nullable
    Peer peer() {
        return peer;
    }

    /** Why it ended before the other site had said who it is. */
    String failure() {
        return Objects.requireNonNullElse(failure, "it closed the connection before authenticating, as Allot 1.0 does");
    }

    /** Null until it has authenticated. */
    @Nullable
    InetAddress localAddress() {
        return local;
    }

    void send(Kind kind, byte[] bytes) {
        if (waiting.put(kind, bytes) == null) {
            try {
                socket.eventLoop().execute(this::writeNext);
            } catch (RejectedExecutionException stopping) {
                waiting.clear();
            }
        }
    }

    private void writeNext() {
        Map.Entry<Kind, byte[]> frame = isWriting ? null : waiting.pollFirstEntry();
        if (frame != null) {
            isWriting = true;
            socket.writeAndFlush(
                            Unpooled.wrappedBuffer(new byte[] {(byte) KINDS.indexOf(frame.getKey())}, frame.getValue()))
                    .addListener(written -> {
                        isWriting = false;
                        if (written.isSuccess()) {
                            writeNext();
                        } else {
                            close();
                        }
                    });
        }
    }

    void close() {
        socket.close();
    }

    void fail(String reason) {
        failure = Objects.requireNonNullElse(failure, reason);
        close();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        // The idle timer alone would let a stranger stay by sending a byte now and then.
        Future<?> deadline = context.executor()
                .schedule(
                        () -> {
                            if (peer == null) {
                                fail("it did not authenticate within " + PATIENCE_SECONDS + " s");
                            }
                        },
                        PATIENCE_SECONDS,
                        TimeUnit.SECONDS);
        socket.closeFuture().addListener(closed -> deadline.cancel(false));
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
            local = ((InetSocketAddress) socket.localAddress()).getAddress();
            owner.authenticated(this);
        } else if (event instanceof IdleStateEvent idle && idle.state() == IdleState.READER_IDLE) {
            fail("it did not answer");
        } else if (event instanceof IdleStateEvent && peer != null) {
            send(Kind.PING, new byte[0]);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) throws IOException {
        Kind kind = KINDS.get(frame.readUnsignedByte());
        if (kind == Kind.PEERS) {
            List<Peer> peers = Peer.read(ByteBufUtil.getBytes(frame));
            peer = Objects.requireNonNullElse(peer, peers.get(0));
            owner.introduced(this, peer, peers.subList(1, peers.size()));
        } else if (kind == Kind.BOARD && peer != null) {
            listener.received(peer.name(), ByteBufUtil.getBytes(frame));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
        String reason = refusalFor(Objects.requireNonNullElse(error.getCause(), error));
        if (reason != null && failure == null) {
            listener.refused(peer != null ? peer.name() : remote.getAddress().getHostAddress(), reason);
            failure = reason;
        }
        close();
    }

    /** Null for a connection that merely broke. */
    private static @Nullable String refusalFor(Throwable error) {
        if (error instanceof NotSslRecordException) {
            return "it is not of this version's protocol. If it comes from a site on Allot 1.0, upgrade that site";
        } else if (error instanceof SSLHandshakeException) {
            return "it is not signed with this site's secret";
        } else if (error instanceof TooLongFrameException) {
            return "it is larger than " + Wire.MOST_BYTES + " bytes";
        }
        return error instanceof SocketException || error instanceof ClosedChannelException ? null : "it is malformed";
    }
}
