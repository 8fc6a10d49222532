package dev.berth.server.proxy.http;

import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.client.Http2Request;
import dev.berth.server.proxy.client.Interims;
import dev.berth.server.proxy.http.WatchedBody.Turn;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLException;
import org.eclipse.jetty.client.ContentSourceRequestContent;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.client.Result;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.Content;
import org.jspecify.annotations.Nullable;

/** A call in HTTP/2, through Jetty's client. */
public final class Http2Call extends HttpCall {
    private final HttpClient client;
    private final AtomicBoolean settled = new AtomicBoolean();
    private final WatchedBody upload;
    private volatile @Nullable WatchedBody download;
    private volatile boolean connected;
    private volatile boolean reused;
    private volatile boolean givenUp;

    public Http2Call(Attempt attempt, HttpClient client) {
        super(attempt);
        this.client = client;
        this.upload = new WatchedBody(attempt.body());
    }

    public void send() {
        Request request = new Http2Request(client, backend.url(), ForwardedHeaders.hostFor(lookup, backend.url()))
                .idleUnless(this::waitsForClient)
                .method(lookup.request().method)
                .idleTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .attribute(Interims.LISTENER, (Interims.Listener) this::interim)
                .headers(this::fill)
                .onRequestBegin(this::began)
                .onResponseContentSource(this::answered);
        if (attempt.body().exists()) {
            request.body(new ContentSourceRequestContent(upload, null)).trailersSupplier(attempt.body()::trailers);
        }
        attempt.onClientLoss(cause -> abort(request, cause));
        request.send(this::completed);
    }

    @Override
    void sendAgain() {
        new Http2Call(attempt, client).send();
    }

    private void fill(HttpFields.Mutable headers) {
        ForwardedHeaders.toBackend(lookup, headers);
        if (asksForTrailers()) {
            headers.put(HttpHeader.TE, "trailers");
        }
    }

    private void began(Request request) {
        connected = true;
        reused = request.getConnection() instanceof Connection connection && connection.getMessagesIn() > 0;
    }

    private void interim(Request request, int status, HttpFields headers) {
        try {
            passInterim(status, headers);
        } catch (TimeoutException endless) {
            abort(request, endless);
        }
    }

    private void answered(Response response, Content.Source content) {
        if (response.getStatus() == HttpStatus.SWITCHING_PROTOCOLS_101) {
            content.fail(Conversation.switchedUnasked());
        } else if (settled.compareAndSet(false, true)) {
            WatchedBody body = new WatchedBody(content);
            download = body;
            passAnswer(response.getStatus(), response.getHeaders(), body, response::getTrailers);
        }
    }

    /** Whether it is the client's turn, to send more of its body or to take more of the answer. */
    private boolean waitsForClient() {
        WatchedBody answer = download;
        Turn turn = answer == null ? Turn.SENDER : answer.turn();
        return !givenUp && (turn == Turn.TAKER || (turn == Turn.SENDER && upload.turn() == Turn.SENDER));
    }

    private void abort(Request request, Throwable cause) {
        givenUp = true;
        var unused = request.abort(cause);
    }

    /** Once an answer has begun, its content reports any failure. */
    private void completed(Result result) {
        if (result.isSucceeded() || !settled.compareAndSet(false, true)) {
            return;
        }
        Throwable cause = result.getFailure();
        if (connected || cause instanceof SSLException) {
            passFailure(cause, reused, result.getResponse().getStatus() != 0);
        } else {
            attempt.unreachable(cause);
        }
    }
}
