package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a connection to an HTTP/1 back end is used again, and when it must not be. Its tests run with and without TLS. */
class KeptConnectionsIT {
    private static final String FORGED = "HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nforged";
    private static final String CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";
    private static final Map<String, String> ANSWERS = Map.of(
            "sized", "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok",
            "chunked", CHUNKED + "2\r\nok\r\n0\r\nX-Sum: 1\r\n\r\n",
            "empty", "HTTP/1.1 204 None\r\n\r\n",
            "surplus", "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok" + FORGED,
            "chunked-surplus", CHUNKED + "0\r\n\r\n" + FORGED,
            "full-surplus", "HTTP/1.1 200 OK\r\nContent-Length: 16342\r\n\r\n" + "x".repeat(16_342) + FORGED,
            "owing", "HTTP/1.1 204 None\r\nTransfer-Encoding: chunked\r\n\r\n",
            "closing", "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 0\r\n\r\n",
            "two-lengths", "HTTP/1.1 200 OK\r\nContent-Length: 2\r\nContent-Length: 0\r\n\r\nok",
            "split", "HTTP/1.1 200 OK\r\nContent-Length: 0\r\nX: 1\rSet-Cookie: a=b\r\n\r\n");

    private static final Semaphore GO_ON = new Semaphore(0);
    private static final Semaphore CLOSED = new Semaphore(0);
    private static final Map<String, AtomicInteger> DROPPED = new ConcurrentHashMap<>();

