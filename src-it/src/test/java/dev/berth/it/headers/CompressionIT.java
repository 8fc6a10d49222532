package dev.berth.it.headers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.net.httpserver.HttpServer;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What recorded cases leave out of their comparison: bytes in bulk, timing, ETag, Server and lengths. */
class CompressionIT {
    private static final String GZIP = "Accept-Encoding: gzip";
    private static final String TEXT = "A line that is worth packing.\n".repeat(100);

    private final Sandbox sandbox = new Sandbox();
    private EmbeddedBerth berth;

    @AfterEach
    void stop() throws IOException {
        if (berth != null) {
            berth.close();
        }
        sandbox.close();
    }

    @Test
    void bodiesOfAnySizeUnpackToWhatWasSent() throws Exception {
        serve("");
        Random random = new Random(7);
        for (int size : new int[] {69, 16_384, 65_536, 65_537, 300_000, 3_000_000}) {
            byte[] noise = new byte[size];
            random.nextBytes(noise);
            Arrays.fill(noise, size / 2, size, (byte) 'x');
            sandbox.write("htdocs/" + size, noise);
            assertArrayEquals(noise, unpacked(get("/" + size, GZIP)), size + " bytes");
        }
    }

    @Test
    void aChangedFileIsPackedAnew() throws Exception {
        serve("");
        RawReply first = get("/a.txt", GZIP);
        assertEquals(Integer.toString(first.body().length), first.header("Content-Length"));
        assertArrayEquals(first.body(), get("/a.txt", GZIP).body());
        String changed = TEXT.replace('A', 'B');
        sandbox.write("htdocs/a.txt", changed);
        Eventually.holds(
                "the new text",
                () -> new String(unpacked(get("/a.txt", GZIP)), StandardCharsets.UTF_8).equals(changed));
    }

    @ParameterizedTest
    @CsvSource({"AddSuffix,-gzip", "NoChange,''", "Remove,"})
    void theEtagFollowsDeflateAlterEtag(String choice, String suffix) throws Exception {
        serve("DeflateAlterETag " + choice);
        String plain = get("/a.txt").header("ETag");
        List<String> expected = suffix == null ? List.of() : List.of(plain.replaceFirst("\"$", suffix + "\""));
        assertEquals(expected, get("/a.txt", GZIP).values("ETag"));
    }

    @Test
    void headDoesNotClaimALengthThatGetWouldNotHave() throws Exception {
        sandbox.write("htdocs/big.txt", TEXT.repeat(100));
        serve("");
        RawReply reply = RawHttp.exchange(sandbox.port(), RawHttp.request("HEAD", "main.test", "/big.txt", GZIP));
        assertEquals("gzip", reply.header("Content-Encoding"));
        assertEquals(List.of(), reply.values("Content-Length"));
    }

    @Test
    void aRangeIsCutFromThePlainBytes() throws Exception {
        serve("");
        RawReply reply = get("/a.txt", GZIP, "Range: bytes=2-5");
        assertEquals("line", reply.text());
        assertEquals(List.of(), reply.values("Content-Encoding"));
    }

    @Test
    void theLogCanShowWhatPackingGained() throws Exception {
        serve("DeflateFilterNote Input in\nDeflateFilterNote Output out\nCustomLog @ROOT@/gain.log \"%{in}n %{out}n\"");
        String expected = TEXT.length() + " " + (get("/a.txt", GZIP).body().length - 18) + "\n";
        Eventually.holds("the line " + expected, () -> sandbox.read("gain.log").equals(expected));
    }

    @Test
    void noRuleChangesTheServerHeaderOrTheFraming() throws Exception {
        serve("ServerTokens Prod\nHeader always set Server Other\nHeader set Content-Length 1\nHeader unset Date");
        RawReply reply = get("/a.txt");
        assertEquals(List.of("Berth"), reply.values("Server"));
        assertEquals(1, reply.values("Date").size());
        assertEquals(TEXT, reply.text());
        assertEquals(List.of("Berth"), get("/missing").values("Server"));
    }

    @Test
    void eachEventOfAStreamArrivesBeforeTheNextIsWritten() throws Exception {
        CountDownLatch firstWasRead = new CountDownLatch(1);
        HttpServer backEnd = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        backEnd.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Server", "Events");
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write('1');
                body.flush();
                body.write(firstWasRead.await(2, TimeUnit.MINUTES) ? '2' : '?');
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
            }
        });
        backEnd.start();
        try {
            serve("ProxyPass /events http://127.0.0.1:" + backEnd.getAddress().getPort() + "/");
            HttpURLConnection client = (HttpURLConnection) URI.create("http://127.0.0.1:" + sandbox.port() + "/events")
                    .toURL()
                    .openConnection(java.net.Proxy.NO_PROXY);
            client.setRequestProperty("Accept-Encoding", "gzip");
            client.setReadTimeout(60_000);
            try (InputStream events = new GZIPInputStream(client.getInputStream())) {
                assertEquals("Events", client.getHeaderField("Server"));
                assertEquals('1', events.read());
                firstWasRead.countDown();
                assertEquals('2', events.read());
                assertEquals(-1, events.read());
            }
        } finally {
            firstWasRead.countDown();
            backEnd.stop(0);
        }
    }

    private void serve(String rules) throws Exception {
        sandbox.write("htdocs/a.txt", TEXT);
        berth = EmbeddedBerth.start(sandbox, """
                Listen 127.0.0.1:@PORT1@
                ServerName main.test
                DocumentRoot @ROOT@/htdocs
                SetOutputFilter DEFLATE
                """ + rules + "\n");
    }

    private RawReply get(String path, String... headers) throws IOException {
        return RawHttp.get(sandbox.port(), "main.test", path, headers);
    }

    private static byte[] unpacked(RawReply reply) throws IOException {
        try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(reply.body()))) {
            return plain.readAllBytes();
        }
    }
}
