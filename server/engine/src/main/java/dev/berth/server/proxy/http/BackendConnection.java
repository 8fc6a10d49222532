package dev.berth.server.proxy.http;

import dev.berth.server.core.upstream.AnswerHead;
import dev.berth.server.core.upstream.AnswerParser;
import dev.berth.server.ground.connection.Sockets;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.AbstractEndPoint;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.RetainableByteBuffer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;
import org.jspecify.annotations.Nullable;

/**
 * A connection to an HTTP/1 back end, which carries one {@link Conversation} at a time. Between them it goes on
 * listening, and closes when anything is heard: so no client gets words that were not meant for it, and the next request
 * need not wake the selector. It holds a buffer only while that has unread bytes.
 */
public final class BackendConnection extends AbstractConnection implements Connection.UpgradeFrom {
    private static final int BUFFER_SIZE = 16 * 1024;

    private final ByteBufferPool buffers;
    private final AbstractEndPoint socket;
    private final boolean secure;
    private final AnswerParser parser = new AnswerParser();
    private final Callback readable = Callback.from(InvocationType.NON_BLOCKING, this::onFillable, this::broken);
    private @Nullable Consumer<BackendConnection> opened;
    private volatile @Nullable Conversation current;
    private @Nullable RetainableByteBuffer input;

    /** Whether the last read may have left something behind, in the socket or in TLS's buffers. */
    private boolean mayHoldMore;

    public BackendConnection(EndPoint endPoint, Server server, Consumer<BackendConnection> opened) {
        super(endPoint, server.getThreadPool());
        this.buffers = server.getByteBufferPool();
        this.secure = endPoint instanceof EndPoint.Wrapper;
        this.socket = (AbstractEndPoint) Sockets.beneath(endPoint);
        this.opened = opened;
    }

    @Override
    public void onOpen() {
        super.onOpen();
        Consumer<BackendConnection> first = opened;
        opened = null;
        if (first != null) {
            first.accept(this);
        }
    }

    @Override
    public void onFillable() {
        Conversation conversation = current;
        if (conversation == null && !staysSilent()) {
            close();
        } else if (conversation == null) {
            listen();
        } else {
            conversation.wakeReader();
        }
    }

    /** The one timer serves every request. How long a connection rests is its keeper's business. */
    @Override
    public boolean onIdleExpired(TimeoutException timeout) {
        Conversation conversation = current;
        // A conversation may have begun since the timer looked at the clock.
        if (conversation != null && !conversation.waitsForClient() && socket.getIdleFor() >= socket.getIdleTimeout()) {
            conversation.fail(timeout);
        }
        return false;
    }

    @Override
    public synchronized ByteBuffer onUpgradeFrom() {
        return input == null ? BufferUtil.EMPTY_BUFFER : ByteBuffer.wrap(BufferUtil.toArray(input.getByteBuffer()));
    }

    @Override
    public void onClose(@Nullable Throwable cause) {
        synchronized (this) {
            release();
        }
        super.onClose(cause);
    }

    void begin(Conversation conversation, String method, Duration timeout) {
        socket.notIdle();
        if (socket.getIdleTimeout() != timeout.toMillis()) {
            socket.setIdleTimeout(timeout.toMillis());
        }
        synchronized (this) {
            parser.expect(method);
            current = conversation;
        }
    }

    /** Ends a conversation. False if the connection must not carry another. */
    boolean rest() {
        synchronized (this) {
            current = null;
            if (!parser.isPersistent() || input != null || (mayHoldMore && !staysSilent())) {
                return false;
            }
        }
        listen();
        return true;
    }

    void listen() {
        if (!getEndPoint().isFillInterested()) {
            getEndPoint().tryFillInterested(readable);
        }
        // Jetty tells a reader of a close only if it was already waiting.
        if (!getEndPoint().isOpen()) {
            broken(new EOFException());
        }
    }

    void execute(Runnable job) {
        getExecutor().execute(job);
    }

    /** Reads for {@link #nextHead}. False if nothing was there. */
    synchronized boolean fillForHead() throws IOException {
        if (fill() < 0) {
            throw new EOFException();
        }
        return input != null;
    }

    /** Null if what has been read holds no more whole heads. */
    synchronized @Nullable AnswerHead nextHead() throws IOException {
        AnswerHead head = input == null ? null : parser.head(input.getByteBuffer());
        releaseIfUsedUp();
        return head;
    }

    /** Null if no more of the body has come yet. */
    synchronized Content.@Nullable Chunk readContent() throws IOException {
        while (!parser.isAtEnd()) {
            if (fill() < 0) {
                parser.closed();
                Sockets.refuseReset(socket);
                break;
            }
            if (input == null) {
                return null;
            }
            ByteBuffer part = parser.content(input.getByteBuffer());
            if (part != null) {
                input.retain();
                Content.Chunk chunk = Content.Chunk.asChunk(part, parser.isAtEnd(), input);
                releaseIfUsedUp();
                return chunk;
            }
            releaseIfUsedUp();
        }
        return Content.Chunk.EOF;
    }

    @Nullable
    HttpFields trailers() {
        return parser.trailers();
    }

    /** Under TLS, the socket may be readable for a message that is TLS's own. */
    private synchronized boolean staysSilent() {
        try {
            return current != null || fill() == 0;
        } catch (IOException broken) {
            return false;
        }
    }

    /** How many bytes are at hand, or -1 at the end. The socket is read only if there are none. */
    private int fill() throws IOException {
        if (input != null) {
            return input.remaining();
        }
        RetainableByteBuffer fresh = buffers.acquire(BUFFER_SIZE, true);
        input = fresh;
        try {
            int filled = getEndPoint().fill(fresh.getByteBuffer());
            mayHoldMore = secure || filled >= BUFFER_SIZE;
            return filled;
        } finally {
            releaseIfUsedUp();
        }
    }

    private void releaseIfUsedUp() {
        if (input != null && !input.hasRemaining()) {
            release();
        }
    }

    private void release() {
        if (input != null) {
            input.release();
            input = null;
        }
    }

    private void broken(Throwable cause) {
        Conversation conversation = current;
        if (conversation != null) {
            conversation.fail(cause);
        }
        close();
    }
}
