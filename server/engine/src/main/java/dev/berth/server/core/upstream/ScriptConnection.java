package dev.berth.server.core.upstream;

import dev.berth.config.model.Setting;
import dev.berth.server.ground.connection.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable;
import org.jspecify.annotations.Nullable;

/** One request to a script's server, on a connection of its own, and the script's output as a source of content. */
public final class ScriptConnection extends AbstractConnection implements Content.Source {
    /** Gets either an answer or a failure. A failure after the answer has begun shows in its content. */
    public interface Listener {
        void answered(Codec.Head head, Content.Source content);

        void failed(Throwable cause);

        /** The script's server has said all, or the call has failed. The connection is the listener's to keep or close. */
        default void ended(EndPoint endPoint, @Nullable Throwable failure) {
            endPoint.close(failure);
        }
    }

    private static final int SHORT_WRITE = 8 * 1024;
    private static final int FIRST_INPUT_BYTES = 4 * 1024;
    private static final int MOST_INPUT_BYTES = 16 * 1024;

    private final Codec codec;
    private final Content.Source body;
    private final Listener listener;
    private ByteBuffer input = BufferUtil.allocate(FIRST_INPUT_BYTES);
    private final AtomicBoolean over = new AtomicBoolean();
    private final CompletableFuture<Boolean> sent = new CompletableFuture<>();
    private List<ByteBuffer> unsent;
    private boolean closed;
    private volatile boolean starved = true;
    private volatile boolean writing;
    private volatile boolean inputRefused;
    private volatile Content.@Nullable Chunk end;

    /** Takes what {@link Codec#begin} has made. */
    public ScriptConnection(
            EndPoint endPoint,
            Executor executor,
            Codec codec,
            List<ByteBuffer> beginning,
            Content.Source body,
            Listener listener) {
        super(endPoint, executor);
        this.codec = codec;
        this.unsent = beginning;
        this.body = body;
        this.listener = listener;
    }

    @Override
    public void onOpen() {
        super.onOpen();
        Content.copy(body, this::send, Callback.from(() -> sent.complete(true), cause -> {
            sent.complete(false);
            // A script may answer without reading its input.
            if (!inputRefused) {
                fail(cause);
            }
        }));
        demand(this::onFillable);
    }

    /** The script is not silent while it is the client's turn, to send more of its body or take more of the answer. */
    @Override
    public boolean onIdleExpired(TimeoutException timeout) {
        return over.get() || (isFillInterested() && (writing || sent.isDone()));
    }

    /** Reads the head, then leaves reading to whoever takes the content. */
    @Override
    public void onFillable() {
        Content.Chunk chunk = read();
        Codec.Head head = codec.head();
        if (chunk == null) {
            demand(this::onFillable);
        } else if (Content.Chunk.isFailure(chunk)) {
            listener.failed(chunk.getFailure());
        } else if (head == null) {
            listener.failed(new ProtocolException("the script ended before its headers did"));
        } else {
            listener.answered(head, this);
        }
    }

    /** A chunk's bytes last until the next read. */
    @Override
    public Content.@Nullable Chunk read() {
        starved = false;
        try {
            while (end == null) {
                Content.Chunk chunk = codec.decode(input, closed);
                if (chunk != null) {
                    if (chunk.isLast()) {
                        end = Content.Chunk.EOF;
                        leave(null);
                    }
                    return chunk;
                }
                makeRoom();
                int filled = getEndPoint().fill(input);
                if (filled == 0) {
                    starved = true;
                    return null;
                }
                closed = filled < 0;
                // A Unix socket loses no output by a reset, which only says that the script left input unread.
                if (closed && getEndPoint().getRemoteSocketAddress() instanceof InetSocketAddress) {
                    Sockets.refuseReset(getEndPoint());
                }
            }
        } catch (IOException broken) {
            fail(broken);
        }
        return end;
    }

    /** A short answer never needs the larger buffer. */
    private void makeRoom() {
        if (input.limit() == input.capacity() && input.capacity() < MOST_INPUT_BYTES) {
            ByteBuffer larger = BufferUtil.allocate(MOST_INPUT_BYTES);
            BufferUtil.append(larger, input);
            input = larger;
        }
        BufferUtil.compact(input);
    }

    @Override
    public void demand(Runnable demand) {
        if (end != null || !starved) {
            getExecutor().execute(demand);
            return;
        }
        getEndPoint().fillInterested(Callback.from(Invocable.InvocationType.NON_BLOCKING, demand, cause -> {
            fail(cause);
            demand.run();
        }));
    }

    @Override
    public void fail(Throwable cause) {
        if (end == null) {
            end = Content.Chunk.from(cause, true);
        }
        leave(cause);
    }

    /** Only once, since the connection may serve another request by now. */
    private void leave(@Nullable Throwable failure) {
        if (!over.compareAndSet(false, true)) {
            return;
        }
        if (failure == null && body.getLength() == 0) {
            // The answer can overtake the thread that wrote the request, and the next request's write would collide
            // with it.
            var unused = sent.thenRun(() -> listener.ended(getEndPoint(), null));
        } else {
            listener.ended(getEndPoint(), failure);
        }
    }

    /** The variables go out with the first of the body, in one write. */
    private void send(boolean last, ByteBuffer bytes, Callback callback) {
        List<ByteBuffer> parts = Setting.concat(unsent, codec.input(bytes, last));
        unsent = List.of();
        writing = true;
        Runnable next = () -> {
            writing = false;
            callback.succeeded();
        };
        Callback written = Callback.from(next, cause -> {
            inputRefused = true;
            callback.failed(cause);
        });
        getEndPoint().write(written, joinedIfShort(parts));
    }

    /** Java copies each buffer of a write by itself, which costs more than one copy of a few short ones. */
    private static ByteBuffer[] joinedIfShort(List<ByteBuffer> parts) {
        int size = 0;
        for (ByteBuffer part : parts) {
            size += part.remaining();
        }
        if (size > SHORT_WRITE) {
            return parts.toArray(ByteBuffer[]::new);
        }
        ByteBuffer joined = ByteBuffer.allocate(size);
        parts.forEach(joined::put);
        return new ByteBuffer[] {joined.flip()};
    }
}
