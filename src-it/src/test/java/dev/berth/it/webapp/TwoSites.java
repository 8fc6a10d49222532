package dev.berth.it.webapp;

import dev.berth.it.support.Eventually;
import dev.berth.it.support.Sandbox;
import java.io.IOException;

/** The configuration that most tests of apps use: a.test and b.test on one port, with one error log. */
public final class TwoSites {
    private TwoSites() {}

    public static String conf() {
        return conf("");
    }

    /** With further directives in a.test. */
    public static String conf(String directives) {
        return """
                Listen 127.0.0.1:@PORT1@
                ServerName main.test
                ErrorLog @ROOT@/logs/error.log
                DocumentRoot @ROOT@/htdocs
                <VirtualHost *:@PORT1@>
                    ServerName a.test
                    ServerAlias www.a.test
                    %s
                </VirtualHost>
                <VirtualHost *:@PORT1@>
                    ServerName b.test
                </VirtualHost>
                """.formatted(directives);
    }

    public static void awaitLog(Sandbox sandbox, String text) {
        Eventually.holds("the error log says: " + text, () -> timesLogged(sandbox, text) > 0);
    }

    public static long timesLogged(Sandbox sandbox, String text) throws IOException {
        return sandbox.read("logs/error.log")
                .lines()
                .filter(line -> line.contains(text))
                .count();
    }
}
