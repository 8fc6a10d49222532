package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Sandbox;
import dev.berth.server.webapp.environment.ServletApi;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresIT {
    private static Postgres postgres;

    @BeforeAll
    static void start() throws IOException {
        postgres = new Postgres();
    }

    @AfterAll
    static void stop() throws IOException {
        if (postgres != null) {
            postgres.close();
        }
    }

    private static Child serveShared(Sandbox sandbox) throws IOException {
        for (ServletApi api : ServletApi.values()) {
            TestWar.echo(api).install(sandbox, "a.test/" + api + ".war");
        }
        TestWar.echo().install(sandbox, "b.test/jakarta.war");
        return Distribution.serve(sandbox, "WebAppSessions " + postgres.url() + " berth secret\n" + TwoSites.conf());
    }

    @Test
    void twoBerthsShareASessionThatOutlivesAKill() throws Exception {
        try (Sandbox one = new Sandbox();
                Sandbox two = new Sandbox();
                Child first = serveShared(one);
                Child unused = serveShared(two)) {
            Visitor passing = new Visitor(two.port(), "b.test");
            passing.text("/jakarta/probe/expire-in?q=3");
            assertTrue(postgres.hasSession(passing.sessionId()));
            Map<ServletApi, Visitor> atSecond = new HashMap<>();
            for (ServletApi api : ServletApi.values()) {
                String probe = "/" + api + "/probe";
                Visitor atFirst = new Visitor(one.port(), "a.test");
                assertEquals("1", atFirst.text(probe + "/count"));
                atSecond.put(api, atFirst.at(two.port(), "a.test"));
                for (int count = 2; count <= 20; count++) {
                    Visitor visitor = count % 2 == 0 ? atSecond.get(api) : atFirst;
                    assertEquals("" + count, visitor.text(probe + (count % 3 == 0 ? "/count-in-place" : "/count")));
                }
                atFirst.text(probe + "/unsavable");
                assertEquals("true", atFirst.text(probe + "/has?q=unsavable"));

                // A slow request that began before another's change does not undo it.
                CompletableFuture<String> slow = atFirst.textLater(probe + "/sleep-then-set?q=500");
                Eventually.holds("it sleeps", () -> TwoSites.timesLogged(one, "sleeping") > api.ordinal());
                assertEquals("21", atSecond.get(api).text(probe + "/count"));
                slow.get();
                assertEquals("22", atFirst.text(probe + "/count"));
            }
            first.kill();
            for (ServletApi api : ServletApi.values()) {
                assertEquals("23", atSecond.get(api).text("/" + api + "/probe/count"));
                assertEquals("true", atSecond.get(api).text("/" + api + "/probe/has?q=late"));
            }
            Visitor visitor = atSecond.get(ServletApi.JAKARTA);
            assertEquals("1", visitor.at(two.port(), "b.test").text("/jakarta/probe/count"));
            visitor.text("/jakarta/probe/logout");
            assertEquals("1", visitor.text("/jakarta/probe/count"));
            Eventually.holds("the expired session's row is gone", () -> !postgres.hasSession(passing.sessionId()));
        }
    }

    @Test
    void dataSourceOfContextXmlWorksWithADriverInLibOrInTheWarAndIsReleased() throws IOException {
        String contextXml = """
                <Context><Resource name="jdbc/main" auth="Container" type="javax.sql.DataSource" maxTotal="3"
                    driverClassName="org.postgresql.Driver" url="%s" username="berth" password="secret"/></Context>
                """.formatted(postgres.url());
        String reference = "<resource-ref><res-ref-name>jdbc/main</res-ref-name>"
                + "<res-type>javax.sql.DataSource</res-type><res-auth>Container</res-auth></resource-ref>";
        byte[] driver;
        try (DirectoryStream<Path> jars =
                Files.newDirectoryStream(Distribution.home().resolve("lib"), "postgresql-*")) {
            driver = Files.readAllBytes(jars.iterator().next());
        }
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("base/lib/driver.jar", driver);
            TestWar.echo(ServletApi.JAVAX)
                    .with("META-INF/context.xml", contextXml)
                    .install(sandbox, "a.test/lib.war");
            TestWar own = TestWar.echo()
                    .with("META-INF/context.xml", contextXml)
                    .webXml(reference)
                    .with("WEB-INF/lib/driver.jar", driver);
            own.install(sandbox, "a.test/own.war");
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                Visitor visitor = new Visitor(sandbox.port(), "a.test");
                assertEquals("true", visitor.text("/lib/probe/class?q=org.postgresql.Driver"));
                assertEquals("berth", visitor.text("/lib/probe/sql?q=jdbc/main"));
                assertEquals("berth", visitor.text("/own/probe/sql?q=jdbc/main"));

                own.version(2).install(sandbox, "a.test/own.war");
                visitor.awaitVersion("/own", 2);
                assertEquals("berth", visitor.text("/own/probe/sql?q=jdbc/main"));
                Eventually.holds(
                        "the old pool is gone",
                        () -> Jvm.liveInstances(berth, "com.zaxxer.hikari.pool.HikariPool") == 2);
            }
        }
    }

    @Test
    void appWhoseSessionsCannotBeStoredDoesNotStartAndThePasswordIsNotLogged() throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            TestWar.echo().install(sandbox, "a.test/ROOT.war");
            String store = "WebAppSessions " + postgres.url() + "?user=berth&password=hunter2";
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf(store))) {
                assertEquals(503, new Visitor(sandbox.port(), "a.test").get("/").status());
                TwoSites.awaitLog(sandbox, "password authentication failed");
                assertFalse((sandbox.read("logs/error.log") + berth.err()).contains("hunter2"));
            }
        }
    }
}
