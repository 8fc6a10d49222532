package dev.berth.server.proxy.client;

import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.text.Octets;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.transport.HttpConversation;
import org.eclipse.jetty.client.transport.HttpRequest;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Transport;
import org.jspecify.annotations.Nullable;

/** A request whose target is sent as it is. Jetty's own would parse it as a java.net.URI, which is stricter. */
public final class Http2Request extends HttpRequest {
    private static final URI PLAIN = URI.create("http://backend");
    private static final URI SECURE = URI.create("https://backend");

    /** As in "/100%", which [P,NE] can make and Jetty refuses to write. */
    private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

    private final String path;
    private final @Nullable String query;
    private BooleanSupplier excused = () -> false;

    /** Takes the value of the Host header, which is also the name that TLS asks for and checks. */
    public Http2Request(HttpClient client, BackendUrl url, String host) {
        super(client, new HttpConversation(), url.isSecure() ? SECURE : PLAIN);
        this.path = BROKEN_ESCAPE.matcher(url.path()).replaceAll("%25");
        this.query = url.query();
        host(url.host()).port(url.portOrDefault()).version(HttpVersion.HTTP_2);
        if (url.socket() != null) {
            transport(new Transport.TCPUnix(Octets.toPath(url.socket())));
        }
        if (url.isSecure()) {
            tag(new BackendTls.Peer(BackendTls.nameIn(host)));
        }
        // Jetty makes :authority of the address, which has done its work once the request has a connection.
        onRequestBegin(request -> request.host(host).port(-1));
    }

    /** Says when the back end is not to blame for a silence, so that the idle time-out starts anew. */
    public Http2Request idleUnless(BooleanSupplier excuse) {
        excused = excuse;
        return this;
    }

    /** Jetty aborts the request of an idle stream, and keeps the stream if that has no effect. */
    @Override
    public CompletableFuture<Boolean> abort(Throwable cause) {
        return cause instanceof TimeoutException && excused.getAsBoolean()
                ? CompletableFuture.completedFuture(false)
                : super.abort(cause);
    }

    @Override
    public String getPath() {
        return path;
    }

    @Override
    public @Nullable String getQuery() {
        return query;
    }

    @Override
    public @Nullable URI getURI() {
        return null;
    }
}
