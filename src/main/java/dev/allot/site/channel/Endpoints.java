package dev.allot.site.channel;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.InvalidInputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a site listens, and whom it looks for. Hosts are resolved when they are used, as a peer's may come and go.
 *
 * @param advertised where others reach it, if not at {@code bind}
 */
public record Endpoints(InetSocketAddress bind, @Nullable InetSocketAddress advertised, List<InetSocketAddress> peers) {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]*)):(\\d{1,5})");

    /** No host is loopback. */
    public static InetSocketAddress parse(String setting, String text) {
        Matcher parts = HOST_AND_PORT.matcher(text.strip());
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        if (port < 1 || port > 0xffff) {
            throw InvalidInputException.wrong(
                    "/" + setting, setting + " has " + quote(text) + "; write host:port, as in 127.0.0.1:7800");
        }
        String host = Objects.requireNonNullElseGet(parts.group(1), () -> parts.group(2));
        return InetSocketAddress.createUnresolved(host.isEmpty() ? "127.0.0.1" : host, port);
    }

    public static InetAddress resolve(InetSocketAddress address) throws UnknownHostException {
        return InetAddress.getByName(address.getHostString());
    }

    /**
     * The address that a site announces on a connection, or null if it knows none that others could use.
     *
     * @param local the local addresses of its working connections, this one's first
     */
    @Nullable
    InetSocketAddress announcement(Stream<InetAddress> local, boolean isBoundToAll) {
        if (advertised != null || !isBoundToAll) {
            return Objects.requireNonNullElse(advertised, bind);
        }
        return local.filter(address -> !address.isLoopbackAddress())
                .findFirst()
                .map(address -> InetSocketAddress.createUnresolved(address.getHostAddress(), bind.getPort()))
                .orElse(null);
    }
}