    private static Sandbox sandbox;
    private static ScriptedBackend plain;
    private static ScriptedBackend secure;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        sandbox.certificate("inner", "inner.test", false);
        sandbox.certificate("client", "client.test", false);
        plain = ScriptedBackend.tcp(KeptConnectionsIT::answer);
        ServerSocket listener = BackendTlsIT.context(sandbox)
                .getServerSocketFactory()
                .createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        secure = ScriptedBackend.on(listener, KeptConnectionsIT::answer);
        front = Front.start(sandbox.define("PLAIN", plain.port()).define("SECURE", secure.port()), """
                SSLProxyEngine On
                SSLProxyCheckPeerName Off
                MaxKeepAliveRequests 0
                KeepAliveTimeout 60
                SetEnvIf Request_URI /old$ force-proxy-request-1.0
                ProxyPass /http/hasty/ http://127.0.0.1:@PLAIN@/hasty/ timeout=1
                ProxyPass /https/hasty/ https://127.0.0.1:@SECURE@/hasty/ timeout=1
                SetEnvIf Request_URI /alone/ proxy-nokeepalive
                SetEnvIf Request_URI /wary/ proxy-initial-not-pooled
                ProxyPass /single/ http://127.0.0.1:@PLAIN@/single/ disablereuse=On
                ProxyPass /brief/ http://127.0.0.1:@PLAIN@/brief/ ttl=1
                ProxyPass /http/ http://127.0.0.1:@PLAIN@/
                ProxyPass /https/ https://127.0.0.1:@SECURE@/
                """);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : List.of(front, plain, secure, sandbox)) {
            part.close();
        }
    }

    private static void answer(ScriptedBackend.Call call) throws Exception {
        String name = call.path().substring(call.path().lastIndexOf('/') + 1);
        switch (name) {
            case "port", "old" -> call.ok(Integer.toString(call.socket().getPort()));
            case "echo" ->
                call.ok(Octets.of(call.in().framedBody(call.headers()).orElseThrow()));
            case "afterthought" -> {
                call.ok("ok");
                GO_ON.acquire();
                call.send(FORGED);
                awaitClose(call);
            }
            case "repeated-length" -> call.send("HTTP/1.1 200 OK\r\nContent-Length: 2\r\nContent-Length: 2\r\n\r\nok");
            case "overruled-length" ->
                call.send(
                        "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\n\r\n");
            case "promising" -> call.send("HTTP/1.1 204 None\r\nContent-Length: 5\r\n\r\n");
            case "drops" -> {
                DROPPED.computeIfAbsent(call.path(), first -> new AtomicInteger())
                        .incrementAndGet();
                call.hangUp();
            }
            case "early" -> {
                call.ok("early");
                awaitClose(call);
            }
            case "stalls" -> {
                call.send("HTTP/1.1 200 OK\r\n\r\nbegun");
                awaitClose(call);
            }
            case "waits" -> {
                GO_ON.release();
                awaitClose(call);
            }
            default -> call.send(ANSWERS.get(name));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "sized, 200, true",
        "chunked, 200, true",
        "empty, 204, true",
        "surplus, 200, false",
        "chunked-surplus, 200, false",
        "full-surplus, 200, false",
        "owing, 204, false",
        "promising, 204, false",
        "closing, 200, false",
        "old, 200, false",
        "repeated-length, 200, true",
        "overruled-length, 200, false",
        "two-lengths, 502, false",
        "split, 502, false"
    })
    void onlyAnAnswerWithACertainEndLeavesItsConnectionInUse(String answer, int status, boolean kept) throws Exception {
        for (String scheme : List.of("/http/", "/https/")) {
            try (RawHttp client = open()) {
                int before = port(client, scheme);

                assertEquals(status, get(client, scheme + answer).status());
                assertEquals(kept, before == port(client, scheme), scheme);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"repeated-length", "overruled-length"})
    void theClientIsToldOfOneEndOnly(String answer) throws Exception {
        RawReply reply = RawHttp.get(sandbox.port(), "a.test", "/http/" + answer);

        assertEquals("ok", reply.text());
        assertEquals(
                1,
                reply.values("Content-Length").size()
                        + reply.values("Transfer-Encoding").size());
    }

    @Test
    void oneThatHasRestedLongerThanItsTtlIsNotUsed() throws Exception {
        try (RawHttp client = open()) {
            int first = port(client, "/brief/");
            Thread.sleep(1_200);
            assertNotEquals(first, port(client, "/brief/"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/single/", "/http/alone/"})
    void aRequestThatIsToHaveItsOwnDoesNotTakeAnotherRules(String rule) throws Exception {
        try (RawHttp client = open()) {
            int kept = port(client, "/http/");

            assertNotEquals(kept, port(client, rule));
            assertEquals(kept, port(client, "/http/"));
        }
    }

    @Test
    void aClientsFirstRequestCanBeSparedTheRiskOfAKeptOne() throws Exception {
        // More clients than selectors, each of which keeps its own.
        for (int i = 0; i <= Runtime.getRuntime().availableProcessors(); i++) {
            try (RawHttp client = open()) {
                int before = plain.connections.get();
                int first = port(client, "/http/wary/");

                assertEquals(before + 1, plain.connections.get());
                assertEquals(first, port(client, "/http/wary/"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/http/", "/https/"})
    void oneThatSpeaksWhileItRestsIsClosed(String scheme) throws Exception {
        try (RawHttp client = open()) {
            assertEquals("ok", get(client, scheme + "afterthought").text());
            GO_ON.release();

            assertClosed();
            assertEquals("ok", get(client, scheme + "sized").text());
        }
    }

    @ParameterizedTest
    @CsvSource({"/http/, GET, 2", "/https/, GET, 2", "/http/, POST, 1", "/https/, POST, 1"})
    void onlyASafeRequestIsSentAgainAndOnlyOnce(String scheme, String method, int times) throws Exception {
        String path = method + scheme + "drops";
        try (RawHttp client = open()) {
            port(client, scheme);

            assertEquals(
                    502,
                    client.ask(RawHttp.request(method, "a.test", scheme + path)).status());
            assertEquals(times, DROPPED.get("/" + path).get());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/http/", "/https/"})
    void oneWhoseRequestWasAnsweredBeforeItsEndIsClosed(String scheme) throws Exception {
        try (RawHttp client = open()) {
            String head = RawHttp.request("POST", "a.test", scheme + "early", "Content-Length: 100");

            assertEquals("early", client.ask(head + "begun").text());
            assertClosed();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/http/", "/https/"})
    void oneWhoseClientLeavesInTheMiddleOfItsBodyIsClosed(String scheme) throws Exception {
        try (RawHttp client = open()) {
            client.send(RawHttp.request("POST", "a.test", scheme + "waits", "Content-Length: 100") + "begun");
            assertTrue(GO_ON.tryAcquire(60, TimeUnit.SECONDS));
        }
        assertClosed();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/http/", "/https/"})
    void aTimeOutDoesNotPassForTheEndOfABodyThatEndsByClosing(String scheme) throws Exception {
        try (RawHttp client = open()) {
            assertThrows(IOException.class, () -> get(client, scheme + "hasty/stalls"));
        }
        assertClosed();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/http/", "/https/"})
    void trailersReachAClientThatAsksForThem(String scheme) throws Exception {
        try (RawHttp client = open()) {
            client.send(RawHttp.request("GET", "a.test", scheme + "chunked", "TE: trailers"))
                    .readUpTo("X-Sum: 1");
        }
    }

    @Test
    void aRefusalIsExplainedInTheLog() throws Exception {
        RawHttp.get(sandbox.port(), "a.test", "/http/two-lengths");

        Eventually.holds(
                "the reason",
                () -> sandbox.read("logs/error.log")
                        .contains("gave no whole answer: it stated different lengths for its answer"));
    }

    @Test
    void eachOfManyClientsGetsItsOwnAnswers() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Callable<Void>> clients = IntStream.range(0, 12)
                    .<Callable<Void>>mapToObj(client -> () -> echoMany(client))
                    .toList();
            for (Future<Void> client : threads.invokeAll(clients)) {
                client.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static Void echoMany(int number) throws IOException {
        String path = number % 3 == 0 ? "/https/echo" : "/http/echo";
        try (RawHttp client = open()) {
            for (int i = 0; i < 30; i++) {
                String body = (number + ":" + i + " ").repeat(i % 10 == 9 ? 100_000 : 1 + i * i * 10);
                String request = i % 2 == 0
                        ? RawHttp.request("PUT", "a.test", path, "Content-Length: " + body.length()) + body
                        : RawHttp.request("PUT", "a.test", path, "Transfer-Encoding: chunked")
                                + Integer.toHexString(body.length()) + "\r\n" + body + "\r\n0\r\n\r\n";
                assertTrue(body.equals(client.ask(request).text()), number + ":" + i);
            }
        }
        return null;
    }

    private static void awaitClose(ScriptedBackend.Call call) throws IOException {
        try {
            call.in().stream().readAllBytes();
        } finally {
            CLOSED.release();
        }
    }

    private static void assertClosed() throws InterruptedException {
        assertTrue(CLOSED.tryAcquire(30, TimeUnit.SECONDS));
    }

    /** That of the connection which the client's next request will get. */
    private static int port(RawHttp client, String scheme) throws IOException {
        return Integer.parseInt(get(client, scheme + "port").text());
    }

    private static RawReply get(RawHttp client, String path) throws IOException {
        return client.ask(RawHttp.request("GET", "a.test", path));
    }

    private static RawHttp open() throws IOException {
        return RawHttp.open(sandbox.port());
    }
}
