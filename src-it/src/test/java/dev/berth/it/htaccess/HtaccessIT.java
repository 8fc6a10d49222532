package dev.berth.it.htaccess;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of .htaccess files on a running server, and checking them before it runs. */
class HtaccessIT {
    private static final String SERVER = """
            Listen 127.0.0.1:@PORT1@
            DocumentRoot @ROOT@/htdocs
            ErrorLog @ROOT@/logs/error.log
            <Directory @ROOT@/htdocs>
                AllowOverride All
            </Directory>
            """;

    private final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void writePage() throws IOException {
        sandbox.write("htdocs/a.txt", "a");
    }

    @AfterEach
    void removeSandbox() throws IOException {
        sandbox.close();
    }

    @Test
    void aNewChangedOrDeletedFileCountsWithoutAReload() throws Exception {
        try (EmbeddedBerth berth = EmbeddedBerth.start(sandbox, SERVER)) {
            assertEquals(200, status("a.test"));
            Path file = sandbox.write("htdocs/.htaccess", "Require all denied\n");
            Eventually.holds("the new file", () -> status("a.test") == 403);
            sandbox.write("htdocs/.htaccess", "Redirect gone /\n");
            Eventually.holds("the change", () -> status("a.test") == 410);
            Files.delete(file);
            Eventually.holds("the deletion", () -> status("a.test") == 200);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"RewriteRul ^ -", "RewriteRule ^ - [Q]", "AuthType shibboleth"})
    void aMistakeOrABlockedDirectiveGives500AndALogLine(String directive) throws Exception {
        sandbox.write("htdocs/.htaccess", "# first\n" + directive + "\n");
        try (EmbeddedBerth berth = EmbeddedBerth.start(sandbox, SERVER)) {
            assertEquals(500, status("a.test"));
            Eventually.holds(
                    "the log line", () -> sandbox.read("logs/error.log").contains("htdocs/.htaccess:2"));
        }
    }

    @Test
    void aFileBeyondTheLimitGives500() throws Exception {
        sandbox.write("htdocs/.htaccess", "#\n".repeat((2 << 20) + 1));
        try (EmbeddedBerth berth = EmbeddedBerth.start(sandbox, SERVER)) {
            assertEquals(500, status("a.test"));
        }
    }

    @Test
    void sitesThatShareAFileEachReadItUnderTheirOwnOverrides() throws Exception {
        sandbox.write("htdocs/.htaccess", "Redirect gone /\n");
        try (EmbeddedBerth berth = EmbeddedBerth.start(sandbox, SERVER + """
                <VirtualHost *:@PORT1@>
                    ServerName a.test
                </VirtualHost>
                <VirtualHost *:@PORT1@>
                    ServerName b.test
                    <Directory @ROOT@/htdocs>
                        AllowOverride Indexes
                    </Directory>
                </VirtualHost>
                """)) {
            assertEquals(List.of(410, 500, 410), List.of(status("a.test"), status("b.test"), status("a.test")));
        }
    }

    @Test
    void checkJudgesEachFileThatARequestCouldReach() throws Exception {
        sandbox.write("htdocs/good/.htaccess", "RewriteEngine On\n");
        sandbox.write("htdocs/deep/er/.htaccess", "\nRewriteRul ^ -\n");
        sandbox.write("htdocs/closed/.htaccess", "Nonsense\n");
        sandbox.write("extra/.htaccess", "RewriteEngine On\n");
        sandbox.write("extra/docs/a.txt", "a");
        sandbox.write("extra/unserved/.htaccess", "Nonsense\n");
        Files.createSymbolicLink(sandbox.path("htdocs/loop"), sandbox.path("htdocs"));
        sandbox.write("httpd.conf", SERVER + """
                Alias /docs @ROOT@/extra/docs
                <Directory @ROOT@/extra>
                    AllowOverride Indexes
                </Directory>
                <Directory @ROOT@/htdocs/clo*>
                    AllowOverride None
                </Directory>
                """);
        EmbeddedBerth.command(sandbox, "check", "-f", "@ROOT@/httpd.conf").expect(0);
        String said = EmbeddedBerth.command(sandbox, "check", "--htaccess", "-f", "@ROOT@/httpd.conf")
                .expect(1)
                .said();
        assertEquals(
                List.of("@ROOT@/extra/.htaccess:1", "@ROOT@/htdocs/deep/er/.htaccess:2"),
                sandbox.unfill(said)
                        .lines()
                        .filter(line -> line.contains(": error: "))
                        .map(line -> line.substring(0, line.indexOf(": error: ")))
                        .sorted()
                        .toList());
    }

    private int status(String host) throws IOException {
        return RawHttp.get(sandbox.port(), host, "/a.txt").status();
    }
}
