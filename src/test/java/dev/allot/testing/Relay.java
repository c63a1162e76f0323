package dev.allot.testing;

import dev.allot.site.channel.Endpoints;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A link on loopback that can be cut. A cut one swallows all bytes and closes nothing, as a firewall does. */
public final class Relay implements AutoCloseable {
    public final ByteArrayOutputStream heardFromDialler = new ByteArrayOutputStream();
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private volatile boolean isCut;
    private volatile boolean isStalled;

    public Relay(String target) throws IOException {
        threads.execute(() -> {
            while (!server.isClosed()) {
                try {
                    join(server.accept(), Endpoints.parse("target", target).getPort());
                } catch (IOException closedOrNotUp) {
                    // The dialler tries again.
                }
            }
        });
    }

    private void join(Socket from, int port) throws IOException {
        try {
            Socket to = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.addAll(List.of(from, to));
            threads.execute(() -> pump(from, to, true));
            threads.execute(() -> pump(to, from, false));
        } catch (IOException e) {
            from.close();
            throw e;
        }
    }

    private void pump(Socket from, Socket to, boolean isFromDialler) {
        boolean hasLostBytes = false;
        try {
            to.setTcpNoDelay(true);
            byte[] bytes = new byte[8192];
            for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
                while (isStalled && !isFromDialler) {
                    Thread.sleep(10);
                }
                hasLostBytes |= isCut;
                if (!hasLostBytes) {
                    to.getOutputStream().write(bytes, 0, count);
                    heardFromDialler.write(bytes, 0, isFromDialler ? count : 0);
                }
            }
            if (!isCut) {
                to.close();
            }
        } catch (IOException | InterruptedException ended) {
            // The sites find out by their own timers.
        }
    }

    public String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    public void setCut(boolean cut) {
        isCut = cut;
    }

    /** Stops reading what is sent to the dialler, which itself is still heard. */
    public void setStalled(boolean stalled) {
        isStalled = stalled;
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
