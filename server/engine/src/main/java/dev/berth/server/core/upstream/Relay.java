package dev.berth.server.core.upstream;

import dev.berth.server.core.request.Exchange;
import dev.berth.server.ground.connection.Sockets;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpHeaderValue;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IO;

/** Copies a back end's answer to the client, a buffer at a time, so that the slower of the two sets the pace. */
public final class Relay implements Content.Sink {
    /** After so much the copying moves to a pool thread, or one fast sender could keep the selector to itself. */
    static final int TURN_BYTES = 256 * 1024;

    private final Exchange exchange;
    private final Response response;
    private final Consumer<Throwable> backendFailed;
    private boolean begun;
    private long inTurn;
    private volatile boolean clientGone;

    public Relay(Exchange exchange, Consumer<Throwable> backendFailed) {
        this.exchange = exchange;
        this.response = exchange.response();
        this.backendFailed = backendFailed;
    }

    public void send(int status, HttpFields headers, Content.Source content) {
        setHead(status, headers);
        String type = headers.get(HttpHeader.CONTENT_TYPE);
        // An event stream may stay silent for long. And the empty body of a HEAD must not be taken for its length.
        boolean headFirst = (type != null && type.startsWith("text/event-stream"))
                || (exchange.lookup().request().method.equals("HEAD") && !headers.contains(HttpHeader.CONTENT_LENGTH));
        Content.Chunk first = headFirst ? Content.Chunk.EMPTY : content.read();
        if (first == null) {
            copy(content);
        } else if (Content.Chunk.isFailure(first)) {
            content.fail(first.getFailure());
            failed(first.getFailure());
        } else {
            new FirstWrite(first, content).make();
        }
    }

    private void copy(Content.Source content) {
        Content.copy(content, this, Callback.from(exchange.callback()::succeeded, this::failed));
    }

    @Override
    public void write(boolean last, ByteBuffer bytes, Callback callback) {
        if (!begun && !last && mayBeChunked()) {
            exchange.request().addHttpStreamWrapper(Chunking::new);
        }
        begun = true;
        inTurn += bytes.remaining();
        if (inTurn > TURN_BYTES) {
            inTurn = 0;
            Exchange.dispatch(exchange.request(), callback, () -> pass(last, bytes, callback));
        } else {
            pass(last, bytes, callback);
        }
    }

    private void pass(boolean last, ByteBuffer bytes, Callback callback) {
        response.write(last, bytes, Callback.from(callback.getInvocationType(), callback::succeeded, cause -> {
            clientGone = true;
            callback.failed(cause);
        }));
    }

    private void setHead(int status, HttpFields headers) {
        response.setStatus(status);
        HttpFields.Mutable out = response.getHeaders();
        for (HttpField field : headers) {
            if (field.getHeader() == HttpHeader.CONTENT_TYPE) {
                exchange.lookup().answer().contentType = field.getValue();
                out.put(field);
            } else if (field.getHeader() == HttpHeader.DATE || field.getHeader() == HttpHeader.SERVER) {
                out.put(field);
            } else {
                out.add(field);
            }
        }
    }

    private boolean mayBeChunked() {
        return exchange.request().getConnectionMetaData().getHttpVersion() == HttpVersion.HTTP_1_1
                && !exchange.lookup().incoming().method().equals("HEAD")
                && !HttpStatus.hasNoBody(response.getStatus());
    }

    private void failed(Throwable cause) {
        if (clientGone) {
            exchange.callback().failed(cause);
            return;
        }
        if (begun && exchange.request().getConnectionMetaData().getHttpVersion() == HttpVersion.HTTP_1_0) {
            reset(exchange.request().getConnectionMetaData().getConnection().getEndPoint());
        }
        backendFailed.accept(cause);
    }

    /** HTTP/1.0 has no chunks, so only a reset can tell the client that the body did not just end. */
    private static void reset(EndPoint endPoint) {
        if (Sockets.beneath(endPoint).getTransport() instanceof SocketChannel socket) {
            try {
                socket.setOption(StandardSocketOptions.SO_LINGER, 0);
            } catch (IOException alreadyClosed) {
                return;
            }
            IO.close(socket);
        }
    }

    /** Most answers come whole, and need no more than this. */
    private final class FirstWrite implements Callback {
        private final Content.Chunk chunk;
        private final Content.Source rest;

        FirstWrite(Content.Chunk chunk, Content.Source rest) {
            this.chunk = chunk;
            this.rest = rest;
        }

        void make() {
            try {
                write(chunk.isLast(), chunk.getByteBuffer(), this);
            } catch (RuntimeException unsendable) {
                failed(unsendable);
            }
        }

        @Override
        public void succeeded() {
            chunk.release();
            if (chunk.isLast()) {
                exchange.callback().succeeded();
            } else {
                copy(rest);
            }
        }

        @Override
        public void failed(Throwable cause) {
            chunk.release();
            rest.fail(cause);
            Relay.this.failed(cause);
        }
    }

    /** Jetty would end the last body of a connection by closing, and a cut-off one would then look whole. */
    private final class Chunking extends HttpStream.Wrapper {
        Chunking(HttpStream stream) {
            super(stream);
        }

        @Override
        public void prepareResponse(HttpFields.Mutable headers) {
            // X-Sendfile may have changed the status since.
            if (!headers.contains(HttpHeader.CONTENT_LENGTH) && mayBeChunked()) {
                headers.put(HttpHeader.TRANSFER_ENCODING, HttpHeaderValue.CHUNKED);
            }
            super.prepareResponse(headers);
        }
    }
}
