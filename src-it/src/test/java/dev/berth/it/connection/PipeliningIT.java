package dev.berth.it.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import dev.berth.it.webapp.TestWar;
import dev.berth.it.webapp.TwoSites;
import org.junit.jupiter.api.Test;

/** Input that arrives while another thread is working on the request before it. */
class PipeliningIT {
    @Test
    void requestsSentBehindASlowOneAreAnsweredInOrder() throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/file.txt", "a file");
            TestWar.echo().version("echo").install(sandbox, "a.test/app.war");
            String slow = RawHttp.request("GET", "a.test", "/app/probe/sleep?q=200");
            String rest = RawHttp.request("GET", "a.test", "/file.txt")
                    + RawHttp.request("GET", "a.test", "/app/probe/version");
            try (EmbeddedBerth unused = EmbeddedBerth.start(sandbox, TwoSites.conf());
                    RawHttp client = RawHttp.open(sandbox.port())) {
                for (int round = 1; round <= 3; round++) {
                    int begun = round;
                    client.send(slow);
                    Eventually.holds("the app has it", () -> TwoSites.timesLogged(sandbox, "sleeping") == begun);
                    client.send(rest);
                    assertEquals(200, client.read().status());
                    assertEquals("a file", client.read().text());
                    assertEquals("echo", client.read().text());
                }
            }
        }
    }
}
