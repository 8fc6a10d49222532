package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.config.text.Octets;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** WebSocket through the proxy, where a rule allows it and where none does. */
class ProxiedWebSocketIT {
    private static Sandbox sandbox;
    private static ScriptedBackend backend;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        backend = ScriptedBackend.tcp(ProxiedWebSocketIT::echoFrames);

        sandbox.define("ONE", backend.port());
        front = Front.start(sandbox, """
                SetEnvIf Request_URI /old$ force-proxy-request-1.0
                ProxyPass /any/ http://127.0.0.1:@ONE@/any/ upgrade=*
                ProxyPass /ws/ ws://127.0.0.1:@ONE@/
                ProxyPass /either/ http://127.0.0.1:@ONE@/either/ upgrade=websocket
                ProxyPass / http://127.0.0.1:@ONE@/
                """);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : List.of(backend, front, sandbox)) {
            part.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/ws/socket", "/either/socket"})
    void webSocketMessagesAreEchoed(String path) throws Exception {
        BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create("ws://127.0.0.1:" + sandbox.port() + path), new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
                        heard.add(text.toString());
                        from.request(1);
                        return null;
                    }

                    @Override
                    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
                        heard.add("closed " + status);
                        return null;
                    }
                })
                .get(60, TimeUnit.SECONDS);
        assertEquals("hello", heard.poll(60, TimeUnit.SECONDS));
        for (String text : List.of("one", "two")) {
            socket.sendText(text, true).get();
            assertEquals(text, heard.poll(60, TimeUnit.SECONDS));
        }
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "").get();
        assertEquals("closed 1000", heard.poll(60, TimeUnit.SECONDS));
    }

    @Test
    void anUpgradeThatNoRuleAllowsIsNotPassedOn() throws Exception {
        assertEquals(
                "no upgrade",
                get("/socket", "Upgrade: websocket", "Connection: Upgrade").text());
    }

    @Test
    void aRequestInHttp10AsksForNone() throws Exception {
        assertEquals(
                "no upgrade",
                get("/either/old", "Upgrade: websocket", "Connection: Upgrade").text());
    }

    @ParameterizedTest
    @CsvSource({"WebSocket, 101", "'other, websocket', 101", "other, 502"})
    void aBackEndMaySwitchOnlyToWhatWasAskedFor(String asked, int status) throws Exception {
        assertEquals(
                status,
                get("/any/socket", "Upgrade: " + asked, "Connection: Upgrade").status());
    }

    private static void echoFrames(ScriptedBackend.Call call) throws Exception {
        if (call.header("Upgrade") == null) {
            call.ok("no upgrade");
            return;
        }
        byte[] key = Octets.toBytes(call.header("Sec-WebSocket-Key") + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11");
        // The greeting shares a packet with the head, so the proxy has read it before it switches.
        call.send(
                "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
                        + Base64.getEncoder()
                                .encodeToString(
                                        MessageDigest.getInstance("SHA-1").digest(key))
                        + "\r\n\r\n\u0081\u0005hello");
        InputStream in = call.in().stream();
        for (int kind = in.read(); kind >= 0; kind = in.read()) {
            int length = in.read() & 0x7f;
            byte[] mask = in.readNBytes(4);
            StringBuilder frame = new StringBuilder().append((char) kind).append((char) length);
            for (int i = 0; i < length; i++) {
                frame.append((char) ((in.read() ^ mask[i % 4]) & 0xff));
            }
            call.send(frame.toString());
        }
        call.hangUp();
    }

    private static RawReply get(String path, String... headers) throws IOException {
        return RawHttp.get(sandbox.port(), "a.test", path, headers);
    }
}
