package dev.berth.server.connection;

// SEAM

import dev.berth.server.request.Incoming;
import org.eclipse.jetty.server.Request;

final class Http2 {
    static Incoming incoming(Request request) {
        throw new UnsupportedOperationException();
    }
}
