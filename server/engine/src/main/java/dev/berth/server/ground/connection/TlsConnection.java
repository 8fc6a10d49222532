package dev.berth.server.ground.connection;

import dev.berth.server.ground.thread.Rounds;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.util.Callback;

/** Jetty's TLS connection, whose writes join the selector's {@link Rounds} before they are encrypted. */
final class TlsConnection extends SslConnection {
    TlsConnection(Connector connector, EndPoint endPoint, SSLEngine engine) {
        super(connector.getByteBufferPool(), connector.getExecutor(), null, endPoint, engine, true, true);
        setRenegotiationAllowed(false);
    }

    /** Once its own end is shut, Jetty's closes at any input. Whether to linger is for HTTP/1 to say, as its answer ends. */
    @Override
    public void onFillable() {
        if (getSslEndPoint().getConnection() instanceof LingeringConnection lingering) {
            lingering.onFillable();
        } else if (!isEndingLastAnswer()) {
            super.onFillable();
        }
    }

    private boolean isEndingLastAnswer() {
        SslEndPoint inside = getSslEndPoint();
        return inside.getConnection() instanceof Http1Connection http1
                && http1.isBusy()
                && !inside.isFillInterested()
                && inside.isOutputShutdown();
    }

    @Override
    protected SSLEngineResult wrap(SSLEngine engine, ByteBuffer[] input, ByteBuffer output) throws SSLException {
        SSLEngineResult result = engine.wrap(Gathered.copyOf(input), output);
        Gathered.skip(input, result.bytesConsumed());
        return result;
    }

    @Override
    protected SslEndPoint newSslEndPoint() {
        return new SslEndPoint() {
            @Override
            public void write(Callback callback, ByteBuffer... buffers) {
                if (!Rounds.hold(this, callback, buffers)) {
                    super.write(callback, buffers);
                }
            }
        };
    }
}
