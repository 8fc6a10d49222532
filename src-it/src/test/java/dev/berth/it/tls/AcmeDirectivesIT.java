package dev.berth.it.tls;

import static dev.berth.it.tls.Tools.assertSays;
import static dev.berth.it.tls.Tools.site;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.load.LoadOptions;
import dev.berth.config.model.Dialect;
import dev.berth.it.support.Apache;
import dev.berth.it.support.Child;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Finished;
import dev.berth.it.support.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What mod_md's directives do without an authority. */
class AcmeDirectivesIT extends AcmeFixture {
    @Test
    void http3IsReportedAndTheChallengesProtocolIsNot() throws IOException {
        sandbox.write("httpd.conf", Tools.configuration("Protocols h3 acme-tls/1 http/1.1"));
        String checked = command("check").expect(0).said();
        assertSays("Berth does not speak HTTP/3", checked);
        assertFalse(checked.contains("acme-tls"), checked);
    }

    @Test
    void checkAndExplainCallNobodyAndWriteNothing() throws Exception {
        try (ServerSocket authority =
                new ServerSocket(Integer.parseInt(sandbox.fill("@ACME@")), 1, InetAddress.getLoopbackAddress())) {
            sandbox.write(
                    "httpd.conf",
                    Tools.configuration(
                            Pebble.LINES,
                            "MDRequireHttps permanent",
                            "MDomain shop.test *.shop.test",
                            "MDomain idle.test",
                            SHOP,
                            "<VirtualHost *:@PORT2@>\nServerName shop.test\n</VirtualHost>"));
            String checked = command("check").expect(0).said();
            assertSays("add MDCertificateAgreement accepted", checked);
            assertSays("a wildcard name needs the dns-01 challenge", checked);
            assertSays("no site with SSLEngine on has a name of idle.test", checked);
            assertSays(
                    "the certificate is still to come",
                    command("explain", "https://shop.test:@PORT1@/").said());
            assertSays(
                    "https://shop.test/a?b",
                    command("explain", "http://shop.test:@PORT2@/a?b").said());
            authority.setSoTimeout(200);
            assertThrows(SocketTimeoutException.class, authority::accept);
            assertFalse(Files.exists(sandbox.path("md")));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "MDomain ../shop.test | is not a DNS name",
                "MDomain a.test;MDomain b.test a.test | a.test is also in the managed domain at",
                "MDomain shop.test;MDomain www.shop.test | can belong to one managed domain",
                "MDomain shop.test manual | www.shop.test is not in the managed domain",
                "MDomain shop.test;MDPrivateKeys RSA 1024 | from 2048",
                "MDomain shop.test;MDRenewWindow 100% | is not a share below 100%",
                "MDomain shop.test;MDStoreDir pebble.crt | is not a folder that this user can write to",
                "<MDomainSet shop.test>;Options None;</MDomainSet> | is not one of mod_md's",
                "<MDomainSet shop.test>;MDCertificateFile pebble.crt;</MDomainSet> | needs one MDCertificateKeyFile"
            })
    void mistakesAreRefusedAtTheirLine(String lines, String complaint) throws IOException {
        sandbox.write("httpd.conf", Tools.configuration(AGREED, lines.replace(';', '\n'), SHOP));
        Finished checked = command("check");
        assertNotEquals(0, checked.status());
        assertSays(complaint, checked.said());
        assertSays("httpd.conf:", checked.said());
    }

    @Test
    void httpsIsRequiredAsByHttpd() throws Exception {
        Programs.requireFile("/usr/lib/apache2/modules/mod_md.so");
        sandbox.certificate("own", "shop.test,soon.test", false);
        String files = "MDCertificateFile own.crt\nMDCertificateKeyFile own.key\n</MDomainSet>";
        String site = Tools.configuration(
                AGREED,
                "MDRequireHttps permanent",
                "<MDomainSet shop.test>",
                files,
                "<MDomainSet soon.test>\nMDRequireHttps temporary",
                files,
                site("shop.test"),
                site("soon.test"),
                "<VirtualHost *:@PORT2@>\nServerName shop.test\nServerAlias soon.test other.test\n</VirtualHost>");
        List<String> expected;
        try (Child unused = Apache.serve(sandbox, Apache.loadModule("md") + site)) {
            expected = redirects();
        }
        assertEquals("301 https://shop.test/a%20b?c=d ", expected.get(0));
        sandbox.write("httpd.conf", site);
        Path yaml = sandbox.write("berth.yaml", command("translate").expect(0).out());
        try (var unused = EmbeddedBerth.start(new LoadOptions(
                yaml, sandbox.root(), Set.of(), Dialect.HTTPD_2_4, sandbox.base(), Set.of(), Map.of()))) {
            assertEquals(expected, redirects());
        }
    }

    private List<String> redirects() throws IOException {
        List<String> answers = new ArrayList<>();
        for (String host : List.of("shop.test", "soon.test", "other.test")) {
            for (String request : List.of(
                    "http://%s:@PORT2@/a%%20b?c=d",
                    "-d x http://%s:@PORT2@/a",
                    "http://%s:@PORT2@/.well-known/x",
                    "http://%s:@PORT2@/.well-known/acme-challenge/x",
                    "https://%s:@PORT1@/index.html")) {
                answers.add(
                        tools.curl("-k -o answer -w %{http_code},%{redirect_url},%header{strict-transport-security} "
                                        + request.formatted(host))
                                .replace(',', ' '));
            }
        }
        return answers;
    }

    private Finished command(String... words) {
        return EmbeddedBerth.command(
                sandbox,
                Stream.concat(Stream.of(words), Stream.of("-f", "@ROOT@/httpd.conf", "-d", "@ROOT@"))
                        .toArray(String[]::new));
    }
}
