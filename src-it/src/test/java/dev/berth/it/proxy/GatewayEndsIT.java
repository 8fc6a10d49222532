package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.text.Octets;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How an SCGI or uwsgi server may end a body that has no length. */
class GatewayEndsIT {
    private static final Map<String, String> ANSWERS =
            Map.of("scgi", "Status: 200\r\n\r\nsaid", "uwsgi", "HTTP/1.1 200 OK\r\n\r\nsaid");

    private static Sandbox sandbox;
    private static ServerSocket tcp;
    private static ServerSocketChannel unix;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        tcp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        unix = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(sandbox.path("app.sock")));
        front = Front.start(sandbox.define("ONE", tcp.getLocalPort()), """
                ProxyPass /scgi/ scgi://127.0.0.1:@ONE@/
                ProxyPass /uwsgi/ uwsgi://127.0.0.1:@ONE@/
                ProxyPass /unix/scgi/ unix:@ROOT@/app.sock|scgi://app/
                ProxyPass /unix/uwsgi/ unix:@ROOT@/app.sock|uwsgi://app/
                """);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : List.of(front, tcp, unix, sandbox)) {
            part.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scgi", "uwsgi"})
    void aCloseEndsIt(String protocol) throws Exception {
        try (RawHttp client = ask("/" + protocol + "/a");
                Socket call = tcp.accept()) {
            call.getOutputStream().write(Octets.toBytes(ANSWERS.get(protocol)));
            call.shutdownOutput();
            assertEquals("said", client.read().text());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scgi", "uwsgi"})
    void aResetBreaksTheTransfer(String protocol) throws Exception {
        try (RawHttp client = ask("/" + protocol + "/a")) {
            List<Map.Entry<String, String>> headers;
            try (Socket call = tcp.accept()) {
                call.setSoLinger(true, 0);
                call.getInputStream().skipNBytes(1);
                call.getOutputStream().write(Octets.toBytes(ANSWERS.get(protocol)));
                assertEquals("HTTP/1.1 200 OK", client.input().line());
                headers = client.input().headers();
            }
            assertThrows(IOException.class, () -> client.input().framedBody(headers));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scgi", "uwsgi"})
    void aUnixSocketMayCloseWithInputUnread(String protocol) throws Exception {
        try (RawHttp client = ask("/unix/" + protocol + "/a")) {
            try (SocketChannel call = unix.accept()) {
                call.read(ByteBuffer.allocate(1));
                call.write(ByteBuffer.wrap(Octets.toBytes(ANSWERS.get(protocol))));
            }
            assertEquals("said", client.read().text());
        }
    }

    private static RawHttp ask(String path) throws IOException {
        return RawHttp.open(sandbox.port()).send(RawHttp.request("GET", "a.test", path));
    }
}
