package dev.berth.server.proxy.client;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.io.Connection;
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

    /** One connection's place among those to its back end. It outlives the request that it was opened for. */
    final class Seat implements Connection.Listener {
        final boolean granted;
        private final String address;
        private final AtomicBoolean left = new AtomicBoolean();

        /** It must be left even if it is not granted. */
        Seat(String address) {
            this.address = address;
            this.granted = connections.merge(address, 1, Integer::sum) <= MOST_CONNECTIONS;
        }

        @Override
        public void onClosed(Connection connection) {
            leave();
        }

        void leave() {
            if (left.compareAndSet(false, true)) {
                connections.computeIfPresent(address, (same, count) -> count > 1 ? count - 1 : null);
            }
        }
    }
}
