package dev.berth.server.proxy.client;

import dev.berth.server.ground.connection.WatchedEndPoint;
import java.net.SocketAddress;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.Map;
import org.eclipse.jetty.io.ClientConnector;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.util.NanoTime;

/** Connects for Jetty's HTTP/2 client, and waits out a full {@link Backlog}. */
final class PatientConnector extends ClientConnector {
    @Override
    protected EndPoint newEndPoint(SelectableChannel channel, ManagedSelector selector, SelectionKey key) {
        return new WatchedEndPoint((SocketChannel) channel, selector, key, getScheduler());
    }

    @Override
    protected void connectFailed(
            SelectableChannel channel, SocketAddress address, Throwable failure, Map<String, Object> context) {
        Backlog backlog = (Backlog) context.computeIfAbsent(
                Backlog.class.getName(), key -> new Backlog(getScheduler(), NanoTime.now(), getConnectTimeout()));
        backlog.retryOrFail(
                address,
                failure,
                () -> connect(address, context),
                cause -> super.connectFailed(channel, address, cause, context));
    }
}
