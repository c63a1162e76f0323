package dev.allot.site.channel;

import dev.allot.mesh.board.SiteRecord;
import io.netty.util.NetUtil;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A site's process, as it introduces itself and as others pass it on.
 *
 * @param instance random for each start, which tells two connections to one process from two processes of one name
 * @param address where it can be dialled, unresolved; null if it knows none
 */
record Peer(String name, long instance, @Nullable InetSocketAddress address) {
    static byte[] write(List<Peer> peers) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            for (Peer peer : peers) {
                InetSocketAddress at = peer.address;
                out.writeUTF(peer.name);
                out.writeLong(peer.instance);
                out.writeUTF(at == null ? "" : at.getHostString());
                out.writeShort(at == null ? 0 : at.getPort());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static List<Peer> read(byte[] bytes) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
        List<Peer> peers = new ArrayList<>();
        while (in.available() > 0 && peers.size() <= MeshChannel.MOST_PEERS) {
            String name = in.readUTF();
            long instance = in.readLong();
            String host = in.readUTF();
            int port = in.readUnsignedShort();
            if (!SiteRecord.NAME.matcher(name).matches()) {
                throw new IOException("A site's name is not allowed");
            }
            peers.add(new Peer(name, instance, port == 0 ? null : InetSocketAddress.createUnresolved(host, port)));
        }
        return peers;
    }

    /** Whether its address means something only on its own machine. */
    boolean isLocal() {
        if (address == null) {
            return false;
        }
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(address.getHostString());
        return literal == null ? address.getHostString().equals("localhost") : literal.isLoopbackAddress();
    }
}
