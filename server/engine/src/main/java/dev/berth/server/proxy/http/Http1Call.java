package dev.berth.server.proxy.http;

import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.core.upstream.AnswerHead;
import dev.berth.server.core.upstream.RequestBody;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.client.KeptConnections;
import dev.berth.server.proxy.client.Line;
import java.net.ProtocolException;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.ConnectionMetaData;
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
        HttpVersion version = lookup.env().containsKey(OLD_PROTOCOL) ? HttpVersion.HTTP_1_0 : HttpVersion.HTTP_1_1;
        String wanted = version == HttpVersion.HTTP_1_1 ? lookup.header("Upgrade") : null;
        boolean allowed = wanted != null && backend.upgradesTo(wanted);
        this.upgrade = allowed && lookup.incoming().protocol().equals("HTTP/1.1") ? wanted : null;
        this.closes = !backend.keepsConnection(lookup.env());
        this.head = head(host, version);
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
    public boolean askedFor(String protocol) {
        return upgrade != null && new HttpField(HttpHeader.UPGRADE, upgrade).contains(protocol);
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
        BackendConnection resting =
                closes ? null : kept.take(line, backend.options().longestRest());
        if (resting == null) {
            sendAgain();
        } else if (shunsKeptConnections()) {
            // The new one takes its place, or each client would add one.
            resting.close();
            sendAgain();
        } else {
            reused = true;
            ask(resting);
        }
    }

    /** A browser repeats a request that is lost on a used connection of its own, but not on a new one. */
    private boolean shunsKeptConnections() {
        if (!lookup.env().containsKey("proxy-initial-not-pooled")) {
            return false;
        }
        ConnectionMetaData client = attempt.exchange().request().getConnectionMetaData();
        return client.getConnection().getMessagesIn() <= 1;
    }

    private void ask(BackendConnection connection) {
        Conversation conversation = new Conversation(connection, head, this);
        attempt.onClientLoss(conversation::fail);
        conversation.begin(attempt.body(), timeout);
    }

    private RequestHead head(String host, HttpVersion version) throws ProtocolException {
        String method = lookup.request().method;
        HttpFields.Mutable fields = HttpFields.build().add(HttpHeader.HOST, host);
        ForwardedHeaders.toBackend(lookup, fields);
        RequestBody body = attempt.body();
        if (body.getLength() < 0) {
            fields.add(HttpHeader.TRANSFER_ENCODING, "chunked");
        } else if (body.exists() || method.equals("POST") || method.equals("PUT")) {
            fields.add(HttpHeader.CONTENT_LENGTH, body.getLength());
        }
        if (upgrade != null) {
            fields.add(HttpHeader.UPGRADE, upgrade).add(HttpHeader.CONNECTION, "Upgrade");
        } else if (closes) {
            fields.add(HttpFields.CONNECTION_CLOSE);
        }
        return new RequestHead(method, backend.url().rest(), version, fields);
    }
}
