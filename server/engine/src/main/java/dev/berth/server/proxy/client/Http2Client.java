package dev.berth.server.proxy.client;

import dev.berth.server.proxy.call.Backend;
import java.time.Duration;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.HttpClientTransport;
import org.eclipse.jetty.http.HttpCookieStore;
import org.eclipse.jetty.http2.client.HTTP2Client;
import org.eclipse.jetty.io.ClientConnector;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;

/** Sets up Jetty's client, which is loaded only for a back end that speaks HTTP/2. */
final class Http2Client {
    /** How much of an answer may wait here for a slow client. */
    private static final int STREAM_WINDOW = 256 * 1024;

    /** Room for so many stalled streams that they do not hold up the others on their connection. */
    private static final int SESSION_WINDOW = 1024 * STREAM_WINDOW;

    private Http2Client() {}

    static HttpClient start(Outlet outlet, Duration connectTimeout) throws Exception {
        HttpClient client = new HttpClient(transport(connector(outlet, connectTimeout)));
        client.setMaxConnectionsPerDestination(outlet.mostConnections);
        client.setMaxRequestsQueuedPerDestination(outlet.mostConnections);
        client.setMaxRequestHeadersSize(Backend.MOST_HEAD_BYTES);
        client.setMaxResponseHeadersSize(Backend.MOST_HEAD_BYTES);
        client.setDestinationIdleTimeout(Backend.KEEP_IDLE.toMillis());
        client.setHttpCookieStore(new HttpCookieStore.Empty());
        client.setFollowRedirects(false);
        client.setUserAgentField(null);
        client.setDefaultRequestContentType(null);
        client.start();
        // Redirects, challenges and compression are the client's business, not the proxy's.
        client.getContentDecoderFactories().clear();
        client.getProtocolHandlers().clear();
        client.getProtocolHandlers().put(new Interims());
        return client;
    }

    private static HttpClientTransport transport(ClientConnector connector) {
        HTTP2Client client = new HTTP2Client(connector);
        client.setInitialStreamRecvWindow(STREAM_WINDOW);
        client.setInitialSessionRecvWindow(SESSION_WINDOW);
        client.setMaxConcurrentPushedStreams(0);
        HttpClientTransport transport = new PatientTransport(client);
        // Relaying an answer never waits, so the selector does it itself.
        transport.setInvocationType(InvocationType.NON_BLOCKING);
        return transport;
    }

    private static ClientConnector connector(Outlet outlet, Duration connectTimeout) {
        ClientConnector connector = new PatientConnector();
        connector.setSelectors(Math.min(4, Math.max(1, Runtime.getRuntime().availableProcessors() / 4)));
        connector.setExecutor(outlet.server.getThreadPool());
        connector.setScheduler(outlet.server.getScheduler());
        connector.setByteBufferPool(outlet.server.getByteBufferPool());
        connector.setConnectTimeout(connectTimeout);
        connector.setIdleTimeout(Backend.KEEP_IDLE);
        connector.setBindAddress(outlet.from);
        connector.setSslContextFactory(outlet.tls);
        return connector;
    }
}
