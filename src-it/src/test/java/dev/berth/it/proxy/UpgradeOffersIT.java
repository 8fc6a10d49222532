package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Upgrade header of an answer that switches nothing. The conformance cases do not compare it. */
class UpgradeOffersIT {
    private static Sandbox sandbox;
    private static List<AutoCloseable> parts;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        ScriptedBackend http = ScriptedBackend.tcp(UpgradeOffersIT::http);
        ScriptedBackend ajp = ScriptedBackend.bare(UpgradeOffersIT::ajp);
        AutoCloseable front = Front.start(sandbox.define("HTTP", http.port()).define("TOMCAT", ajp.port()), """
                KeepBackend 127.0.0.1:@TOMCAT@
                ProxyPass /plain/ http://127.0.0.1:@HTTP@/plain/
                ProxyPass /named/ http://127.0.0.1:@HTTP@/named/ upgrade=websocket
                ProxyPass /any/ http://127.0.0.1:@HTTP@/any/ upgrade=*
                ProxyPass /ws/ ws://127.0.0.1:@HTTP@/ws/
                ProxyPass /ajp/ ajp://127.0.0.1:@TOMCAT@/
                """);
        parts = List.of(front, http, ajp, sandbox);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : parts) {
            part.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/plain/426/websocket,",
        "/named/426/websocket, websocket",
        "/named/200/websocket, websocket",
        "/named/426/other,",
        "/any/426/other, other",
        "/ws/426/websocket, websocket",
        "/ws/426/other,",
        "/ajp/426, other"
    })
    void itPassesWhereHttpdLetsIt(String path, @Nullable String offer) throws Exception {
        RawReply reply = RawHttp.get(sandbox.port(), "a.test", path);

        assertEquals(offer == null ? List.of() : List.of(offer), reply.values("Upgrade"));
        assertEquals(offer != null, reply.values("Connection").toString().contains("Upgrade"));
    }

    @Test
    void theClientsConnectionStillEndsIfItIsTo() throws Exception {
        try (RawHttp client = RawHttp.open(sandbox.port())) {
            RawReply reply = client.ask("GET /ws/426/websocket HTTP/1.1\r\nHost: a.test\r\nConnection: close\r\n\r\n");

            assertTrue(reply.values("Connection").toString().contains("close"));
            assertEquals(-1, client.input().stream().read());
        }
    }

    private static void http(ScriptedBackend.Call call) throws IOException {
        String[] path = call.path().split("/", -1);
        call.send("HTTP/1.1 " + path[2] + " Offer\r\nUpgrade: " + path[3]
                + "\r\nConnection: Upgrade\r\nContent-Length: 0\r\n\r\n");
    }

    private static void ajp(InputStream in, OutputStream out, Socket socket) throws IOException {
        in.skipNBytes(1);
        out.write(Octets.toBytes("AB\0\32\4\1\u00aa\0\0\0\0\1\0\7Upgrade\0\0\5other\0" + "AB\0\2\5\0"));
        in.readAllBytes();
    }
}
