package dev.berth.server.ground.connection;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.RetainableByteBuffer;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.NanoTime;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;

/**
 * The end of a connection whose client is still sending, though it has been answered. To close at once would reset the
 * connection, and the client would see that in place of its 401 or 413. So, as in httpd, its input is dropped for a while.
 */
final class LingeringConnection extends AbstractConnection implements Connection.UpgradeTo {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST = Duration.ofSeconds(30);
    private static final int BYTES_A_TURN = 32 << 10;

    private final Connector connector;

    /** Beneath any TLS, since what is dropped need not be decrypted. */
    private final EndPoint socket;

    private final long began = NanoTime.now();
    private final Callback readable = Callback.from(InvocationType.NON_BLOCKING, this::onFillable, cause -> close());

    private LingeringConnection(Connector connector, EndPoint endPoint) {
        super(endPoint, connector.getExecutor());
        this.connector = connector;
        this.socket = Sockets.beneath(endPoint);
    }

    /**
     * Has Jetty hand the socket over when the request's stream succeeds. False if it will not: a client that was too slow gets
     * no more time.
     */
    static boolean follow(Http1Connection answered, int status) {
        Request request = answered.getHttpChannel().getRequest();
        if (request == null
                || !answered.getEndPoint().isOpen()
                || status < HttpStatus.OK_200
                || status == HttpStatus.REQUEST_TIMEOUT_408) {
            return false;
        }
        request.setAttribute(
                HttpStream.UPGRADE_CONNECTION_ATTRIBUTE,
                new LingeringConnection(answered.getConnector(), answered.getEndPoint()));
        return true;
    }

    @Override
    public void onUpgradeTo(ByteBuffer unread) {
        BufferUtil.clear(unread);
    }

    @Override
    public void onOpen() {
        super.onOpen();
        getEndPoint().shutdownOutput();
        socket.shutdownOutput();
        socket.setIdleTimeout(LONGEST_PAUSE.toMillis());
        socket.tryFillInterested(readable);
    }

    @Override
    public void onFillable() {
        if (dropInput() && !connector.isShutdown() && NanoTime.since(began) < LONGEST.toNanos()) {
            socket.tryFillInterested(readable);
        } else {
            close();
        }
    }

    @Override
    public boolean onIdleExpired(TimeoutException paused) {
        close();
        return false;
    }

    /** False once the client has ended. */
    private boolean dropInput() {
        RetainableByteBuffer buffer = connector.getByteBufferPool().acquire(BYTES_A_TURN, true);
        try {
            return socket.fill(buffer.getByteBuffer()) >= 0;
        } catch (IOException gone) {
            return false;
        } finally {
            buffer.release();
        }
    }
}
