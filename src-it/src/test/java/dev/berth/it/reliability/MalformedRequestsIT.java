package dev.berth.it.reliability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.Apache;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Requests whose end two parsers could see in different places. Each has a second request hidden behind it. */
class MalformedRequestsIT {
    private static final String HIDDEN = "GET /app/hidden HTTP/1.1\r\nHost: a.test\r\n\r\n";
    private static final String CHUNKED = "Transfer-Encoding: chunked\r\n";
    private static final String CONFIGURATION = """
            Listen 127.0.0.1:@PORT1@
            DocumentRoot @ROOT@/htdocs
            ProxyPass /app/ http://127.0.0.1:@BACKEND@/
            """;

    private static final List<ByteArrayOutputStream> received = new CopyOnWriteArrayList<>();
    private static ServerSocket backend;
    private static Sandbox sandbox;
    private static EmbeddedBerth berth;

    /** What follows the Host header. httpd refuses every one. */
    private static Map<String, String> malformed() {
        Map<String, String> all = new LinkedHashMap<>();
        all.put("two lengths", "Content-Length: 0\r\nContent-Length: 44\r\n\r\n");
        all.put("one length twice", "Content-Length: 0\r\nContent-Length: 0\r\n\r\n");
        all.put("a list of lengths", "Content-Length: 0, 44\r\n\r\n");
        all.put("a signed length", "Content-Length: +0\r\n\r\n");
        all.put("a length past 64 bits", "Content-Length: 18446744073709551616\r\n\r\n");
        all.put("a folded length", "Content-Length: 0\r\n 44\r\n\r\n");
        all.put("an unknown coding", "Transfer-Encoding: xchunked\r\n\r\n0\r\n\r\n");
        all.put("chunked not last", "Transfer-Encoding: chunked, identity\r\n\r\n0\r\n\r\n");
        all.put("chunked before a comma", "Transfer-Encoding: chunked,\r\n\r\n0\r\n\r\n");
        all.put("chunked and a folded rest", CHUNKED + " , identity\r\n\r\n0\r\n\r\n");
        all.put("a space before the colon", "Transfer-Encoding : chunked\r\n\r\n0\r\n\r\n");
        all.put("a chunk size that is no number", CHUNKED + "\r\nzz\r\n\r\n0\r\n\r\n");
        all.put("a chunk size past 64 bits", CHUNKED + "\r\n10000000000000000\r\n\r\n");
        all.put("a chunk longer than its size", CHUNKED + "\r\n1\r\nab\r\n0\r\n\r\n");
        all.put("a bare line feed after a chunk size", CHUNKED + "\r\n1\na\r\n0\r\n\r\n");
        all.put("a bare line feed in a chunk extension", CHUNKED + "\r\n1;\na\r\n0\r\n\r\n");
        all.put("a bare line feed after a chunk", CHUNKED + "\r\n1\r\na\n0\r\n\r\n");
        all.put("a malformed trailer", CHUNKED + "\r\n0\r\nX y\r\n\r\n");
        all.put("a bare line feed after a header", "X: a\nContent-Length: 0\r\n\r\n");
        all.put("a bare line feed after the head", "\n");
        all.put("a bare carriage return", "X: a\rContent-Length: 44\r\n\r\n");
        all.put("a zero byte", "X: a\0\r\n\r\n");
        all.put("a blank folded line", "X: a\r\n \r\n\r\n");
        all.put("a header with no name", ": a\r\n\r\n");
        all.put("a second Host", "Host: b.test\r\n\r\n");
        all.put("an oversized header", "X: " + "a".repeat(8190) + "\r\n\r\n");
        all.put(
                "too many headers",
                IntStream.range(0, 101).mapToObj(i -> "X" + i + ": a\r\n").collect(Collectors.joining()) + "\r\n");
        return all;
    }

    static Stream<Arguments> requests() {
        Map<String, String> all = malformed();
        // httpd reads these as chunked, and Berth is stricter.
        all.put("a length, then chunked", "Content-Length: 49\r\n" + CHUNKED + "\r\n0\r\n\r\n");
        all.put("chunked, then a length", CHUNKED + "Content-Length: 49\r\n\r\n0\r\n\r\n");
        return all.entrySet().stream().map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
    }

    @BeforeAll
    static void start() throws Exception {
        backend = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        new Thread(MalformedRequestsIT::acceptAll).start();
        sandbox = newSandbox();
        berth = EmbeddedBerth.start(sandbox, CONFIGURATION);
    }

    @AfterAll
    static void stop() throws IOException {
        backend.close();
        berth.close();
        sandbox.close();
    }

    private static Sandbox newSandbox() throws IOException {
        Sandbox fresh = new Sandbox().define("BACKEND", backend.getLocalPort());
        fresh.write("htdocs/file", "file");
        return fresh;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("requests")
    void itIsRefusedAndNothingBehindItIsRead(String name, String rest) throws IOException {
        for (String path : List.of("/file", "/app/first")) {
            try (RawHttp client = RawHttp.open(sandbox.port())) {
                assertEquals(400, client.ask(post(path, rest) + HIDDEN).status(), path);
                assertThrows(IOException.class, client::read, path);
            }
        }
        assertEquals(204, RawHttp.get(sandbox.port(), "a.test", "/app/after").status());
        assertTrue(received.toString().contains("GET /after"));
        assertFalse(received.toString().contains("hidden"), received::toString);
    }

    @Test
    void theRealHttpdRefusesThemToo() throws IOException {
        try (Sandbox other = newSandbox();
                var unused = Apache.serve(other, CONFIGURATION)) {
            for (Map.Entry<String, String> request : malformed().entrySet()) {
                int status = RawHttp.exchange(other.port(), post("/file", request.getValue()))
                        .status();
                assertTrue(status == 400 || status == 413, request.getKey() + " got " + status);
            }
        }
    }

    @Test
    void aFoldedHeaderReachesTheBackEndAsOneLine() throws IOException {
        String request = RawHttp.request("GET", "a.test", "/app/after", "X-Folded: a", " Content-Length: 5");
        assertEquals(204, RawHttp.exchange(sandbox.port(), request).status());
        assertTrue(received.toString().contains("X-Folded: a Content-Length: 5\r\n"), received::toString);
    }

    private static String post(String path, String rest) {
        return "POST " + path + " HTTP/1.1\r\nHost: a.test\r\n" + rest;
    }

    private static void acceptAll() {
        try {
            while (true) {
                Socket socket = backend.accept();
                new Thread(() -> record(socket)).start();
            }
        } catch (IOException closed) {
            // The tests are over.
        }
    }

    /** Keeps every byte, and answers only a GET for /after, so that no answer can race with a refusal. */
    private static void record(Socket socket) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        received.add(bytes);
        try (socket) {
            InputStream in = socket.getInputStream();
            for (int b = in.read(); b >= 0; b = in.read()) {
                bytes.write(b);
                String all = Octets.of(bytes.toByteArray());
                if (all.startsWith("GET /after") && all.endsWith("\r\n\r\n")) {
                    socket.getOutputStream()
                            .write(Octets.toBytes("HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n"));
                }
            }
        } catch (IOException broken) {
            // Berth breaks the connection off when a body turns out to be malformed.
        }
    }
}
