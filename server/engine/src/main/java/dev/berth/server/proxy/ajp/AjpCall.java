package dev.berth.server.proxy.ajp;

import dev.berth.config.proxy.WorkerOptions;
import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.client.KeptConnections;
import dev.berth.server.proxy.client.Line;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;

/** One attempt to have a Tomcat answer, in the manner of mod_proxy_ajp or of mod_jk. */
public final class AjpCall implements Conversation.Listener {
    private final Attempt attempt;
    private final Line line;
    private final KeptConnections<AjpConnection> kept;
    private final WorkerOptions options;
    private final boolean byJk;
    private final boolean keeps;
    private ByteBuffer request = BufferUtil.EMPTY_BUFFER;
    private volatile boolean reused;

    public AjpCall(Attempt attempt, Line line, KeptConnections<AjpConnection> kept, boolean byJk) {
        this.attempt = attempt;
        this.line = line;
        this.kept = kept;
        this.options = attempt.backend().options();
        this.byJk = byJk;
        this.keeps = attempt.backend().keepsConnection(attempt.lookup().env());
    }

    /** Opens a connection of its own, to see whether a Tomcat answers. */
    public static void ping(Line line, Duration toConnect, Duration toAnswer, Callback callback) {
        dial(
                line,
                toConnect,
                connection -> connection.ping(toAnswer, Callback.from(connection::close, callback)),
                callback::failed);
    }

    public void send() {
        ByteBuffer packet = ForwardRequest.of(attempt, byJk);
        if (packet == null) {
            attempt.failed(
                    byJk ? HttpStatus.PAYLOAD_TOO_LARGE_413 : HttpStatus.BAD_REQUEST_400,
                    new ProtocolException("the request's head does not fit into a packet; raise "
                            + (byJk ? "max_packet_size" : "ProxyIOBufferSize") + " and Tomcat's packetSize"));
            return;
        }
        request = packet;
        AjpConnection resting = keeps ? kept.take(line, options.longestRest()) : null;
        if (resting == null) {
            connect();
        } else {
            reused = true;
            greet(resting);
        }
    }

    @Override
    public void answered(Packets.Head head, Content.Source content) {
        HttpFields.Mutable fields = head.fields();
        if (byJk) {
            fields.remove(EnumSet.of(HttpHeader.TRANSFER_ENCODING, HttpHeader.CONNECTION, HttpHeader.KEEP_ALIVE));
            attempt.answer(head.status(), fields, content);
        } else {
            HttpFields.Mutable headers = ForwardedHeaders.toClient(attempt.lookup(), fields);
            String offered = head.status() == HttpStatus.UPGRADE_REQUIRED_426 ? fields.get(HttpHeader.UPGRADE) : null;
            if (offered != null) {
                ForwardedHeaders.offerUpgrade(offered, headers);
            }
            attempt.answerAsServer(head.status(), headers, content);
        }
    }

    @Override
    public void failed(Throwable cause) {
        boolean silent = cause instanceof TimeoutException;
        boolean closed = cause instanceof IOException && !(cause instanceof ProtocolException);
        if (reused && closed && attempt.isRepeatable()) {
            // Tomcat closed an idle connection just as it was used again.
            connect();
        } else if (silent && (byJk || options.ping() != null)) {
            attempt.failed(HttpStatus.GATEWAY_TIMEOUT_504, cause);
        } else if (byJk) {
            attempt.failedOver(HttpStatus.BAD_GATEWAY_502, cause);
        } else if (attempt.isRepeatable() && attempt.backend().url().query() == null) {
            attempt.failedOver(HttpStatus.SERVICE_UNAVAILABLE_503, cause);
        } else {
            attempt.failed(HttpStatus.INTERNAL_SERVER_ERROR_500, cause);
        }
    }

    @Override
    public void finished(AjpConnection connection) {
        if (keeps && connection.rest()) {
            kept.give(line, connection, options.longestRest());
        } else {
            connection.close();
        }
    }

    private void connect() {
        reused = false;
        dial(line, attempt.backend().connectTimeout(attempt.lookup().settings()), this::greet, attempt::unreachable);
    }

    private static void dial(
            Line line, Duration patience, Consumer<AjpConnection> opened, Consumer<Throwable> unreachable) {
        line.dial(
                patience, endPoint -> new AjpConnection(endPoint, line.server().getThreadPool(), opened), unreachable);
    }

    private void greet(AjpConnection connection) {
        connection.wake(attempt.backend().timeout(attempt.lookup().settings()));
        Duration patience = options.ping();
        if (patience == null) {
            ask(connection);
            return;
        }
        connection.ping(patience, Callback.from(() -> ask(connection), cause -> {
            if (reused) {
                connect();
            } else {
                attempt.unreachable(cause);
            }
        }));
    }

    private void ask(AjpConnection connection) {
        Conversation conversation = new Conversation(connection, request.slice(), attempt.body(), this);
        attempt.onClientLoss(conversation::fail);
        conversation.begin();
    }
}
