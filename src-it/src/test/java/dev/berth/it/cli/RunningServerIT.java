package dev.berth.it.cli;

import static io.restassured.RestAssured.given;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Finished;
import dev.berth.it.support.Ports;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import io.restassured.response.ValidatableResponse;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;

/** A server in a process of its own, commanded over its socket and by signals. */
class RunningServerIT {
    private static final String ONE_SITE = """
            Listen 127.0.0.1:@PORT1@
            ServerName main.test
            <VirtualHost *:@PORT1@>
                ServerName a.test
                DocumentRoot @ROOT@/a
                CustomLog @ROOT@/logs/a.log %U
            </VirtualHost>
            """;
    private static final String SECOND_SITE = """
            <IfDefine SECOND>
                Listen 127.0.0.1:@PORT2@
                <VirtualHost *:@PORT2@>
                    ServerName b.test
                    DocumentRoot @ROOT@/b
                </VirtualHost>
            </IfDefine>
            """;

    private final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void writeSites() throws IOException {
        sandbox.write("a/index.html", "site a");
        sandbox.write("b/index.html", "site b");
    }

    @AfterEach
    void removeFiles() throws IOException {
        sandbox.close();
    }

    @Test
    void aReloadUsesTheOriginalOptionsAndABadOneChangesNothing() throws IOException {
        try (Child server = Distribution.serve(sandbox, ONE_SITE, "-D", "SECOND")) {
            assertEquals(
                    sandbox.fill("  http://a.test:@PORT1@/\nBerth is ready: 1 site on 1 listener.\n"), server.out());

            sandbox.write("httpd.conf", ONE_SITE + SECOND_SITE);
            assertEquals(
                    "Reloaded: 2 sites on 2 listeners.\n",
                    berth("reload").expect(0).out());
            get(2, "b.test", "/").body(equalTo("site b"));

            sandbox.write("httpd.conf", ONE_SITE + "DocumentRot /srv\n");
            assertTrue(berth("reload").expect(1).err().contains("httpd.conf:8: error: "));
            assertTrue(berth("status").expect(0).out().contains("Last reload    refused at "));
            get(2, "b.test", "/").body(equalTo("site b"));

            try (ServerSocket taken = new ServerSocket()) {
                taken.bind(Ports.local(sandbox.port(3)));
                sandbox.write("httpd.conf", ONE_SITE.replace("@ROOT@/a", "@ROOT@/b") + "Listen 127.0.0.1:@PORT3@\n");
                assertTrue(berth("reload").expect(1).err().contains("httpd.conf:8: error: cannot listen"));
            }
            get(1, "a.test", "/").body(equalTo("site a"));
            get(2, "b.test", "/").body(equalTo("site b"));

            sandbox.write("httpd.conf", ONE_SITE);
            assertTrue(berth("-k", "graceful", "-f", "@ROOT@/a/index.html")
                    .expect(1)
                    .err()
                    .contains("leave -f out"));
            berth("-k", "graceful", "-f", "@ROOT@/httpd.conf").expect(0);
            assertFalse(Ports.isListening(sandbox.port(2)));

            berth("-k", "graceful-stop").expect(0);
            assertFalse(Ports.isListening(sandbox.port(1)));
            assertFalse(Files.exists(sandbox.path("base/run/control.sock")));
            server.awaitExit().expect(0);
        }
    }

    @Test
    void sighupReloadsAndRotatedLogsAreReopened() throws IOException {
        ProcessBuilder command = Distribution.runCommand(sandbox, ONE_SITE);
        if (OS.LINUX.isCurrentOs()) {
            // A build that runs under nohup would pass on its deafness to HUP.
            command.command().addAll(0, List.of("env", "--default-signal=HUP"));
        }
        try (Child server = Distribution.serve(command)) {
            sandbox.write("httpd.conf", ONE_SITE + "DocumentRot /srv\n");
            server.signal("HUP");
            server.awaitOutput("the old configuration goes on serving");

            Files.move(sandbox.path("logs/a.log"), sandbox.path("logs/a.log.1"));
            berth("reload", "--logs").expect(0);
            get(1, "a.test", "/after").statusCode(404);

            sandbox.write("httpd.conf", ONE_SITE.replace("@ROOT@/a", "@ROOT@/b"));
            server.signal("HUP");
            server.awaitOutput("Reloaded: ");
            get(1, "a.test", "/index.html").body(equalTo("site b"));
            server.terminate().expect(0);
            assertEquals("/after\n/index.html\n", sandbox.read("logs/a.log"));
        }
    }

    @Test
    void sigtermFinishesTheRequestUnderWay() throws IOException {
        // More than the sockets' buffers hold, so the server is still writing when the signal comes.
        byte[] large = new byte[32 << 20];
        sandbox.write("a/large", large);
        try (Child server = Distribution.serve(sandbox, ONE_SITE);
                RawHttp client = RawHttp.open(sandbox.port())) {
            client.send(RawHttp.request("GET", "a.test", "/large"));
            assertEquals("HTTP/1.1 200 OK", client.input().line());
            server.signal("TERM");
            Eventually.holds("the port to close", () -> !Ports.isListening(sandbox.port()));
            assertTrue(server.process().isAlive());
            assertEquals(
                    large.length,
                    client.input().framedBody(client.input().headers()).orElseThrow().length);
            assertTrue(server.awaitExit().expect(0).out().endsWith("Berth has stopped.\n"));
        }
    }

