package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop, with a connection open to an HTTP/2 back end that never closes one itself. */
class Http2BackendIT {
    private static final String PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
    private static final int HEADERS = 1;
    private static final int SETTINGS = 4;
    private static final int ENDS_STREAM_AND_HEADERS = 5;
    private static final String STATUS_200 = "\u0088";

    private final Semaphore closed = new Semaphore(0);

    @ParameterizedTest
    @ValueSource(strings = {"hcmethod=GET hcinterval=100ms", ""})
    void aStopClosesItAndDoesNotWait(String check) throws Exception {
        try (Sandbox sandbox = new Sandbox();
                ScriptedBackend backend = ScriptedBackend.bare(this::answerAll)) {
            AutoCloseable front = Front.start(sandbox.define("ONE", backend.port()), """
                    GracefulShutdownTimeout 0
                    BalancerMember balancer://all h2c://127.0.0.1:@ONE@ %s
                    ProxyPass / balancer://all/
                    """.formatted(check));
            assertEquals(200, RawHttp.get(sandbox.port(), "a.test", "/").status());

            assertTimeoutPreemptively(Duration.ofSeconds(20), front::close);
            assertTrue(closed.tryAcquire(backend.connections.get(), 20, TimeUnit.SECONDS));
        }
    }

    private void answerAll(InputStream bytes, OutputStream out, Socket socket) throws IOException {
        DataInputStream in = new DataInputStream(bytes);
        try {
            in.skipNBytes(PREFACE.length());
            out.write(frame(SETTINGS, 0, 0, ""));
            while (!socket.isClosed()) {
                int lengthAndType = in.readInt();
                in.skipNBytes(1);
                int stream = in.readInt();
                in.skipNBytes(lengthAndType >>> 8);
                if ((lengthAndType & 0xff) == HEADERS) {
                    out.write(frame(HEADERS, ENDS_STREAM_AND_HEADERS, stream, STATUS_200));
                }
            }
        } finally {
            closed.release();
        }
    }

    private static byte[] frame(int type, int flags, int stream, String payload) {
        return ByteBuffer.allocate(9 + payload.length())
                .putInt(payload.length() << 8 | type)
                .put((byte) flags)
                .putInt(stream)
                .put(Octets.toBytes(payload))
                .array();
    }
}
