package dev.berth.it.proxy;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Sandbox;

/** The proxy under test. */
final class Front {
    private static final String PREAMBLE = """
            Listen 127.0.0.1:@PORT1@
            ServerName a.test
            DocumentRoot @ROOT@/htdocs
            ErrorLog @ROOT@/logs/error.log
            """;

    private Front() {}

    static AutoCloseable start(Sandbox sandbox, String configuration) throws Exception {
        return EmbeddedBerth.start(sandbox, PREAMBLE + configuration);
    }
}
