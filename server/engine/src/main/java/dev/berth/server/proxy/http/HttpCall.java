package dev.berth.server.proxy.http;

import dev.berth.config.proxy.BackendUrl;
import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.upstream.RequestBody;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.call.Backend;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.NanoTime;
import org.jspecify.annotations.Nullable;

/** One attempt to have an HTTP back end answer: what is the same in both versions. */
public abstract sealed class HttpCall permits Http1Call, Http2Call {
    static final String OLD_PROTOCOL = "force-proxy-request-1.0";

    /** So many interim answers are passed on, and count as signs of life. Any more must fit into one time-out. */
    private static final int INTERIMS_HEEDED = 10;

    final Attempt attempt;
    final Backend backend;
    final Lookup lookup;
    final Duration timeout;

    private int interims;
    private long lastHeededNanos;

    HttpCall(Attempt attempt) {
        this.attempt = attempt;
        this.backend = attempt.backend();
        this.lookup = attempt.lookup();
        this.timeout = backend.timeout(lookup.settings());
    }

    public static RequestBody.Length lengthFor(Lookup lookup, BackendUrl url) {
        if (lookup.env().containsKey("proxy-sendcl") || lookup.env().containsKey(OLD_PROTOCOL)) {
            return RequestBody.Length.AT_ANY_COST;
        }
        return url.isHttp2() ? RequestBody.Length.IF_AT_HAND : RequestBody.Length.IF_SHORT;
    }

    abstract void sendAgain();

    final void passInterim(int status, HttpFields headers) throws TimeoutException {
        if (++interims <= INTERIMS_HEEDED) {
            lastHeededNanos = NanoTime.now();
            attempt.interim(status, ForwardedHeaders.toClient(lookup, headers));
        } else if (NanoTime.millisSince(lastHeededNanos) > timeout.toMillis()) {
            throw new TimeoutException("it sends nothing but interim answers");
        }
    }

    final void passAnswer(
            int status, HttpFields sent, Content.Source content, Supplier<@Nullable HttpFields> trailers) {
        HttpFields.Mutable headers = ForwardedHeaders.toClient(lookup, sent);
        String offered = backend.mayUpgrade() ? sent.get(HttpHeader.UPGRADE) : null;
        if (offered != null && backend.upgradesTo(offered)) {
            ForwardedHeaders.offerUpgrade(offered, headers);
        }
        boolean streamed = !headers.contains(HttpHeader.CONTENT_LENGTH);
        if ((streamed || this instanceof Http2Call) && takesTrailers(streamed)) {
            attempt.exchange().response().setTrailersSupplier(trailers);
        }
        attempt.answerAsServer(status, headers, streamed ? new HeadFirst(content) : content);
    }

    /** @param heard whether an answer had begun to come */
    final void passFailure(Throwable cause, boolean reused, boolean heard) {
        boolean closed = cause instanceof IOException && !(cause instanceof ProtocolException);
        if (cause instanceof SSLException && !reused) {
            attempt.failed(HttpStatus.INTERNAL_SERVER_ERROR_500, cause);
        } else if (reused && closed && !heard && interims == 0 && attempt.isRepeatable()) {
            // The back end closed an idle connection just as it was used again.
            sendAgain();
        } else {
            attempt.failed(HttpStatus.BAD_GATEWAY_502, cause);
        }
    }

    final boolean asksForTrailers() {
        return lookup.request().headers.contains(HttpHeader.TE, "trailers");
    }

    /** In HTTP/1.1 only a chunked answer has room for them. */
    private boolean takesTrailers(boolean streamed) {
        return lookup.incoming().protocol().startsWith("HTTP/2") || (streamed && asksForTrailers());
    }
}
