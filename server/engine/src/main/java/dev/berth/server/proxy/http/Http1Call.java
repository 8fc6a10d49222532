package dev.berth.server.proxy.http;

import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.core.upstream.RequestBody;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.client.KeptConnections;
import dev.berth.server.proxy.client.Line;
import java.net.ProtocolException;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.jspecify.annotations.Nullable;

/** A call in HTTP/1, on a kept connection if there is one. */
public final class Http1Call extends HttpCall implements Conversation.Listener {
    private final Line line;
    private final KeptConnections<BackendConnection> kept;
    private final @Nullable String upgrade;
    private final boolean closes;
    private final RequestHead head;
    private boolean reused;

    private Http1Call(Attempt attempt, Line line, String host, KeptConnections<BackendConnection> kept)
            throws ProtocolException {
        super(attempt);
        this.line = line;
        this.kept = kept;
        String wanted = lookup.header("Upgrade");
        boolean allowed = wanted != null && backend.upgradesTo(wanted);
        this.upgrade = allowed && lookup.incoming().protocol().equals("HTTP/1.1") ? wanted : null;
        this.closes = !backend.options().reusesConnections() || lookup.env().containsKey("proxy-nokeepalive");
        this.head = head(host);
    }

    public static void send(Attempt attempt, Line line, String host, KeptConnections<BackendConnection> kept) {
        try {
            new Http1Call(attempt, line, host, kept).send();
        } catch (ProtocolException unsendable) {
            attempt.failed(HttpStatus.BAD_GATEWAY_502, unsendable);
        }
    }

    @Override
    public void interim(AnswerHead answer) throws TimeoutException {
        passInterim(answer.status(), answer.fields());
    }

    @Override
    public void answered(AnswerHead answer, Conversation content) {
        passAnswer(answer.status(), answer.fields(), content, content::trailers);
    }

    @Override
    public void switched(AnswerHead answer, BackendConnection connection) {
        HttpFields.Mutable headers = ForwardedHeaders.toClient(lookup, answer.fields())
                .put(answer.fields().getField(HttpHeader.UPGRADE));
        Tunnel.open(attempt.exchange(), headers, connection.getEndPoint(), timeout);
    }

    @Override
    public void failed(Throwable cause, boolean heard) {
        passFailure(cause, reused, heard);
    }

    @Override
    public void finished(BackendConnection connection) {
        if (closes || head.version() == HttpVersion.HTTP_1_0 || !connection.rest()) {
            connection.close();
        } else {
            kept.give(line, connection, backend.options().longestRest());
        }
    }

    @Override
    void sendAgain() {
        reused = false;
        line.dial(
                backend.connectTimeout(lookup.settings()),
                endPoint -> new BackendConnection(endPoint, line.server(), this::ask),
                attempt::unreachable);
    }

    private void send() {
        BackendConnection resting = kept.take(line, backend.options().longestRest());
        if (resting == null) {
            sendAgain();
        } else {
            reused = true;
            ask(resting);
        }
    }

    private void ask(BackendConnection connection) {
        Conversation conversation = new Conversation(connection, head, this);
        attempt.onClientLoss(conversation::fail);
        conversation.begin(attempt.body(), timeout);
    }

    private RequestHead head(String host) throws ProtocolException {
        String method = lookup.request().method;
        HttpFields.Mutable fields = HttpFields.build().add(HttpHeader.HOST, host);
        ForwardedHeaders.toBackend(lookup, fields);
        RequestBody body = attempt.body();
        if (body.getLength() < 0) {
            fields.add(HttpHeader.TRANSFER_ENCODING, "chunked");
        } else if (body.exists()
                || method.equals("POST")
                || method.equals("PUT")
                || fields.contains(HttpHeader.CONTENT_TYPE)) {
            fields.add(HttpHeader.CONTENT_LENGTH, body.getLength());
        }
        if (upgrade != null) {
            fields.add(HttpHeader.UPGRADE, upgrade).add(HttpHeader.CONNECTION, "Upgrade");
        } else if (closes) {
            fields.add(HttpFields.CONNECTION_CLOSE);
        }
        HttpVersion version = lookup.env().containsKey(OLD_PROTOCOL) ? HttpVersion.HTTP_1_0 : HttpVersion.HTTP_1_1;
        return new RequestHead(method, backend.url().rest(), version, fields);
    }
}
