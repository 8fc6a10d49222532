package dev.berth.it.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Many clients send all of a request before they read, and must still get an answer that came sooner. */
class EarlyAnswersIT {
    /** More than the sockets' buffers take. */
    private static final byte[] MUCH = new byte[24 << 20];

    private static final Sandbox sandbox = new Sandbox();
    private static EmbeddedBerth berth;

    @BeforeAll
    static void start() throws Exception {
        sandbox.write("htdocs/a.txt", "a");
        sandbox.certificate("site", "a.test", false);
        berth = EmbeddedBerth.start(sandbox, """
                Listen 127.0.0.1:@PORT1@
                Listen 127.0.0.1:@PORT2@
                DocumentRoot @ROOT@/htdocs
                Timeout 600
                KeepAliveTimeout 600
                Redirect /moved /a.txt
                <Location /closed>
                    Require all denied
                </Location>
                <Location /small>
                    LimitRequestBody 10
                </Location>
                <VirtualHost *:@PORT2@>
                    ServerName a.test
                    SSLEngine On
                    SSLCertificateFile @ROOT@/site.crt
                    SSLCertificateKeyFile @ROOT@/site.key
                </VirtualHost>
                """);
    }

    @AfterAll
    static void stop() throws Exception {
        berth.close();
        sandbox.close();
    }

    @ParameterizedTest
    @CsvSource({"/missing, 404", "/closed, 403", "/moved, 302", "/small, 413", "/two words, 400"})
    void anUploadThatIsRefusedGetsItsStatus(String path, int status) throws Exception {
        for (String wish : List.of("close", "keep-alive")) {
            try (RawHttp plain = RawHttp.open(sandbox.port());
                    RawHttp secure = RawHttp.open(sandbox.port(2)).tls("a.test")) {
                assertEquals(
                        status, plain.send(upload(path, wish)).send(MUCH).read().status());
                assertEquals(
                        status,
                        secure.send(upload(path, wish)).send(MUCH).read().status());
            }
        }
    }

    @Test
    void whatFollowsTheLastRequestIsDroppedUnanswered() throws Exception {
        try (RawHttp client = RawHttp.open(sandbox.port())) {
            String last = RawHttp.request("GET", "a.test", "/a.txt", "Connection: close");

            assertEquals("a", client.send(last + last).send(MUCH).read().text());
            assertNull(client.input().line());
        }
    }

    @Test
    void aClientThatPausesIsCutOff() throws Exception {
        try (RawHttp plain = RawHttp.open(sandbox.port());
                RawHttp secure = RawHttp.open(sandbox.port(2)).tls("a.test")) {
            assertEquals(413, plain.ask(upload("/small", "close")).status());
            assertEquals(413, secure.ask(upload("/small", "close")).status());
            Thread.sleep(3_500);

            assertThrows(IOException.class, () -> plain.send(MUCH));
            assertThrows(IOException.class, () -> secure.send(MUCH));
        }
    }

    @Test
    void aSecureConnectionThatTheClientEndsDoesNotLinger() throws Exception {
        try (RawHttp client = RawHttp.open(sandbox.port(2)).tls("a.test")) {
            assertEquals(
                    "a", client.ask(RawHttp.request("GET", "a.test", "/a.txt")).text());
            assertTrue(holdsSecureConnection());
            client.socket().shutdownOutput();
            assertNull(client.input().line());
        }
        Eventually.holds("the server to close its end", () -> !holdsSecureConnection());
    }

    private static boolean holdsSecureConnection() {
        return berth.server().dump().contains("TlsConnection@");
    }

    private static String upload(String path, String wish) {
        return RawHttp.request("POST", "a.test", path, "Content-Length: " + MUCH.length, "Connection: " + wish);
    }
}
