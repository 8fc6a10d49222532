package dev.berth.server.proxy.ajp;

import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable;
import org.jspecify.annotations.Nullable;

/** One request and its answer on a connection. Once the head has come, it is the source of the answer's body. */
final class Conversation implements Content.Source {
    /** Gets either an answer or a failure. A failure after the answer has begun shows in its content. */
    interface Listener {
        void answered(Packets.Head head, Content.Source content);

        void failed(Throwable cause);

        /** The connection is fit for another request. */
        void finished(AjpConnection connection);
    }

    private final AjpConnection connection;
    private final Listener listener;
    private final RequestSender sender;

    /** The packets still to be written, and one for the answer. At none, the connection is no longer this one's. */
    private final AtomicInteger unfinished;

    private final AtomicReference<Content.@Nullable Chunk> end = new AtomicReference<>();
    private Packets.@Nullable Head head;
    private volatile boolean starved;

    Conversation(AjpConnection connection, ByteBuffer request, Content.Source body, Listener listener) {
        this.connection = connection;
        this.listener = listener;
        this.sender =
                new RequestSender(connection.getEndPoint(), request, body, Callback.from(this::finishOne, this::fail));
        this.unfinished = new AtomicInteger(sender.unasked() + 1);
    }

    void begin() {
        connection.carry(this);
        await(this::readHead);
        sender.iterate();
    }

    /** Whether it is the client's turn, to send more of its body or to take more of the answer. */
    boolean waitsForClient() {
        return end.get() == null && (!connection.isAwaited() || sender.waitsForClient());
    }

    /** A chunk's bytes last until the next read. */
    @Override
    public Content.@Nullable Chunk read() {
        starved = false;
        try {
            while (end.get() == null) {
                ByteBuffer payload = connection.read();
                if (payload == null) {
                    starved = true;
                    return null;
                }
                Content.Chunk chunk = take(payload);
                if (chunk != null) {
                    return chunk;
                }
            }
        } catch (IOException broken) {
            fail(broken);
        } catch (BufferUnderflowException cutShort) {
            fail(new ProtocolException("it sent a malformed packet"));
        }
        return end.get();
    }

    @Override
    public void demand(Runnable demand) {
        if (end.get() != null || !starved) {
            Invocable.invokeNonBlocking(demand);
        } else {
            await(demand);
        }
    }

    @Override
    public void fail(Throwable cause) {
        end.compareAndSet(null, Content.Chunk.from(cause, true));
        if (unfinished.getAndSet(Integer.MIN_VALUE / 2) > 0) {
            connection.getEndPoint().close(cause);
        }
    }

    private void await(Runnable then) {
        connection.await(Callback.from(then, cause -> {
            fail(cause);
            then.run();
        }));
    }

    private void readHead() {
        Content.Chunk chunk = read();
        if (chunk == null) {
            await(this::readHead);
        } else if (Content.Chunk.isFailure(chunk)) {
            listener.failed(chunk.getFailure());
        } else {
            listener.answered(Objects.requireNonNull(head), this);
        }
    }

    /** Null for a packet that is no part of the answer. The head counts as an empty part, as does a flush. */
    private Content.@Nullable Chunk take(ByteBuffer payload) throws IOException {
        byte type = payload.get();
        if (type == Packets.SEND_MORE) {
            unfinished.incrementAndGet();
            sender.sendMore(Packets.number(payload));
            return null;
        }
        if (type == Packets.HEAD && head == null) {
            head = Packets.head(payload);
            return Content.Chunk.EMPTY;
        }
        if (type == Packets.BODY && head != null) {
            ByteBuffer content = Packets.content(payload);
            if (!connection.isEndAtHand()) {
                return Content.Chunk.from(content, false);
            }
            // Copied, since the connection and its buffer go to the next call before the client has it.
            Content.Chunk last = Content.Chunk.from(ByteBuffer.wrap(BufferUtil.toArray(content)), true);
            take(Objects.requireNonNull(connection.read()));
            return last;
        }
        if (type == Packets.END && head != null) {
            boolean reusable = payload.get() != 0;
            end.compareAndSet(null, Content.Chunk.EOF);
            if (reusable) {
                finishOne();
            } else {
                fail(new EOFException());
            }
            return Content.Chunk.EOF;
        }
        throw new ProtocolException("it sent a packet of type " + type + " out of turn");
    }

    private void finishOne() {
        if (unfinished.decrementAndGet() == 0) {
            listener.finished(connection);
        }
    }
}
