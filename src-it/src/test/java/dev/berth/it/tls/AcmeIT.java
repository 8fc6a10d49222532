package dev.berth.it.tls;

import static dev.berth.it.tls.Tools.assertSays;
import static dev.berth.it.tls.Tools.site;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Ports;
import dev.berth.it.support.RawHttp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Certificates from pebble. */
class AcmeIT extends AcmeFixture {
    /** Longer than a certificate of pebble's lives, so each look renews it. */
    private static final String ALWAYS_DUE = "MDRenewWindow 4000d\nMDCheckInterval 1s";

    @Test
    void eachKindOfChallengeGetsACertificateUnderOneAccount() throws Exception {
        script("dns", """
    echo "$*" >>@ROOT@/dns.log
    [ "$1" = setup ] && action=set-txt || action=clear-txt
    curl -qsf --noproxy '*' -d "{\\"host\\": \\"_acme-challenge.$2.\\", \\"value\\": \\"$3\\"}" http://127.0.0.1:@DNS_ADMIN@/$action
    """);
        sandbox.write("binding.json", "{\"kid\": \"ann\", \"hmac\": \"" + Pebble.HMAC + "\"}");
        try (Pebble pebble = new Pebble(sandbox, true);
                var unused = tools.serve(QUICK, """
    MDExternalAccountBinding binding.json
    MDomain shop.test
    <MDomainSet alpn.test>
        MDCAChallenges tls-alpn-01
        MDPrivateKeys RSA secp384r1

    </MDomainSet>
    <MDomain dns.test>
        MDMember *.dns.test
        MDCAChallenges dns-01
        MDChallengeDns01 @ROOT@/dns
    </MDomain>
    <VirtualHost *:@PORT2@>
        Redirect / https://elsewhere.test/
        <Location />
            Require all denied
        </Location>
    </VirtualHost>
    """, SHOP, site("alpn.test"), site("any.dns.test"))) {
            for (String host : List.of("shop.test", "www.shop.test", "alpn.test", "any.dns.test")) {
                awaitTrusted(host);
            }
            Eventually.holds(
                    "both keys are saved",
                    () -> Files.exists(sandbox.path("md/domains/alpn.test/pubcert.secp384r1.pem")));

            assertSays("Peer signature type: RSA", tools.ask("alpn.test", "alpn.test", "-sigalgs rsa_pss_rsae_sha256"));
            assertEquals(
                    List.of("setup dns.test", "setup dns.test", "teardown dns.test", "teardown dns.test"),
                    sandbox.read("dns.log")
                            .replaceAll("(setup \\S+) \\S{43}", "$1")
                            .lines()
                            .toList());
            assertEquals(1, pebble.count("accounts in memory"));
            assertPrivate(System.getProperty("user.name"));
        }
    }

    @Test
    void renewalsFailNoRequestAndAFailedOneKeepsTheCertificate() throws Exception {
        script("tell", "echo \"$*\" >>@ROOT@/told");
        ExecutorService clients = Executors.newFixedThreadPool(2);
        try (Pebble pebble = new Pebble(sandbox, false);
                var unused = tools.serve(
                        QUICK,
                        ALWAYS_DUE,
                        "MDMessageCmd @ROOT@/tell",
                        "MDNotifyCmd @ROOT@/tell notify",
                        "MDomain shop.test",
                        "MaxKeepAliveRequests 0\nKeepAliveTimeout 300",
                        "<Location /status>\nSetHandler server-status\n</Location>",
                        SHOP)) {
            awaitTrusted("shop.test");
            Set<X509Certificate> seen = ConcurrentHashMap.newKeySet();
            AtomicBoolean enough = new AtomicBoolean();
            Callable<Void> client = () -> {
                try (RawHttp kept = connect()) {
                    while (!enough.get()) {
                        seen.add(served());
                        assertEquals(
                                "welcome",
                                kept.ask(RawHttp.request("GET", "shop.test", "/"))
                                        .text());
                    }
                }
                return null;
            };
            List<Future<Void>> running = List.of(clients.submit(client), clients.submit(client));
            Eventually.holds(
                    "two renewals", () -> seen.size() >= 3 || running.stream().anyMatch(Future::isDone));
            enough.set(true);
            for (Future<Void> one : running) {
                one.get();
            }

            pebble.stop();
            Eventually.holds(
                    "three failures", () -> sandbox.read("logs/error.log").contains("try 3 at"));
            awaitTrusted("shop.test");
            String metrics = tools.curl("--cacert root.crt https://shop.test:@PORT1@/status?metrics");
            String labels = "{name=\"" + "%s\",key=\"P-256\",source=\"MDomain shop.test\"} ";
            assertSays("berth_certificate_daysleft" + labels.formatted("shop.test") + "182", metrics);
            assertSays("berth_certificate_renewal_failed" + labels.formatted("shop.test") + "1", metrics);
            assertSays(
                    "renewing shop.test\nnotify shop.test\nrenewed shop.test\ninstalled shop.test\n",
                    sandbox.read("told"));
            assertEquals(
                    1,
                    sandbox.read("told")
                            .lines()
                            .filter("errored shop.test"::equals)
                            .count());
        } finally {
            clients.shutdownNow();
        }
    }

