package dev.berth.server.core.upstream;

import dev.berth.server.core.request.Exchange;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.Trailers;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;

/**
 * A client's body on its way to a back end. A failed attempt that read none of it leaves it whole for the next.
 *
 * <p>A body of unknown length is read ahead a little, as httpd does, so that a short one reaches the back end with a
 * Content-Length. Where the length must be known, a long one goes through a temporary file.
 */
public final class RequestBody implements Content.Source {
    /** How far a protocol goes to learn the length of a body that has declared none. */
    public enum Length {
        /** Waits for nothing, since the client may be waiting for the answer's first part. */
        IF_AT_HAND,
        IF_SHORT,
        AT_ANY_COST
    }

    private static final int READ_AHEAD = 16 * 1024;

    private final Exchange exchange;
    private Content.Source rest;
    private long length;
    private long inTurn;
    private @Nullable ByteArrayOutputStream ahead;
    private @Nullable FileChannel spool;
    private volatile @Nullable Throwable failure;
    private volatile @Nullable HttpFields trailers;

    public RequestBody(Exchange exchange) {
        this.exchange = exchange;
        // An ErrorDocument is fetched without the body of the request that failed.
        boolean sent = exchange.lookup().answer().status == HttpStatus.OK_200;
        this.rest = sent ? exchange.request() : Content.Source.from(BufferUtil.EMPTY_BUFFER);
        this.length = sent ? exchange.request().getLength() : 0;
    }

    public void prepare(Length wanted, Callback ready) {
        while (length < 0) {
            if (spool == null && ahead != null && ahead.size() >= READ_AHEAD) {
                if (wanted == Length.AT_ANY_COST) {
                    exchange.dispatch(() -> startSpool(ready));
                    return;
                }
                break;
            }
            Content.Chunk chunk = rest.read();
            if (chunk == null && wanted == Length.IF_AT_HAND) {
                break;
            }
            if (chunk == null) {
                rest.demand(() -> prepare(wanted, ready));
                return;
            }
            if (Content.Chunk.isFailure(chunk)) {
                failure = chunk.getFailure();
                ready.failed(chunk.getFailure());
                return;
            }
            try {
                keep(chunk);
            } catch (IOException diskFull) {
                ready.failed(diskFull);
                return;
            } finally {
                chunk.release();
            }
        }
        ready.succeeded();
    }

    /** Whether the back end is to be told of a body, if only an empty one. */
    public boolean exists() {
        return length != 0
                || (exchange.lookup().answer().status == HttpStatus.OK_200
                        && exchange.request().getHeaders().contains(HttpHeader.CONTENT_LENGTH));
    }

    /** Why the client's body could not be read, if that is so. */
    public @Nullable Throwable failure() {
        return failure;
    }

    /** Those that came after the body, once it has been read. */
    public @Nullable HttpFields trailers() {
        return trailers;
    }

    @Override
    public long getLength() {
        return length;
    }

    @Override
    public Content.@Nullable Chunk read() {
        if (ahead != null) {
            ByteBuffer start = ByteBuffer.wrap(ahead.toByteArray());
            ahead = null;
            return Content.Chunk.from(start, false);
        }
        if (inTurn > Relay.TURN_BYTES) {
            return null;
        }
        Content.Chunk chunk = length == 0 ? Content.Chunk.EOF : rest.read();
        if (Content.Chunk.isFailure(chunk)) {
            failure = chunk.getFailure();
        } else if (chunk instanceof Trailers last) {
            trailers = last.getTrailers();
        } else if (chunk != null && !chunk.isLast()) {
            inTurn += chunk.remaining();
        }
        return chunk;
    }

    @Override
    public void demand(Runnable demand) {
        if (ahead != null || inTurn > Relay.TURN_BYTES) {
            inTurn = 0;
            exchange.dispatch(demand);
        } else {
            rest.demand(demand);
        }
    }

    @Override
    public void fail(Throwable backendFailure) {
        // Not passed on: the client is still owed an error page, or another member's answer.
    }

    private void keep(Content.Chunk chunk) throws IOException {
        if (chunk instanceof Trailers last) {
            trailers = last.getTrailers();
        }
        if (spool != null) {
            BufferUtil.writeTo(chunk.getByteBuffer(), Channels.newOutputStream(spool));
        } else if (chunk.hasRemaining()) {
            ahead = ahead != null ? ahead : new ByteArrayOutputStream();
            BufferUtil.writeTo(chunk.getByteBuffer(), ahead);
        }
        if (chunk.isLast()) {
            long spooled = spool == null ? 0 : spool.size();
            length = spooled + (ahead == null ? 0 : ahead.size());
            if (spool != null && spooled > 0) {
                ByteBufferPool buffers = exchange.request().getComponents().getByteBufferPool();
                rest = Content.Source.from(
                        new ByteBufferPool.Sized(buffers, true, READ_AHEAD), spool.position(0), 0, spooled);
            }
        }
    }

    private void startSpool(Callback ready) {
        try {
            FileChannel file = FileChannel.open(
                    Files.createTempFile("berth-body-", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            Request.addCompletionListener(exchange.request(), outcome -> IO.close(file));
            spool = file;
        } catch (IOException noRoom) {
            ready.failed(noRoom);
            return;
        }
        prepare(Length.AT_ANY_COST, ready);
    }
}
