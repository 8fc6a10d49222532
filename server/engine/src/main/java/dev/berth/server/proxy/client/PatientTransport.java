package dev.berth.server.proxy.client;

import org.eclipse.jetty.client.Connection;
import org.eclipse.jetty.client.Destination;
import org.eclipse.jetty.http2.HTTP2Connection;
import org.eclipse.jetty.http2.api.Session;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.client.HTTP2Client;
import org.eclipse.jetty.http2.client.transport.HttpClientTransportOverHTTP2;
import org.eclipse.jetty.http2.client.transport.internal.HttpConnectionOverHTTP2;

/** Its connections outlast their silent streams, which have time-outs of their own and may be waiting for a client. */
final class PatientTransport extends HttpClientTransportOverHTTP2 {
    PatientTransport(HTTP2Client client) {
        super(client);
    }

    @Override
    protected Connection newConnection(Destination destination, Session session, HTTP2Connection connection) {
        return new HttpConnectionOverHTTP2(destination, session, connection) {
            @Override
            public boolean onIdleTimeout(long idleTimeout, Throwable failure) {
                return session.getStreams().stream().allMatch(Stream::isReset)
                        && super.onIdleTimeout(idleTimeout, failure);
            }
        };
    }
}
