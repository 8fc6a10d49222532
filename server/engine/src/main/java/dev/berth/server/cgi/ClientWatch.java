package dev.berth.server.cgi;

import dev.berth.server.ground.connection.Sockets;
import java.io.IOException;
import java.net.SocketException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.ConnectionMetaData;
import org.eclipse.jetty.server.Request;

/** Tells whether a client has gone while nothing is being read from it or written to it, which Jetty does not notice. */
final class ClientWatch {
    /** Fewer bytes than any further request has over TLS, and as many as its closing alert. */
    private static final int CLOSING_ALERT = 31;

    private final Request request;
    private volatile boolean failed;

    ClientWatch(Request request) {
        this.request = request;
        request.addFailureListener(cause -> failed = true);
    }

    /** May look at the socket only once the body has been read. It takes no bytes from it. */
    boolean hasGone(boolean bodyIsRead) {
        ConnectionMetaData connection = request.getConnectionMetaData();
        if (failed || !bodyIsRead || connection.getHttpVersion().getVersion() >= 20) {
            return failed;
        }
        EndPoint end = Sockets.beneath(connection.getConnection().getEndPoint());
        return end.getTransport() instanceof SocketChannel socket
                && hasEnded(socket, connection.isSecure() ? CLOSING_ALERT : 0);
    }

    private static boolean hasEnded(SocketChannel socket, int lastBytes) {
        try (Selector selector = Selector.open()) {
            socket.register(selector, SelectionKey.OP_READ);
            return selector.selectNow() > 0 && socket.socket().getInputStream().available() <= lastBytes;
        } catch (IOException broken) {
            return !socket.isOpen() || broken instanceof SocketException;
        }
    }
}
