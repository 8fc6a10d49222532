package dev.berth.it.tls;

import static dev.berth.it.tls.Tools.site;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A sandbox in which pebble can be started, and ways to see which certificate a site has. */
abstract class AcmeFixture {
    static final String AGREED = Pebble.LINES + "MDCertificateAgreement accepted\n";
    static final String QUICK = AGREED + "MDPrivateKeys secp256r1\nErrorLog logs/error.log\n";
    static final String SHOP = site("shop.test", "ServerAlias www.shop.test");

    final Sandbox sandbox = new Sandbox();
    final Tools tools = new Tools(sandbox);

    @BeforeEach
    void prepare() throws IOException {
        Pebble.prepare(sandbox);
        sandbox.write("htdocs/index.html", "welcome");
    }

    @AfterEach
    void cleanUp() throws IOException {
        sandbox.close();
    }

    /** httpd has left its account readable to all, since it is encrypted. */
    void assertPrivate(String owner) throws IOException {
        try (Stream<Path> all = Files.walk(sandbox.path("md"))) {
            List<Path> keys = all.filter(file -> file.toString().matches(".*/(domains/.*/privkey.*|account\\.pem)"))
                    .toList();
            assertFalse(keys.isEmpty());
            for (Path key : keys) {
                assertEquals(owner, Files.getOwner(key).getName());
                assertTrue(
                        Files.readString(key).contains("ENCRYPTED")
                                || PosixFilePermissions.toString(Files.getPosixFilePermissions(key))
                                        .equals("rw-------"),
                        key.toString());
            }
        }
    }

    RawHttp connect() throws IOException {
        return RawHttp.open(sandbox.port()).tls("shop.test");
    }

    X509Certificate served() throws IOException {
        try (RawHttp connection = connect()) {
            assertEquals(
                    "welcome",
                    connection.ask(RawHttp.request("GET", "shop.test", "/")).text());
            return connection.certificate();
        }
    }

    void awaitTrusted(String host) {
        Eventually.holds(
                host + " has pebble's certificate",
                () -> tools.curl("--cacert root.crt https://" + host + ":@PORT1@/")
                        .equals("welcome"));
    }
}
