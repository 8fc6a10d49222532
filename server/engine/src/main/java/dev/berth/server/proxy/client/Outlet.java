package dev.berth.server.proxy.client;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.server.Server;
import org.jspecify.annotations.Nullable;

/** This end of connections to back ends: the address that they come from, and the certificates that they go by. */
public final class Outlet {
    static final int MOST_CONNECTIONS = 16_384;

    final Server server;
    final @Nullable InetSocketAddress from;
    final @Nullable BackendTls tls;
    private final Map<String, Integer> connections = new ConcurrentHashMap<>();

    Outlet(Server server, @Nullable InetSocketAddress from, @Nullable BackendTls tls) {
        this.server = server;
        this.from = from;
        this.tls = tls;
    }

    /** Counts a connection in, even if it is one too many. */
    boolean admits(Line line) {
        return connections.merge(line.address(), 1, Integer::sum) <= MOST_CONNECTIONS;
    }

    void dismiss(Line line) {
        connections.computeIfPresent(line.address(), (address, count) -> count > 1 ? count - 1 : null);
    }
}
