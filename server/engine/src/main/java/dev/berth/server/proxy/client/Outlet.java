package dev.berth.server.proxy.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.server.Server;
import org.jspecify.annotations.Nullable;

/** This end of connections to back ends: the address that they come from, and the certificates that they go by. */
public final class Outlet {
    /** To each back end. */
    final int mostConnections = Integer.getInteger("berth.backendConnections", 16_384);

    final Server server;
    final @Nullable InetSocketAddress from;
    final @Nullable BackendTls tls;
    private final Map<String, Integer> connections = new ConcurrentHashMap<>();

    Outlet(Server server, @Nullable InetSocketAddress from, @Nullable BackendTls tls) {
        this.server = server;
        this.from = from;
        this.tls = tls;
    }

    /** A back end that has all the connections it may have is busy, not down. */
    public static final class Full extends IOException {
        private static final long serialVersionUID = 1L;

        Full(int connections) {
            super("it has " + connections + " connections already");
        }
    }

    /** One connection's place among those to its back end. It outlives the request that it was opened for. */
    final class Seat implements Connection.Listener {
        final boolean granted;
        private final String address;
        private final AtomicBoolean left = new AtomicBoolean();

        /** It must be left even if it is not granted. */
        Seat(String address) {
            this.address = address;
            this.granted = connections.merge(address, 1, Integer::sum) <= mostConnections;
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
