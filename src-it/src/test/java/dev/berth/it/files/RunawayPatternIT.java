package dev.berth.it.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunawayPatternIT {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "RedirectMatch 403 ^/(a+)+$",
                "AliasMatch ^/(a+)+$ /nowhere",
                "SetEnvIf Request_URI ^/(a+)+$ bad",
                "<LocationMatch ^/(a+)+$>\nRequire all denied\n</LocationMatch>",
                "<If \"%{REQUEST_URI} =~ m#^/(a+)+$#\">\nRequire all denied\n</If>"
            })
    void aPatternThatIsCutOffGivesA500AndItsLineInTheLog(String rule) throws Exception {
        String name = "a".repeat(60) + ".txt";
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/" + name, "secret");
            String configuration =
                    "Listen 127.0.0.1:@PORT1@\nDocumentRoot htdocs\nErrorLog logs/error.log\n" + rule + "\n";
            try (EmbeddedBerth unused = EmbeddedBerth.start(sandbox, configuration)) {
                assertEquals(
                        500, RawHttp.get(sandbox.port(), "a.test", "/" + name).status());
            }
            String log = sandbox.read("logs/error.log");
            assertTrue(log.contains("httpd.conf:4"), log);
        }
    }
}
