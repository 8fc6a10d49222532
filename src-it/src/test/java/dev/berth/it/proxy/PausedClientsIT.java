package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.config.text.Octets;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A back end's time-out is for its own silence, and does not run while it is the client that keeps it waiting. */
class PausedClientsIT {
    private static final List<String> PROTOCOLS = List.of("http", "h2c", "ajp", "scgi");
    private static final long PAUSE_MILLIS = 2_500;
    private static final String PART = "x".repeat(8_000);

    /** More than the sockets on the way can hold. */
    private static final int PARTS = 2_500;

    private static final String WHOLE = "200 with " + PARTS * PART.length();

    private static Sandbox sandbox;
    private static List<AutoCloseable> parts;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        ScriptedBackend http = ScriptedBackend.tcp(PausedClientsIT::http);
        ScriptedBackend ajp = ScriptedBackend.bare(PausedClientsIT::ajp);
        ScriptedBackend scgi = ScriptedBackend.bare(PausedClientsIT::scgi);
        sandbox.define("HTTP", http.port()).define("TOMCAT", ajp.port()).define("SCGI", scgi.port());
        AutoCloseable front = Front.start(sandbox, """
                Listen 127.0.0.1:@PORT2@
                ProxyTimeout 1
                KeepBackend 127.0.0.1:@TOMCAT@
                ProxyPass /http/ http://127.0.0.1:@HTTP@/
                ProxyPass /h2c/ h2c://127.0.0.1:@PORT2@/http/
                ProxyPass /ajp/ ajp://127.0.0.1:@TOMCAT@/
                ProxyPass /scgi/ scgi://127.0.0.1:@SCGI@/
                <VirtualHost *:@PORT1@>
                    ServerName a.test
                </VirtualHost>
                <VirtualHost *:@PORT1@>
                    ServerName strict.test
                    Timeout 2
                </VirtualHost>
                # The HTTP/2 back end, which has all the patience that the first lacks.
                <VirtualHost *:@PORT2@>
                    Protocols h2c
                    ProxyTimeout 60
                </VirtualHost>
                """);
        parts = List.of(front, http, ajp, scgi, sandbox);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : parts) {
            part.close();
        }
    }

    @Test
    void aClientMayPauseInItsBody() throws Exception {
        assertEquals(forEach(WHOLE), afterPause("a.test", "ab", "cd"));
    }

    @Test
    void aClientMayPauseInReading() throws Exception {
        assertEquals(forEach(WHOLE), afterPause("a.test", "abcd", ""));
    }

    @Test
    void aClientThatNeverGoesOnMeetsItsOwnTimeOut() throws Exception {
        assertEquals(forEach("408"), afterPause("strict.test", "ab", ""));
    }

    @Test
    void theBackEndsSilenceAfterAPauseStillCounts() throws Exception {
        assertEquals(
                Map.of("http", "502", "h2c", "502", "ajp", "500", "scgi", "504"), afterPause("a.test", "mu", "te"));
    }

    private static Map<String, String> forEach(String outcome) {
        return Map.of("http", outcome, "h2c", outcome, "ajp", outcome, "scgi", outcome);
    }

    /** One pause serves the clients of all protocols. */
    private static Map<String, String> afterPause(String site, String before, String after) throws Exception {
        Map<String, RawHttp> clients = new TreeMap<>();
        for (String protocol : PROTOCOLS) {
            String head = RawHttp.request("PUT", site, "/" + protocol + "/a", "Content-Length: 4");
            clients.put(protocol, RawHttp.open(sandbox.port()).send(head + before));
        }
        Thread.sleep(PAUSE_MILLIS);
        Map<String, String> outcomes = new TreeMap<>();
        clients.forEach((protocol, client) -> {
            try (client) {
                RawReply reply = client.send(after).read();
                outcomes.put(protocol, reply.status() + (reply.status() == 200 ? " with " + reply.body().length : ""));
            } catch (IOException broken) {
                outcomes.put(protocol, broken.toString());
            }
        });
        return outcomes;
    }

    private static void http(ScriptedBackend.Call call) throws IOException {
        InputStream in = call.in().stream();
        obey(Octets.of(in.readNBytes(4)), in);
        call.ok(PART.repeat(PARTS));
    }

    private static void scgi(InputStream in, OutputStream out, Socket socket) throws IOException {
        int length = 0;
        for (int digit = in.read(); digit >= '0' && digit <= '9'; digit = in.read()) {
            length = 10 * length + digit - '0';
        }
        in.skipNBytes(length + ",".length());
        obey(Octets.of(in.readNBytes(4)), in);
        out.write(Octets.toBytes("Status: 200\r\n\r\n" + PART.repeat(PARTS)));
    }

    private static void ajp(InputStream in, OutputStream out, Socket socket) throws IOException {
        packetFrom(in);
        String body = packetFrom(in).substring(2);
        while (body.length() < 4) {
            out.write(packet("\6\0\4"));
            body += packetFrom(in).substring(2);
        }
        obey(body, in);
        out.write(packet("\4\0\u00c8\0\2OK\0\0\0"));
        byte[] part = packet("\3" + (char) (PART.length() >> 8) + (char) (PART.length() & 0xff) + PART + "\0");
        for (int i = 0; i < PARTS; i++) {
            out.write(part);
        }
        out.write(packet("\5\0"));
    }

    private static void obey(String body, InputStream in) throws IOException {
        if (body.equals("mute")) {
            in.readAllBytes();
        }
    }

    private static String packetFrom(InputStream in) throws IOException {
        in.skipNBytes(2);
        return Octets.of(in.readNBytes(new DataInputStream(in).readUnsignedShort()));
    }

    private static byte[] packet(String payload) {
        return ByteBuffer.allocate(4 + payload.length())
                .put(Octets.toBytes("AB"))
                .putShort((short) payload.length())
                .put(Octets.toBytes(payload))
                .array();
    }
}
