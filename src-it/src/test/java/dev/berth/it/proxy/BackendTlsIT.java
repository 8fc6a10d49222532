package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import dev.berth.server.ground.tls.Pem;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** https back ends. The back end's certificate is self-signed, for inner.test. */
class BackendTlsIT {
    private static final char[] PASSWORD = "unused".toCharArray();
    private static final Map<String, String> SITES = Map.of(
            "off", "SSLProxyEngine Off",
            "default", "",
            "unnamed", "SSLProxyCheckPeerName Off",
            "old-switch", "SSLProxyCheckPeerCN Off",
            "verified", "SSLProxyCheckPeerName Off\nSSLProxyVerify require\nSSLProxyCACertificateFile inner.crt",
            "stranger", "SSLProxyCheckPeerName Off\nSSLProxyVerify require\nSSLProxyCACertificateFile client.crt",
            "inner", "ProxyPreserveHost On\nServerAlias alias.test *.odd",
            "known", "SSLProxyCheckPeerName Off\nSSLProxyMachineCertificateFile client.pem\nSSLProxyProtocol TLSv1.2");

    private static final BlockingQueue<String> HELLOS = new LinkedBlockingQueue<>();

    private static Sandbox sandbox;
    private static ScriptedBackend backend;
    private static ScriptedBackend eavesdropper;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        sandbox.certificate("inner", "inner.test", false);
        sandbox.certificate("client", "client.test", false);
        sandbox.write("client.pem", sandbox.read("client.crt") + sandbox.read("client.key"));
        SSLServerSocket listener = (SSLServerSocket)
                context(sandbox).getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        listener.setWantClientAuth(true);
        backend = ScriptedBackend.on(listener, BackendTlsIT::answer);
        eavesdropper = ScriptedBackend.bare((in, out, socket) -> {
            DataInputStream record = new DataInputStream(in);
            record.skipNBytes(3);
            HELLOS.add(Octets.of(record.readNBytes(record.readUnsignedShort())));
        });
        sandbox.define("BACKEND", backend.port()).define("HELLO", eavesdropper.port());
        front = Front.start(
                sandbox,
                SITES.entrySet().stream()
                        .map(site -> """
                        <VirtualHost *:@PORT1@>
                        ServerName %s.test
                        SSLProxyEngine On
                        ProxyPass /hello https://127.0.0.1:@HELLO@/
                        ProxyPass / https://127.0.0.1:@BACKEND@/
                        %s
                        </VirtualHost>
                        """.formatted(site.getKey(), site.getValue()))
                        .collect(Collectors.joining()));
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : List.of(front, backend, eavesdropper, sandbox)) {
            part.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "unnamed, TLSv1.3 [] anonymous",
        "old-switch, TLSv1.3 [] anonymous",
        "verified, TLSv1.3 [] anonymous",
        "inner, TLSv1.3 [inner.test] anonymous",
        "known, TLSv1.2 [] CN=client.test"
    })
    void aBackEndThatPassesTheChecksAnswers(String site, String handshake) throws Exception {
        assertEquals(handshake, RawHttp.get(sandbox.port(), site + ".test", "/").text());
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "default", "stranger", "alias"})
    void oneThatDoesNotIsRefusedEvenWithAnotherSitesConnectionAtHand(String site) throws Exception {
        assertEquals(200, RawHttp.get(sandbox.port(), "unnamed.test", "/").status());
        assertEquals(200, RawHttp.get(sandbox.port(), "inner.test", "/").status());
        assertEquals(500, RawHttp.get(sandbox.port(), site + ".test", "/").status());
    }

    @ParameterizedTest
    @ValueSource(strings = {"my_app.odd", "-a.odd"})
    void aNameThatDnsWouldRefuseIsAskedForAllTheSame(String name) throws Exception {
        assertEquals(500, RawHttp.get(sandbox.port(), name, "/hello").status());
        assertTrue(HELLOS.remove().contains(name));
    }

    @Test
    void aBackEndMayShakeHandsAgainOnceItHasSeenThePath() throws Exception {
        assertEquals(
                "TLSv1.2 [] CN=client.test",
                RawHttp.get(sandbox.port(), "known.test", "/again").text());
    }

    @Test
    void checkNamesAMissingFileOfAuthorities() throws Exception {
        sandbox.write("bad.conf", "Listen @PORT2@\nSSLProxyEngine On\nSSLProxyCACertificateFile @ROOT@/absent.pem\n");
        String said = EmbeddedBerth.command(sandbox, "check", "-f", "@ROOT@/bad.conf")
                .expect(1)
                .said();
        assertTrue(said.contains("bad.conf:2: error") && said.contains("absent.pem"), said);
    }

    private static void answer(ScriptedBackend.Call call) throws IOException {
        SSLSocket socket = (SSLSocket) call.socket();
        if (call.path().equals("/again")) {
            AtomicBoolean shaken = new AtomicBoolean();
            socket.addHandshakeCompletedListener(event -> shaken.set(true));
            socket.startHandshake();
            socket.setSoTimeout(100);
            // Only reading moves a second handshake on.
            for (int i = 0; !shaken.get(); i++) {
                assertTrue(i < 100, "the handshake does not end");
                assertThrows(SocketTimeoutException.class, socket.getInputStream()::read);
            }
            socket.setSoTimeout(0);
        }
        call.ok(describe(socket.getSession()));
    }

    private static String describe(SSLSession session) {
        List<String> names = ((ExtendedSSLSession) session)
                .getRequestedServerNames().stream()
                        .map(name -> ((SNIHostName) name).getAsciiName())
                        .toList();
        try {
            return session.getProtocol() + " " + names + " "
                    + session.getPeerPrincipal().getName();
        } catch (SSLPeerUnverifiedException none) {
            return session.getProtocol() + " " + names + " anonymous";
        }
    }

    static SSLContext context(Sandbox sandbox) throws Exception {
        KeyStore own = KeyStore.getInstance("JKS");
        own.load(null, null);
        Certificate[] chain = Pem.certificates(sandbox.path("inner.crt")).toArray(Certificate[]::new);
        own.setKeyEntry("inner", Pem.privateKey(sandbox.path("inner.key")), PASSWORD, chain);
        own.setCertificateEntry(
                "client", Pem.certificates(sandbox.path("client.crt")).get(0));
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(own, PASSWORD);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(own);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
