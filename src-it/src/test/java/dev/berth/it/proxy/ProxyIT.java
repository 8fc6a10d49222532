package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The proxy against back ends that stream, stall and die. */
class ProxyIT {
    private static final String CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n";
    private static final Semaphore GO_ON = new Semaphore(0);
    private static final CountDownLatch ABANDONED = new CountDownLatch(1);
    private static final Set<Socket> USED_ONCE = ConcurrentHashMap.newKeySet();

    private static Sandbox sandbox;
    private static ScriptedBackend backend;
    private static ScriptedBackend other;
    private static ScriptedBackend local;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        backend = ScriptedBackend.tcp(ProxyIT::answer);
        other = ScriptedBackend.tcp(call -> call.ok("other"));
        local = ScriptedBackend.unix(
                sandbox.path("app.sock"), call -> call.ok(call.path() + " at " + call.header("Host")));

        sandbox.define("ONE", backend.port()).define("TWO", other.port());
        front = Front.start(sandbox, """
                ProxyPass /hasty/ http://127.0.0.1:@ONE@/hasty/ timeout=1
                ProxyPass /unix/ unix:@ROOT@/app.sock|http://app.test/in/
                ProxyPass /nameless unix:@ROOT@/app.sock|http:
                ProxyPass /crowded/ unix:@ROOT@/crowded.sock|fcgi://crowded/
                ProxyPass /jammed/ unix:@ROOT@/crowded.sock|fcgi://jammed/ connectiontimeout=1
                ProxyPass /no-socket/ unix:@ROOT@/missing.sock|http://gone.test/
                ProxyPassMatch ^/glued(.*) http://127.0.0.1:@ONE@$1
                SetEnvIf Request_URI ^/sized/ proxy-sendcl
                RequestHeader set X-Trusted yes
                ProxyPass /named/ http://localhost:@TWO@/
                ProxyPass /first/ http://127.0.0.1:@TWO@/
                ProxyPass /second/ http://127.0.0.1:@TWO@/ disablereuse=On
                ProxyPass / http://127.0.0.1:@ONE@/
                """);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : List.of(backend, other, local, front, sandbox)) {
            part.close();
        }
    }

    private static void answer(ScriptedBackend.Call call) throws Exception {
        switch (call.path().substring(call.path().lastIndexOf('/') + 1)) {
            case "events" -> {
                call.send(CHUNKED + "Content-Type: text/event-stream\r\n\r\n");
                for (String event : List.of("data: 1\n\n", "data: 2\n\n")) {
                    GO_ON.acquire();
                    call.send("9\r\n" + event + "\r\n");
                }
                call.send("0\r\n\r\n");
            }
            case "dies-chunked" -> dieAfter(call, CHUNKED + "\r\n5\r\nbegun\r\n");
            case "dies-sized" -> dieAfter(call, "HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nbegun");
            case "dies-by-reset" -> {
                call.socket().setSoLinger(true, 0);
                dieAfter(call, "HTTP/1.1 200 OK\r\n\r\nbegun");
            }
            case "ends-by-closing" -> {
                call.send("HTTP/1.0 200 OK\r\n\r\nall of it");
                call.hangUp();
            }
            case "endless" -> sendUntilRefused(call);
            case "silent" -> call.in().line();
            case "mute" -> call.hangUp();
            case "garbage" -> call.send("this is not HTTP\r\n\r\n");
            case "hints" ->
                call.send(
                        "HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok");
            case "not-modified" -> call.send("HTTP/1.1 304 Not Modified\r\nETag: \"1\"\r\n\r\n");
            case "refuses" -> call.send("HTTP/1.1 413 Too Large\r\nContent-Length: 2\r\n\r\nno");
            case "switches" -> call.send("HTTP/1.1 101 Switching\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n\r\n");
            case "once" -> {
                if (!USED_ONCE.add(call.socket())) {
                    call.hangUp();
                }
                call.ok("fresh");
            }
            case "declared" -> call.ok(String.valueOf(call.header("Content-Length")));
            case "trusted" -> call.ok(String.valueOf(call.header("X-Trusted")));
            case "length" ->
                call.ok(call.header("Content-Length") + "/"
                        + call.in().framedBody(call.headers()).orElseThrow().length);
            default -> call.ok("one");
        }
    }

    @Test
    void serverSentEventsArriveOneByOne() throws Exception {
        try (RawHttp client = open().send(RawHttp.request("GET", "a.test", "/events"))) {
            assertEquals("HTTP/1.1 200 OK", client.input().line());
            client.input().headers();
            for (String event : List.of("data: 1", "data: 2")) {
                GO_ON.release();
                client.readUpTo(event);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/dies-chunked, HTTP/1.1, keep-alive",
        "/dies-chunked, HTTP/1.1, close",
        "/dies-chunked, HTTP/1.0, close",
        "/dies-by-reset, HTTP/1.1, keep-alive",
        "/dies-by-reset, HTTP/1.0, close",
        "/dies-sized, HTTP/1.1, close"
    })
    void aBackEndThatDiesMidAnswerBreaksTheTransfer(String path, String version, String connection) throws Exception {
        try (RawHttp client = open()) {
            client.send("GET " + path + " " + version + "\r\nHost: a.test\r\nConnection: " + connection + "\r\n\r\n");
            assertTrue(client.input().line().contains(" 200 "));
            List<Map.Entry<String, String>> headers = client.input().headers();
            GO_ON.release();
            assertThrows(IOException.class, () -> {
                if (client.input().framedBody(headers).isEmpty()) {
                    client.input().stream().readAllBytes();
                }
            });
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/hasty/silent, 502",
        "/mute, 502",
        "/garbage, 502",
        "/switches, 502",
        "/no-socket/x, 503",
        "/not-modified, 304"
    })
    void eachFailureHasHttpdsStatus(String path, int status) throws Exception {
        assertEquals(status, get(path).status());
    }

    @Test
    void aUnixSocketNeedsNoHostName() throws Exception {
        assertEquals(200, get("/nameless/x").status());
    }

    @Test
    void aFullBacklogIsWaitedOutForAsLongAsConnectingMayTake() throws Exception {
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(sandbox.path("crowded.sock"));
        try (ServerSocketChannel listener =
                        ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address, 1);
                SocketChannel first = SocketChannel.open(address);
                SocketChannel second = SocketChannel.open(address);
                RawHttp patient = open().send(RawHttp.request("GET", "a.test", "/crowded/a.php"))) {
            assertEquals(503, get("/jammed/a.php").status());
            Eventually.holds("the reason", () -> sandbox.read("logs/error.log").contains("its backlog stayed full"));
            listener.accept().close();
            listener.accept().close();
            try (SocketChannel call = listener.accept()) {
                call.write(ByteBuffer.wrap(Octets.toBytes("\1\6\0\1\0\17\0\0Status: 202\r\n\r\n\1\3\0\1\0\0\0\0")));
                assertEquals(202, patient.read().status());
            }
        }
    }

    @Test
    void aBodyThatEndsByClosingIsWhole() throws Exception {
        assertEquals("all of it", get("/ends-by-closing").text());
    }

    @Test
    void interimAnswersAreNotTakenForTheAnswer() throws Exception {
        try (RawHttp client = open()) {
            assertEquals(
                    "</a>",
                    client.ask(RawHttp.request("GET", "a.test", "/hints")).header("Link"));
            assertEquals("ok", client.read().text());
        }
    }

    @Test
    void aClientThatLeavesReleasesTheBackEnd() throws Exception {
        try (RawHttp client = open().send(RawHttp.request("GET", "a.test", "/endless"))) {
            assertEquals("HTTP/1.1 200 OK", client.input().line());
        }
        assertTrue(ABANDONED.await(60, TimeUnit.SECONDS));
    }

    @Test
    void anAnswerThatComesBeforeTheBodyReachesTheClient() throws Exception {
        try (RawHttp client = open()) {
            RawReply reply = client.ask(
                    "POST /refuses HTTP/1.1\r\nHost: a.test\r\nContent-Length: 1000000\r\n\r\n" + "x".repeat(20_000));
            assertEquals(413, reply.status());
            assertEquals("no", reply.text());
        }
    }

    @Test
    void aPooledConnectionThatTheBackEndDropsIsTriedAgain() throws Exception {
        for (int i = 0; i < 5; i++) {
            assertEquals("fresh", get("/once").text());
        }
    }

    @Test
    void connectionsAreReusedWhateverALaterRuleForTheSameUrlSays() throws Exception {
        int before = other.connections.get();
        try (RawHttp client = open()) {
            for (int i = 0; i < 20; i++) {
                assertEquals(
                        "other",
                        client.ask("GET /first/x HTTP/1.1\r\nHost: a.test\r\n\r\n")
                                .text());
            }
        }
        assertTrue(other.connections.get() - before < 10);
    }

    @ParameterizedTest
    @CsvSource({"/length, 100, 100/100", "/length, 100000, null/100000", "/sized/length, 100000, 100000/100000"})
    void aChunkedBodyGetsALengthIfItIsShortOrOneIsAskedFor(String path, int size, String seen) throws Exception {
        String request = "POST " + path + " HTTP/1.1\r\nHost: a.test\r\nTransfer-Encoding: chunked\r\n\r\n"
                + Integer.toHexString(size) + "\r\n" + "x".repeat(size) + "\r\n0\r\n\r\n";
        assertEquals(seen, RawHttp.exchange(sandbox.port(), request).text());
    }

    @Test
    void theLongBodyOfAGetIsNotLeftToPassForAnotherRequest() throws Exception {
        String request = RawHttp.request("GET", "a.test", "/length", "Transfer-Encoding: chunked") + "10000\r\n"
                + "x".repeat(0x10000) + "\r\n0\r\n\r\n";

        assertEquals("null/65536", RawHttp.exchange(sandbox.port(), request).text());
    }

    @Test
    void aTypeAloneDeclaresNoBody() throws Exception {
        assertEquals("null", get("/declared", "Content-Type: application/json").text());
    }

    @Test
    void aBackEndIsFoundByItsName() throws Exception {
        assertEquals("other", get("/named/x").text());
    }

    @Test
    void aClientThatExpectsToBeToldToContinueIs() throws Exception {
        try (RawHttp client = open()) {
            client.send("PUT /length HTTP/1.1\r\nHost: a.test\r\nExpect: 100-continue\r\nContent-Length: 3\r\n\r\n");
            assertEquals("HTTP/1.1 100 Continue", client.input().line());
            client.input().headers();
            assertEquals("3/3", client.send("abc").read().text());
        }
    }

    @Test
    void aClientCannotRemoveAHeaderThatTheConfigurationSets() throws Exception {
        assertEquals("yes", get("/trusted", "Connection: X-Trusted").text());
        assertEquals(
                "yes",
                get("/trusted", "Connection: X-Trusted", "X-Trusted: yes").text());
    }

    @Test
    void aPathNeverBecomesPartOfTheBackEndsName() throws Exception {
        assertEquals("one", get("/glued/x").text());
        assertEquals(500, get("/glued@127.0.0.1:" + other.port() + "/").status());
    }

    @Test
    void aUnixSocketGetsTheUrlsHostAndPath() throws Exception {
        assertEquals("/in/a?b at app.test", get("/unix/a?b").text());
    }

    private static void dieAfter(ScriptedBackend.Call call, String start) throws Exception {
        call.send(start);
        GO_ON.acquire();
        call.hangUp();
    }

    private static void sendUntilRefused(ScriptedBackend.Call call) throws IOException {
        try {
            call.send(CHUNKED + "\r\n");
            for (int i = 0; i < 100_000; i++) {
                call.send("1000\r\n" + "x".repeat(0x1000) + "\r\n");
            }
        } catch (IOException refused) {
            ABANDONED.countDown();
            throw refused;
        }
    }

    private static RawHttp open() throws IOException {
        return RawHttp.open(sandbox.port());
    }

    private static RawReply get(String path, String... headers) throws IOException {
        return RawHttp.get(sandbox.port(), "a.test", path, headers);
    }
}
