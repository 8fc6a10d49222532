package dev.berth.it.tls;

import static dev.berth.it.tls.Tools.assertSays;
import static dev.berth.it.tls.Tools.site;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.berth.it.support.Apache;
import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Programs;
import dev.berth.server.ground.tls.Pem;
import java.io.IOException;
import java.nio.file.Files;
import java.security.cert.X509Certificate;
import org.junit.jupiter.api.Test;

/** The folder in which certificates are kept, which is laid out as mod_md's. */
class AcmeStoreIT extends AcmeFixture {
    @Test
    void aStoreGoesFromHttpdToBerthAndBack() throws Exception {
        Programs.requireFile("/usr/lib/apache2/modules/mod_md.so");
        String site = Tools.configuration(AGREED, "MDomain shop.test", SHOP);
        try (Pebble pebble = new Pebble(sandbox, false)) {
            try (Child httpd = Apache.serve(sandbox, Apache.loadModule("md") + site)) {
                httpd.await(
                        "mod_md's order", () -> sandbox.read("logs/error.log").contains("AH10059"));
                httpd.signal("USR1");
                awaitTrusted("shop.test");
            }
            X509Certificate httpds = storedCertificate();
            try (Child berth = serveWithoutRoot(site)) {
                assertEquals(httpds, served());
                String status =
                        EmbeddedBerth.command(sandbox, "status").expect(0).said();
                assertSays("shop.test: RSA, 182", status);
                assertEquals(1, pebble.count("Issued certificate"));

                sandbox.write("httpd.conf", sandbox.read("httpd.conf") + "MDRenewWindow 4000d\n");
                EmbeddedBerth.command(sandbox, "reload").expect(0);
                berth.await("a renewal", () -> !served().equals(httpds));
                assertEquals(1, pebble.count("accounts in memory"), "httpd's account is used");
            }
            X509Certificate berths = storedCertificate();
            assertNotEquals(httpds, berths);
            assertPrivate(Programs.isRoot() ? "nobody" : System.getProperty("user.name"));
            try (Child unused = Apache.serve(sandbox, Apache.loadModule("md") + site)) {
                awaitTrusted("shop.test");
                assertEquals(berths, served());
            }
        }
    }

    @Test
    void aPairThatWasSavedOnlyInPartIsServed() throws Exception {
        sandbox.certificate("old", "shop.test", false);
        sandbox.certificate("new", "shop.test", false);
        tools.join("md/domains/shop.test/pubcert.secp256r1.pem", "old.crt");
        tools.join("md/domains/shop.test/pubcert.secp256r1.pem.next", "new.crt");
        tools.join("md/domains/shop.test/privkey.secp256r1.pem", "new.key");
        try (var unused = tools.serve(QUICK, "MDomain shop.test", site("shop.test"))) {
            assertEquals("welcome", tools.curl("--cacert new.crt https://shop.test:@PORT1@/"));
            Eventually.holds(
                    "the saving is finished",
                    () -> sandbox.read("md/domains/shop.test/pubcert.secp256r1.pem")
                            .equals(sandbox.read("new.crt")));
            assertSays(
                    "\"sha256-fingerprint\"",
                    tools.curl("--cacert new.crt https://shop.test:@PORT1@/.httpd/certificate-status"));
        }
    }

    @Test
    void aTrialBesideHttpdLeavesItsStoreAlone() throws Exception {
        sandbox.write("md/md_store.json", "{}");
        sandbox.define("BELOW", sandbox.port() - 1);
        String site = (AGREED + "MDomain shop.test\n" + SHOP)
                .replace("Listen 127.0.0.1:@PORT2@", "Listen 127.0.0.1:@PORT1@")
                .replace("@PORT1@", "@BELOW@");
        try (Child berth = Distribution.serve(sandbox, site, "--port-offset", "1")) {
            assertSays("is only read and nothing is renewed", berth.out() + berth.err());
            assertSays(
                    "no certificate yet (MDomain shop.test)\n",
                    EmbeddedBerth.command(sandbox, "status").out());
            assertFalse(Files.exists(sandbox.path("md/domains")));
        }
    }

    @Test
    void aManualDomainFollowsItsStore() throws Exception {
        try (var unused =
                tools.serve(QUICK, "MDRenewMode manual\nMDCheckInterval 1s\nMDomain shop.test", site("shop.test"))) {
            sandbox.certificate("copied", "shop.test", false);
            tools.join("md/domains/shop.test/pubcert.secp256r1.pem", "copied.crt");
            tools.join("md/domains/shop.test/privkey.secp256r1.pem", "copied.key");
            Eventually.holds(
                    "it is served",
                    () -> tools.curl("--cacert copied.crt https://shop.test:@PORT1@/")
                            .equals("welcome"));
        }
    }

    private Child serveWithoutRoot(String site) throws IOException {
        ProcessBuilder command = Distribution.runCommand(
                sandbox,
                site + (Programs.isRoot() ? "User nobody\n" : ""),
                "-d",
                sandbox.root().toString());
        // The checkout may lie in a folder that is closed to other users.
        command.command()
                .set(
                        0,
                        Distribution.unzip(sandbox.path("opt"))
                                .resolve("bin/berth")
                                .toString());
        return Distribution.serve(command);
    }

    private X509Certificate storedCertificate() throws IOException {
        return Pem.certificates(sandbox.path("md/domains/shop.test/pubcert.pem"))
                .get(0);
    }
}
