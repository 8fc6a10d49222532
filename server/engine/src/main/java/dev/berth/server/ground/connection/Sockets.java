package dev.berth.server.ground.connection;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.eclipse.jetty.io.EndPoint;

/** What Jetty's end points hide of their sockets. */
public final class Sockets {
    private Sockets() {}

    /** The end point beneath TLS, or the same one if there is no TLS. */
    public static EndPoint beneath(EndPoint endPoint) {
        return endPoint instanceof EndPoint.Wrapper tls ? tls.unwrap() : endPoint;
    }

    /**
     * Throws if the input has ended by a reset. Jetty reports that as it does a clean end, but the channel remembers it,
     * and an empty read takes no system call.
     */
    public static void refuseReset(EndPoint socket) throws IOException {
        if (socket.getTransport() instanceof SocketChannel channel && channel.isOpen()) {
            channel.read(ByteBuffer.allocate(0));
        }
    }
}
