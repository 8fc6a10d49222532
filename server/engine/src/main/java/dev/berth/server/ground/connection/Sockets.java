package dev.berth.server.ground.connection;

import org.eclipse.jetty.io.EndPoint;

/** What Jetty's end points hide of their sockets. */
public final class Sockets {
    private Sockets() {}

    /** The end point beneath TLS, or the same one if there is no TLS. */
    public static EndPoint beneath(EndPoint endPoint) {
        return endPoint instanceof EndPoint.Wrapper tls ? tls.unwrap() : endPoint;
    }
}
