package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import dev.berth.server.webapp.environment.ServletApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RedeployUnderLoadIT {
    private static final int REDEPLOYS = 50;
    private static final int CLIENTS = 4;
    private static final int MOST_REQUESTS = 200_000;
    private static final int DONE = -1;

    private final AtomicInteger deployed = new AtomicInteger();

    /** The versions take turns at the two APIs, so that both kinds of class loader are seen to go. */
    private static TestWar version(int number) throws IOException {
        return TestWar.echo(ServletApi.values()[number % 2]).version(number).with("page.jsp", "${1 + 1}");
    }

    @Test
    void fiftyRedeploysLoseNoRequestAndNoSessionAndLeaveNothingBehind() throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try (Sandbox sandbox = new Sandbox()) {
            version(0).install(sandbox, "a.test/ROOT.war");
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                List<Future<Integer>> counts = new ArrayList<>();
                for (int i = 0; i < CLIENTS; i++) {
                    String action = i % 2 == 0 ? "/probe/count" : "/probe/count-in-place";
                    counts.add(clients.submit(() -> keepCounting(sandbox.port(), action)));
                }
                for (int number = 1; number <= REDEPLOYS; number++) {
                    version(number).writeTo(sandbox, "ROOT.war");
                    EmbeddedBerth.command(sandbox, "deploy", "@ROOT@/ROOT.war", "--host", "a.test")
                            .expect(0);
                    deployed.set(number);
                    if (number % 25 == 1) {
                        assertEquals("2", new Visitor(sandbox.port(), "a.test").text("/page.jsp"));
                    }
                }
                deployed.set(DONE);
                int requests = 0;
                for (Future<Integer> count : counts) {
                    assertTrue(count.get() > REDEPLOYS);
                    requests += count.get();
                }
                System.out.println(REDEPLOYS + " redeploys under " + requests + " requests");
                Eventually.holds("one class loader is left", () -> {
                    // Java's serialisation lets go of a class only when it is next used.
                    new Visitor(sandbox.port(), "a.test").text("/probe/count");
                    return Jvm.liveInstances(berth, "org.eclipse.jetty.ee.webapp.WebAppClassLoader") == 1;
                });
                try (Stream<Path> versions = Files.list(sandbox.path("base/work/apps/a.test/ROOT/versions"))) {
                    assertEquals(1, versions.count());
                }
            }
        } finally {
            deployed.set(DONE);
            clients.shutdown();
        }
    }

    /** Each answer must be the session's next number, from a version no older than the last one deployed. */
    private int keepCounting(int port, String action) throws Exception {
        Visitor visitor = new Visitor(port, "a.test");
        int count = Integer.parseInt(visitor.text("/probe/count"));
        String request = RawHttp.request("GET", "a.test", action, "Cookie: JSESSIONID=" + visitor.sessionId());
        while (deployed.get() != DONE && count < MOST_REQUESTS) {
            try (RawHttp connection = RawHttp.open(port)) {
                for (int i = 0; i < 50; i++) {
                    int least = deployed.get();
                    RawReply reply = connection.ask(request);
                    assertEquals(Integer.toString(++count), reply.text(), reply::toString);
                    assertTrue(Integer.parseInt(reply.header("X-Version")) >= least, "stale answer");
                    Thread.sleep(2);
                }
            }
        }
        return count;
    }
}
