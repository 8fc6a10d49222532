package dev.berth.it.reliability;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import dev.berth.it.webapp.TestWar;
import dev.berth.it.webapp.TwoSites;
import dev.berth.it.webapp.Visitor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HangingAppIT {
    // More than the app's 200 threads, and than the server's own.
    private static final int HUNG = 500;

    @Test
    void appThatHangsEveryRequestLeavesAllElseServedAndCanBeReplaced() throws IOException {
        List<RawHttp> hung = new ArrayList<>();
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/file.txt", "a file");
            TestWar.echo().version("hanging").install(sandbox, "a.test/hang.war");
            TestWar.echo().version("a").install(sandbox, "a.test/fine.war");
            TestWar.echo().version("b").install(sandbox, "b.test/fine.war");
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                Visitor a = new Visitor(sandbox.port(), "a.test");
                Visitor b = new Visitor(sandbox.port(), "b.test");
                a.awaitVersion("/hang", "hanging");
                for (int i = 0; i < HUNG; i++) {
                    hung.add(RawHttp.open(sandbox.port())
                            .send(RawHttp.request("GET", "a.test", "/hang/probe/sleep?q=600000")));
                }
                Eventually.holds("all its threads hang", () -> TwoSites.timesLogged(sandbox, "sleeping") == 200);

                for (int i = 0; i < 100; i++) {
                    assertEquals("a", a.text("/fine/probe/async"));
                    assertEquals("b", b.text("/fine/probe/version"));
                    assertEquals("a file", b.text("/file.txt"));
                }
                TestWar.echo().version("mended").writeTo(sandbox, "hang.war");
                EmbeddedBerth.command(sandbox, "deploy", "@ROOT@/hang.war", "--host", "a.test")
                        .expect(0);
                assertEquals("mended", a.text("/hang/probe/version"));
                berth.kill();
            }
        } finally {
            for (RawHttp connection : hung) {
                connection.close();
            }
        }
    }

    @Test
    void answerThatWaitsForABurstDoesNotWaitForRequestsThatHang() throws IOException {
        List<RawHttp> connections = new ArrayList<>();
        try (Sandbox sandbox = new Sandbox()) {
            TestWar.echo().version("a").install(sandbox, "a.test/app.war");
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf() + "MaxKeepAliveRequests 0\n")) {
                new Visitor(sandbox.port(), "a.test").awaitVersion("/app", "a");
                for (int i = 0; i < 20; i++) {
                    connections.add(RawHttp.open(sandbox.port()));
                }
                List<RawHttp> quick = List.copyOf(connections);
                // Until one thread is left.
                for (int i = 0; i < 199; i++) {
                    RawHttp hanging = RawHttp.open(sandbox.port());
                    connections.add(hanging);
                    for (RawHttp connection : quick) {
                        connection.send(RawHttp.request("GET", "a.test", "/app/probe/version"));
                    }
                    hanging.send(RawHttp.request("GET", "a.test", "/app/probe/sleep?q=600000"));
                    for (RawHttp connection : quick) {
                        assertEquals(200, connection.read().status());
                    }
                }
                berth.kill();
            }
        } finally {
            for (RawHttp connection : connections) {
                connection.close();
            }
        }
    }
}