    @Test
    void aFailingAuthorityIsLeftAloneLongerEachTimeAndThenPassedOver() throws Exception {
        List<Long> calls = new CopyOnWriteArrayList<>();
        com.sun.net.httpserver.HttpServer broken =
                com.sun.net.httpserver.HttpServer.create(Ports.local(sandbox.port(3)), 0);
        broken.createContext("/", exchange -> {
            calls.add(System.nanoTime());
            exchange.sendResponseHeaders(500, -1);
            exchange.close();
        });
        broken.start();
        try (Pebble pebble = new Pebble(sandbox, false);
                var unused = tools.serve(
                        QUICK,
                        "MDCertificateAuthority http://127.0.0.1:@PORT3@/dir https://127.0.0.1:@ACME@/dir",
                        "MDRetryFailover 3",
                        "MDomain shop.test",
                        SHOP)) {
            awaitTrusted("shop.test");
            assertEquals(3, calls.size());
            assertTrue(calls.get(2) - calls.get(1) >= TimeUnit.MILLISECONDS.toNanos(400));
            assertEquals(1, pebble.count("Issued certificate"));
        } finally {
            broken.stop(0);
        }
    }

    @Test
    void untilItsCertificateComesASiteAnswers503OrServesItsOwn() throws Exception {
        sandbox.certificate("own", "own.test", false);
        try (Pebble pebble = new Pebble(sandbox, false);
                var unused = tools.serve(
                        Pebble.LINES,
                        "ErrorLog logs/error.log",
                        "MDomain shop.test",
                        "MDomain own.test",
                        SHOP,
                        site("own.test", Tools.pair("own")))) {
            Eventually.holds(
                    "the terms are named",
                    () -> sandbox.read("logs/error.log").contains("read the terms of service at"));
            assertSays("503 Service Unavailable", tools.ask("shop.test", "shop.test", ""));
            assertEquals("welcome", tools.curl("--cacert own.crt https://own.test:@PORT1@/"));
            assertEquals(0, pebble.count("accounts in memory"));
        }
    }

    @Test
    void theAuthorityIsCalledThroughTheProxy() throws Exception {
        try (ServerSocket proxy = new ServerSocket(sandbox.port(3), 1, InetAddress.getLoopbackAddress());
                var unused = tools.serve(QUICK, "MDHttpProxy http://127.0.0.1:@PORT3@\nMDomain shop.test", SHOP)) {
            proxy.setSoTimeout(120_000);
            try (Socket call = proxy.accept()) {
                String expected = sandbox.fill("CONNECT 127.0.0.1:@ACME@ ");
                assertEquals(expected, Octets.of(call.getInputStream().readNBytes(expected.length())));
            }
        }
    }

    private void script(String name, String text) throws IOException {
        assertTrue(sandbox.write(name, "#!/bin/sh\n" + text + "\n").toFile().setExecutable(true));
    }
}
