package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Finished;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebAppDirectivesIT {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "WebApp shop /srv/a.war | is not a context path",
                "WebApp /a/../b /srv/a.war | is not a context path",
                "WebAppStopFirst /a;b | is not a context path",
                "WebAppSessions redis://127.0.0.1 | jdbc:postgresql://HOST/DATABASE",
                "WebAppThreads 0 | is not a number from 1 to 10000"
            })
    void mistakeIsAnErrorWithItsLine(String directive, String message) throws IOException {
        Finished check = check(directive).expect(1);
        assertTrue(
                check.err().matches("(?s).*httpd.conf:8: error: [^\n]*" + Pattern.quote(message) + ".*"), check.err());
    }

    @Test
    void onePathCannotHaveTwoApps() throws IOException {
        assertTrue(check("WebApp /a /srv/a.war\nWebApp /a/ /srv/b.war")
                .expect(1)
                .err()
                .contains("already has another app at /a"));
    }

    @Test
    void missingFileIsAWarningSinceAllElseCanBeServed() throws IOException {
        assertTrue(check("WebApp /a @ROOT@/a.war").expect(0).err().contains("a.war does not exist"));
    }

    private static Finished check(String directives) throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("httpd.conf", TwoSites.conf(directives));
            return EmbeddedBerth.command(sandbox, "check", "-f", "@ROOT@/httpd.conf");
        }
    }
}
