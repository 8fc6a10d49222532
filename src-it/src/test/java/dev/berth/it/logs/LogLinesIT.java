package dev.berth.it.logs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What recorded cases cannot hold: times, sizes, process ids and the error log. */
class LogLinesIT {
    private static final String SITE =
            "Listen 127.0.0.1:@PORT1@\nServerName a.test\nDocumentRoot @ROOT@/htdocs\nErrorLog error.log\n";
    private static final String DENIED = "<Location /a.txt>\nRequire all denied\n</Location>\n";

    private final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void writePage() throws IOException {
        sandbox.write("htdocs/a.txt", "hello\n");
    }

    @AfterEach
    void clean() throws IOException {
        sandbox.close();
    }

    @Test
    void aRefusalIsLoggedInTheFormThatFail2banReadsWithItsRule() throws Exception {
        serve(DENIED, "/a.txt", "Referer: http://b.test/\"\t\\");
        assertLine(
                "\\[\\w{3} \\w{3} \\d\\d [\\d:]{8}\\.\\d{6} \\d{4}] \\[authz_core:error] \\[pid \\d+:tid \\d+] \\[client 127.0.0.1:\\d+] "
                        + "AH01630: client denied by server configuration: \\S+/a.txt \\(\\S+/httpd.conf:6\\), referer: "
                        + Pattern.quote("http://b.test/\"\\t\\\\"),
                "error.log");
    }

    @Test
    void aClientCannotForgeALine() throws Exception {
        serve(
                "Alias /x @ROOT@/htdocs\n<Location />\nRequire all denied\n</Location>\n",
                "/x/%0a[client%2010.0.0.1]%1b");
        assertLine(".*" + Pattern.quote("\\n[client 10.0.0.1]\\x1b") + ".*", "error.log");
    }

    @Test
    void aFieldWithNoValueTakesItsWordAlong() throws Exception {
        serve(DENIED + "ErrorLogFormat \"%{cu}t %v [a\\ %{A}i] [b\\ %{B}i] %-{B}i %7l% :%M\"\n", "/a.txt", "A: 1");
        assertLine("\\d{4}-\\d\\d-\\d\\d [\\d:]{8}\\.\\d{6} a.test \\[a 1] -:AH01630.*", "error.log");
    }

    @Test
    void eachSiteHasItsOwnErrorLogAndLevel() throws Exception {
        serve(DENIED + """
                <VirtualHost *:@PORT1@>
                ErrorLog site.log
                LogLevel authz_core:crit rewrite:trace3
                RewriteEngine On
                RewriteRule ^/old$ /a.txt [PT]
                </VirtualHost>
                """, "/old");
        assertTrue(sandbox.read("site.log").contains("[rewrite:trace3]"));
        assertFalse(sandbox.read("site.log").contains("denied"));
        assertEquals("", sandbox.read("error.log"));
    }

    @Test
    void aPatternThatIsCutOffRefusesTheRequestAndSaysSo() throws Exception {
        assertEquals(
                500,
                serve(
                        "<If \"%{QUERY_STRING} =~ /^(a+)+$/\">\nRequire all denied\n</If>\n",
                        "/a.txt?" + "a".repeat(64) + "!"));
        assertLine(".*:error].*" + Pattern.quote("^(a+)+$ was cut off") + ".*", "error.log");
    }

    @Test
    void anExpressionThatAsksForItselfEnds() throws Exception {
        assertEquals(403, serve("<If \"-F 'a.txt' || -U '/a.txt' || true\">\nRequire all denied\n</If>\n", "/a.txt"));
    }

    @Test
    void aFragmentGetsTheUsualCombinedFormat() throws Exception {
        serve("CustomLog access.log combined\n", "/a.txt", "User-Agent: probe");
        assertLine(
                "127.0.0.1 - - \\[\\d\\d/\\w{3}/\\d{4}:[\\d:]{8} [-+]\\d{4}] \"GET /a.txt HTTP/1.1\" 200 6 \"-\" \"probe\"",
                "access.log");
    }

    @Test
    void timesHaveTheirUnits() throws Exception {
        serve("CustomLog access.log \"%{sec}t %{end:msec}t %{begin:usec}t %{msec_frac}t %{%Y}t %D %T %P\"\n", "/a.txt");
        assertLine(
                "(\\d{10}) \\d{13} \\1(\\d{3})\\d{3} \\2 \\d{4} [1-9]\\d* \\d{1,2} "
                        + ProcessHandle.current().pid(),
                "access.log");
    }

    @Test
    void byteCountsAreThoseOfEachExchangeOnAConnection() throws Exception {
        String first = "GET /a.txt HTTP/1.1\r\nHost: a.test\r\n\r\n";
        String second = "GET /none HTTP/1.1\r\nHost: a.test\r\nConnection: close\r\n\r\n";
        String answers;
        try (var berth = EmbeddedBerth.start(sandbox, SITE + "CustomLog access.log \"%k %X %I %O\"\n");
                var client = RawHttp.open(sandbox.port())) {
            answers = Octets.of(
                    client.send(first + second).socket().getInputStream().readAllBytes());
        }
        int split = answers.indexOf("HTTP/1.1 404");
        assertEquals(
                "0 + %d %d\n1 - %d %d\n".formatted(first.length(), split, second.length(), answers.length() - split),
                sandbox.read("access.log"));
    }

    @Test
    void aMalformedRequestIsLoggedWithoutFillingTheErrorLog() throws Exception {
        try (var berth = EmbeddedBerth.start(sandbox, SITE + "CustomLog access.log \"%h %>s\"\n")) {
            assertEquals(
                    400,
                    RawHttp.exchange(sandbox.port(), "GET / HTTP/1.1\r\nHost: a\r\nHost: b\r\n\r\n")
                            .status());
            Eventually.holds(
                    "the request is logged", () -> sandbox.read("access.log").equals("127.0.0.1 400\n"));
        }
        assertEquals("", sandbox.read("error.log"));
    }

    @Test
    void jettysWarningsReachTheErrorLogAndItsChatterDoesNot() throws Exception {
        try (var berth = EmbeddedBerth.start(sandbox, SITE + "LogLevel info\n")) {
            Logger logger = LoggerFactory.getLogger("org.eclipse.jetty.Probe");
            logger.info("chatter");
            logger.warn("trouble with {}", "this");
        }
        assertLine("\\[.*] \\[jetty:warn] \\[pid \\d+:tid \\d+] Probe: trouble with this", "error.log");
    }

    private int serve(String directives, String target, String... headers) throws Exception {
        try (var berth = EmbeddedBerth.start(sandbox, SITE + directives)) {
            return RawHttp.get(sandbox.port(), "a.test", target, headers).status();
        }
    }

    private void assertLine(String pattern, String log) throws IOException {
        String content = sandbox.read(log);
        assertTrue(content.matches(pattern + "\n"), content);
    }
}
