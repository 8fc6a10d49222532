package dev.berth.server.proxy.http;

import dev.berth.server.core.upstream.AnswerHead;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;
import org.jspecify.annotations.Nullable;

/** One request and its answer on a connection. Once the head has come, it is the source of the answer's body. */
public final class Conversation implements Content.Source {
    /** Gets an answer, a switch or a failure, once. A failure after the answer has begun shows in its content. */
    public interface Listener {
        default void interim(AnswerHead answer) throws TimeoutException {}

        void answered(AnswerHead answer, Conversation content);

        default boolean askedFor(String protocol) {
            return false;
        }

        /** The back end has granted the upgrade that the request asked for, and the connection is the listener's. */
        default void switched(AnswerHead answer, BackendConnection connection) {
            throw new IllegalStateException("no upgrade was asked for");
        }

        /** @param heard whether the back end had said anything */
        void failed(Throwable cause, boolean heard);

        /** The request is written and the answer read, each to its very end. */
        default void finished(BackendConnection connection) {
            connection.close();
        }
    }

    private final BackendConnection connection;
    private final RequestHead request;
    private final Listener listener;

    /** One for the request and one for the answer. At none, the connection is no longer this one's. */
    private final AtomicInteger unfinished = new AtomicInteger(2);

    private final AtomicReference<Content.@Nullable Chunk> end = new AtomicReference<>();
    private final AtomicReference<@Nullable Runnable> reader = new AtomicReference<>();
    private @Nullable BodySender sender;
    private volatile boolean refused;
    private volatile boolean switching;
    private @Nullable HttpFields trailers;
    private boolean heard;
    private boolean starved;

    public Conversation(BackendConnection connection, RequestHead request, Listener listener) {
        this.connection = connection;
        this.request = request;
        this.listener = listener;
    }

    /** @param timeout how long nothing may pass in either direction */
    public void begin(Content.Source body, Duration timeout) {
        BodySender withBody =
                body.getLength() == 0 ? null : new BodySender(this, connection.getEndPoint(), request.bytes(), body);
        sender = withBody;
        connection.begin(this, request.method(), timeout);
        await(this::readHead);
        if (isOver()) {
            return;
        }
        if (withBody != null) {
            withBody.iterate();
        } else {
            connection
                    .getEndPoint()
                    .write(Callback.from(InvocationType.NON_BLOCKING, this::sent, this::writeFailed), request.bytes());
        }
    }

    /** Those that came after the body, once it has been read. */
    public @Nullable HttpFields trailers() {
        return trailers;
    }

    @Override
    public Content.@Nullable Chunk read() {
        starved = false;
        if (isOver()) {
            return end.get();
        }
        try {
            Content.Chunk chunk = connection.readContent();
            starved = chunk == null;
            if (chunk != null && chunk.isLast()) {
                return endWith(chunk);
            }
            return chunk;
        } catch (IOException broken) {
            fail(broken);
            return end.get();
        }
    }

    @Override
    public void demand(Runnable demand) {
        if (starved) {
            await(demand);
        } else {
            connection.execute(demand);
        }
    }

    @Override
    public void fail(Throwable cause) {
        end.compareAndSet(null, Content.Chunk.from(cause, true));
        if (unfinished.getAndSet(Integer.MIN_VALUE / 2) > 0) {
            connection.close();
        }
        wakeReader();
    }

    static ProtocolException switchedUnasked() {
        return new ProtocolException("it switched protocols unasked");
    }

    boolean isOver() {
        return end.get() != null;
    }

    /** Whether it is the client's turn, to send more of its body or to take more of the answer. */
    boolean waitsForClient() {
        return !isOver() && (reader.get() == null || (sender != null && sender.waitsForClient()));
    }

    void sent() {
        finishOne();
    }

    /** A back end that refuses a body may hang up on it, and its answer is still there to be read. */
    void writeFailed(Throwable cause) {
        if (cause instanceof EofException) {
            refused = true;
            finishOne();
        } else {
            fail(cause);
        }
    }

    void wakeReader() {
        Runnable waiting = reader.getAndSet(null);
        if (waiting != null) {
            waiting.run();
        }
    }

    private void await(Runnable then) {
        reader.set(then);
        if (isOver()) {
            wakeReader();
        } else {
            connection.listen();
        }
    }

    /** Reads once for each call, so that a flood of interim answers cannot keep the selector to itself. */
    private void readHead() {
        Content.Chunk failure = end.get();
        if (failure != null) {
            listener.failed(failure.getFailure(), heard);
            return;
        }
        try {
            heard |= connection.fillForHead();
            AnswerHead head = connection.nextHead();
            while (head != null && head.isInterim()) {
                listener.interim(head);
                head = connection.nextHead();
            }
            if (head == null) {
                await(this::readHead);
            } else if (head.status() == HttpStatus.SWITCHING_PROTOCOLS_101) {
                switchOnceSent(head);
            } else {
                listener.answered(head, this);
            }
        } catch (IOException | TimeoutException | RuntimeException broken) {
            fail(broken);
            listener.failed(broken, heard);
        }
    }

    private void switchOnceSent(AnswerHead head) throws ProtocolException {
        List<String> protocols = head.fields().getCSV(HttpHeader.UPGRADE, false);
        if (protocols.isEmpty() || !protocols.stream().allMatch(listener::askedFor) || isStillSending()) {
            throw switchedUnasked();
        }
        switching = true;
        reader.set(() -> {
            Content.Chunk failure = end.get();
            if (failure == null) {
                listener.switched(head, connection);
            } else {
                connection.close();
                listener.failed(failure.getFailure(), true);
            }
        });
        if (isOver()) {
            wakeReader();
        } else {
            finishOne();
        }
    }

    private Content.@Nullable Chunk endWith(Content.Chunk last) {
        trailers = connection.trailers();
        // After a time-out the connection is closed, which must not pass for the end of a body that ends so.
        if (!end.compareAndSet(null, Content.Chunk.EOF)) {
            last.release();
            return end.get();
        }
        if (isStillSending()) {
            fail(new EOFException());
        } else {
            finishOne();
        }
        return last;
    }

    private boolean isStillSending() {
        return sender != null && !sender.isAtEnd();
    }

    /** The answer can overtake the thread that wrote the request, and another write would collide with that one. */
    private void finishOne() {
        if (unfinished.decrementAndGet() != 0) {
            return;
        }
        if (switching) {
            wakeReader();
        } else if (refused) {
            connection.close();
        } else {
            listener.finished(connection);
        }
    }
}