    @Test
    void aBaseTakesOneServerEvenWithALongPathAndIsFreeAfterAKill() throws IOException {
        String base = sandbox.path("long".repeat(50)).toString();
        try (Child first = Distribution.serve(sandbox, ONE_SITE, "--base", base)) {
            Finished second = Distribution.run(
                    "run", "-f", sandbox.fill("@ROOT@/httpd.conf"), "--base", base, "--port-offset", "1");
            assertTrue(second.expect(1).err().startsWith("berth: error: Berth is already running on " + base));
            berth("status", "--base", base).expect(0);
            first.kill();
        }
        assertTrue(Files.exists(Path.of(base, "run/control.sock")));
        assertTrue(berth("status", "--base", base).expect(1).err().startsWith("Berth is not running"));
        try (Child next =
                Child.start(Distribution.command("run", "-f", sandbox.fill("@ROOT@/httpd.conf"), "--base", base))) {
            berth("status", "--base", base, "--wait", "120").expect(0);
            berth("stop", "--base", base).expect(0);
            next.awaitExit().expect(0);
        }
    }

    @Test
    void aTakenPortIsOneLineWithTheRemedy() throws IOException {
        try (ServerSocket taken = new ServerSocket()) {
            taken.bind(Ports.local(sandbox.port()));
            Finished run = Distribution.run(
                    "run",
                    "-f",
                    sandbox.write("httpd.conf", ONE_SITE).toString(),
                    "--base",
                    sandbox.base().toString());
            List<String> said = run.expect(1)
                    .said()
                    .lines()
                    .filter(line -> !line.contains(": notice: "))
                    .toList();
            assertEquals(1, said.size(), run.said());
            assertTrue(
                    said.get(0).matches(".*httpd.conf:1: error: .*:" + sandbox.port() + ".*--port-offset.*"),
                    run.said());
        }
    }

    @Test
    void afterDroppingRootTheSocketIsStillRootsAlone() throws IOException {
        assumeTrue(Programs.isRoot(), "only root can change its user");
        try (Child server = Distribution.serve(sandbox, ONE_SITE + "User nobody\nGroup nogroup\n")) {
            assertEquals("nobody", server.process().info().user().orElseThrow());
            Path folder = sandbox.path("base/run");
            assertEquals("root", Files.getOwner(folder).getName());
            assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)));

            sandbox.write("httpd.conf", ONE_SITE.replace("@ROOT@/a", "@ROOT@/b") + "User nobody\nGroup nogroup\n");
            berth("reload").expect(0);
            get(1, "a.test", "/").body(equalTo("site b"));
            berth("stop").expect(0);
            server.awaitExit().expect(0);
        }
    }

    @Test
    void deployWaitsForTheAppAndABrokenWarLeavesItServing() throws IOException {
        Files.copy(Distribution.home().resolve("webapps/www.localhost/hello.war"), sandbox.path("shop.war"));
        sandbox.write("broken.war", "not a zip");
        try (Child server = Distribution.serve(sandbox, ONE_SITE)) {
            assertEquals(
                    "Deployed a.test/shop.\n",
                    berth("deploy", "@ROOT@/shop.war", "--host", "a.test")
                            .expect(0)
                            .out());
            get(1, "a.test", "/shop/").statusCode(200).body(containsString("a.test"));
            assertTrue(berth("status").expect(0).out().contains("  a.test/shop  running, 1 request"));

            berth("deploy", "@ROOT@/broken.war", "--host", "a.test", "--path", "/shop")
                    .expect(1);
            assertTrue(berth("deploy", "@ROOT@/shop.war", "--host", "z.test")
                    .expect(1)
                    .err()
                    .contains("z.test"));
            assertTrue(berth("deploy", "@ROOT@/none.war", "--host", "a.test")
                    .expect(1)
                    .err()
                    .contains("no such file"));
            get(1, "a.test", "/shop/").statusCode(200);

            assertEquals(
                    "Undeployed a.test/shop.\n",
                    berth("undeploy", "--host", "a.test", "--path", "/shop")
                            .expect(0)
                            .out());
            get(1, "a.test", "/shop/").statusCode(404);
            berth("undeploy", "--host", "a.test", "--path", "/shop").expect(1);
            server.terminate().expect(0);
        }
    }

    private Finished berth(String... arguments) {
        return EmbeddedBerth.command(sandbox, arguments);
    }

    private ValidatableResponse get(int listener, String host, String path) {
        return given().baseUri("http://127.0.0.1")
                .port(sandbox.port(listener))
                .header("Host", host)
                .get(path)
                .then();
    }
}
