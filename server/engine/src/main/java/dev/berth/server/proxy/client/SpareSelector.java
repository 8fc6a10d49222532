package dev.berth.server.proxy.client;

import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SelectorManager;
import org.eclipse.jetty.server.Server;

/** A selector for the connections that no client has asked for. A {@link Dialer} makes all that it serves. */
final class SpareSelector extends SelectorManager {
    SpareSelector(Server server) {
        super(server.getThreadPool(), server.getScheduler(), 1);
    }

    ManagedSelector selector() {
        return chooseSelector();
    }

    @Override
    protected EndPoint newEndPoint(SelectableChannel channel, ManagedSelector selector, SelectionKey key) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Connection newConnection(SelectableChannel channel, EndPoint endPoint, Object attachment) {
        throw new UnsupportedOperationException();
    }
}
