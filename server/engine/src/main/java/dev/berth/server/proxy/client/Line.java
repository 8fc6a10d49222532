package dev.berth.server.proxy.client;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.server.Server;
import org.jspecify.annotations.Nullable;

/**
 * A way to a back end: all that two calls must share to share a connection.
 *
 * @param selector that of the client's connection, so that a request stays on one thread
 * @param tlsName the name that TLS asks for and checks; null for a bare connection
 */
public record Line(
        Outlet outlet,
        ManagedSelector selector,
        @Nullable String socket,
        String host,
        int port,
        @Nullable String tlsName) {
    /** The connection that the factory makes learns from its {@code onOpen} that it may begin. */
    public void dial(Duration patience, Function<EndPoint, Connection> factory, Consumer<Throwable> unreachable) {
        new Dialer(this, patience, factory, unreachable).dial();
    }

    /** Whose threads, timers and buffers the connections use. */
    public Server server() {
        return outlet.server;
    }

    String address() {
        return socket != null ? socket : host + ":" + port;
    }
}
