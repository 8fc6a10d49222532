package dev.berth.server.proxy.health;

import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.HealthCheck;
import dev.berth.config.text.Octets;
import dev.berth.server.core.upstream.AnswerHead;
import dev.berth.server.proxy.client.Http2Request;
import dev.berth.server.proxy.client.Line;
import dev.berth.server.proxy.http.BackendConnection;
import dev.berth.server.proxy.http.Conversation;
import dev.berth.server.proxy.http.RequestHead;
import java.io.ByteArrayOutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;

/** The request of a health check, whose whole answer must come within the member's time-out. */
final class Fetch implements Conversation.Listener {
    /** Of an answer's body, so much is kept for hcexpr. */
    private static final int MOST_BODY_BYTES = 64 * 1024;

    record Answer(int status, HttpFields headers, String body) {}

    final CompletableFuture<Answer> answer = new CompletableFuture<>();

    private final BackendUrl url;
    private final HealthCheck check;
    private final Duration patience;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    Fetch(BackendUrl member, HealthCheck check, Duration patience) {
        this.url = member.withRest(check.target(member.rest()));
        this.check = check;
        this.patience = patience;
    }

    String host() {
        return url.host() + ":" + url.portOrDefault();
    }

    void inHttp1(Line line, Duration toConnect) {
        RequestHead head;
        try {
            head = new RequestHead(
                    check.httpMethod(),
                    url.rest(),
                    check.isHttp11() ? HttpVersion.HTTP_1_1 : HttpVersion.HTTP_1_0,
                    HttpFields.build().add(HttpHeader.HOST, host()).add(HttpFields.CONNECTION_CLOSE));
        } catch (ProtocolException unsendable) {
            answer.completeExceptionally(unsendable);
            return;
        }
        if (!patience.isZero()) {
            Scheduler.Task deadline = line.server().getScheduler().schedule(this::timeOut, patience);
            var unused = answer.whenComplete((whole, failure) -> deadline.cancel());
        }
        line.dial(
                toConnect,
                endPoint -> new BackendConnection(endPoint, line.server(), connection -> ask(connection, head)),
                answer::completeExceptionally);
    }

    void inHttp2(HttpClient client) {
        new Http2Request(client, url, host())
                .method(check.httpMethod())
                .timeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                .idleTimeout(0, TimeUnit.MILLISECONDS)
                .onResponseContent((response, bytes) -> keep(bytes))
                .send(result -> {
                    if (result.isFailed()) {
                        answer.completeExceptionally(result.getFailure());
                    } else {
                        complete(
                                result.getResponse().getStatus(),
                                result.getResponse().getHeaders());
                    }
                });
    }

    @Override
    public void answered(AnswerHead head, Conversation content) {
        Content.Sink sink = (last, bytes, written) -> {
            keep(bytes);
            written.succeeded();
        };
        Content.copy(
                content,
                sink,
                Callback.from(() -> complete(head.status(), head.fields()), answer::completeExceptionally));
    }

    @Override
    public void failed(Throwable cause, boolean heard) {
        answer.completeExceptionally(cause);
    }

    private void ask(BackendConnection connection, RequestHead head) {
        Conversation conversation = new Conversation(connection, head, this);
        var unused = answer.exceptionally(cause -> {
            conversation.fail(cause);
            return null;
        });
        conversation.begin(Content.Source.from(BufferUtil.EMPTY_BUFFER), Duration.ZERO);
    }

    private void timeOut() {
        answer.completeExceptionally(new TimeoutException("Total timeout " + patience.toMillis() + " ms elapsed"));
    }

    private void keep(ByteBuffer bytes) {
        if (body.size() < MOST_BODY_BYTES) {
            body.writeBytes(BufferUtil.toArray(bytes));
        }
    }

    private void complete(int status, HttpFields headers) {
        answer.complete(new Answer(status, headers.asImmutable(), Octets.of(body.toByteArray())));
    }
}
