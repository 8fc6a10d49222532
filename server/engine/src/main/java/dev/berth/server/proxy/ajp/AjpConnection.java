package dev.berth.server.proxy.ajp;

import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.IdleTimeout;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.CountingCallback;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;
import org.jspecify.annotations.Nullable;

/**
 * A connection to Tomcat, which carries one call at a time. Between calls it goes on listening, and closes when
 * anything is heard: so the pool holds none that Tomcat has closed, and the next call need not wake the selector.
 */
public final class AjpConnection extends AbstractConnection {
    private final Consumer<AjpConnection> opened;
    private final AtomicReference<@Nullable Callback> reader = new AtomicReference<>();
    private final Callback readable = Callback.from(InvocationType.NON_BLOCKING, this::onFillable, this::broken);
    private ByteBuffer input = BufferUtil.allocate(2 * Packets.USUAL_SIZE);

    private volatile @Nullable Conversation current;

    AjpConnection(EndPoint endPoint, Executor executor, Consumer<AjpConnection> opened) {
        super(endPoint, executor);
        this.opened = opened;
    }

    @Override
    public void onOpen() {
        super.onOpen();
        opened.accept(this);
    }

    /** Must come before the write that is to be answered. The callback may be run by the selector. */
    void await(Callback callback) {
        reader.set(callback);
        getEndPoint().tryFillInterested(readable);
        // Jetty tells a reader of a close only if it was already waiting.
        if (!getEndPoint().isOpen()) {
            broken(new EOFException());
        }
    }

    /** The payload of the next packet, which lasts until the next call of this; null if it has not come yet. */
    @Nullable
    ByteBuffer read() throws IOException {
        for (int size = Packets.sizeOfNext(input); size > input.remaining(); size = Packets.sizeOfNext(input)) {
            if (size > input.capacity()) {
                input = ByteBuffer.allocate(size).put(input).flip();
            }
            BufferUtil.compact(input);
            int filled = getEndPoint().fill(input);
            if (filled < 0) {
                throw new EOFException();
            }
            if (filled == 0) {
                return null;
            }
        }
        int size = Packets.sizeOfNext(input);
        ByteBuffer payload = input.slice(input.position() + Packets.HEADER_SIZE, size - Packets.HEADER_SIZE);
        input.position(input.position() + size);
        return payload;
    }

    /** Whether the packet that ends the answer is next, and can be read with no waiting. */
    boolean isEndAtHand() throws ProtocolException {
        return input.remaining() > Packets.HEADER_SIZE
                && Packets.sizeOfNext(input) <= input.remaining()
                && input.get(input.position() + Packets.HEADER_SIZE) == Packets.END;
    }

    /** Asks Tomcat whether it is there. */
    void ping(Duration patience, Callback callback) {
        long usual = getEndPoint().getIdleTimeout();
        getEndPoint().setIdleTimeout(patience.toMillis());
        Callback writtenAndAnswered = new CountingCallback(
                Callback.from(
                        () -> {
                            getEndPoint().setIdleTimeout(usual);
                            callback.succeeded();
                        },
                        cause -> {
                            close();
                            callback.failed(cause);
                        }),
                2);
        awaitPong(writtenAndAnswered);
        getEndPoint().write(writtenAndAnswered, Packets.of(Packets.PING));
    }

    /** Ends a call. False if Tomcat has said more than it was asked, which must not reach the next client. */
    boolean rest() {
        current = null;
        if (input.hasRemaining()) {
            return false;
        }
        getEndPoint().tryFillInterested(readable);
        return true;
    }

    /** Begins a call, in which Tomcat may be silent for so long. */
    void wake(Duration timeout) {
        if (getEndPoint() instanceof IdleTimeout clock) {
            clock.notIdle();
        }
        getEndPoint().setIdleTimeout(timeout.toMillis());
    }

    void carry(Conversation conversation) {
        current = conversation;
    }

    @Override
    public boolean onIdleExpired(TimeoutException timeout) {
        Conversation conversation = current;
        return conversation == null || !conversation.waitsForClient();
    }

    boolean isAwaited() {
        return reader.get() != null;
    }

    @Override
    public void onFillable() {
        Callback waiting = reader.getAndSet(null);
        if (waiting == null) {
            close();
        } else {
            waiting.succeeded();
        }
    }

    private void broken(Throwable cause) {
        Callback waiting = reader.getAndSet(null);
        close();
        if (waiting != null) {
            waiting.failed(cause);
        }
    }

    private void awaitPong(Callback callback) {
        await(Callback.from(
                () -> {
                    try {
                        ByteBuffer payload = read();
                        if (payload == null) {
                            awaitPong(callback);
                        } else if (payload.remaining() == 1 && payload.get() == Packets.PONG) {
                            callback.succeeded();
                        } else {
                            callback.failed(new ProtocolException("it answered a ping with something else"));
                        }
                    } catch (IOException broken) {
                        callback.failed(broken);
                    }
                },
                callback::failed));
    }
}
