package dev.berth.it.reliability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.junit.jupiter.api.Test;

class UnreadableRootIT {
    private static final String SITES = """
            Listen 127.0.0.1:@PORT1@
            ErrorLog @ROOT@/base/logs/error.log
            <VirtualHost *:@PORT1@>
                ServerName a.test
                DocumentRoot @ROOT@/a
            </VirtualHost>
            <VirtualHost *:@PORT1@>
                ServerName b.test
                DocumentRoot @ROOT@/b
            </VirtualHost>
            """;

    @Test
    void itsSiteAnswers403UntilItIsMendedAndTheOthersAreServed() throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            Path root = sandbox.write("a/index.html", "a").getParent();
            sandbox.write("b/index.html", "b");
            Files.setPosixFilePermissions(root, Set.of());
            // Root may read anything.
            try (Child unused = Distribution.serve(sandbox, SITES + (Programs.isRoot() ? "User nobody\n" : ""))) {
                assertEquals(
                        403,
                        RawHttp.get(sandbox.port(), "a.test", "/index.html").status());
                assertEquals("b", RawHttp.get(sandbox.port(), "b.test", "/").text());
                Eventually.holds(
                        "the cause is logged",
                        () -> sandbox.read("base/logs/error.log").contains("AH00035"));
                String log = sandbox.read("base/logs/error.log");
                assertTrue(log.contains("httpd.conf:5") && log.contains("check the permissions"), log);

                Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwxr-xr-x"));
                Eventually.holds(
                        "it is served",
                        () -> RawHttp.get(sandbox.port(), "a.test", "/").status() == 200);
            }
        }
    }
}
