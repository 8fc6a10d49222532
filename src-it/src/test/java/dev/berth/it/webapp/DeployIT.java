package dev.berth.it.webapp;

import static dev.berth.it.webapp.TwoSites.awaitLog;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Finished;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Each test has an app of its own on one server. */
class DeployIT {
    private static Sandbox sandbox;
    private static Child berth;

    private final Visitor visitor = new Visitor(sandbox.port(), "a.test");

    @BeforeAll
    static void start() throws IOException {
        sandbox = new Sandbox();
        for (String app : List.of("overlap", "half", "broken", "gone", "kept")) {
            TestWar.echo().version(1).install(sandbox, "a.test/" + app + ".war");
        }
        locking(1).install(sandbox, "a.test/single.war");
        TestWar.empty().with("a.txt", "old").install(sandbox, "a.test/static.war");
        TestWar.echo().version(1).unpackTo(sandbox, "base/webapps/a.test/folder");
        berth = Distribution.serve(sandbox, TwoSites.conf("WebAppStopFirst /single"));
    }

    @AfterAll
    static void stop() throws IOException {
        berth.close();
        sandbox.close();
    }

    private static TestWar locking(int version) throws IOException {
        return TestWar.echo().version(version).with("WEB-INF/lock", sandbox.path("lock"));
    }

    private static Finished berth(String... arguments) throws IOException {
        ProcessBuilder command =
                Distribution.command(arguments).directory(sandbox.root().toFile());
        command.command().addAll(List.of("--base", sandbox.base().toString()));
        return Programs.run(command);
    }

    private static long versionsOf(String app) throws IOException {
        try (Stream<Path> versions = Files.list(sandbox.path("base/work/apps/a.test/" + app + "/versions"))) {
            return versions.count();
        }
    }

    @Test
    void oldVersionServesUntilTheNewIsUpAndFinishesWhatItBegan() throws Exception {
        visitor.text("/overlap/probe/count");
        TestWar.echo()
                .version("next")
                .with("WEB-INF/wait-for", sandbox.path("up"))
                .install(sandbox, "a.test/overlap.war");
        awaitLog(sandbox, "starting version next");
        assertEquals("1", visitor.text("/overlap/probe/version"));
        CompletableFuture<String> slow = visitor.textLater("/overlap/probe/sleep-then-set?q=2500");
        awaitLog(sandbox, "sleeping for 2500");

        sandbox.write("up", "");
        visitor.awaitVersion("/overlap", "next");
        assertEquals("2", visitor.text("/overlap/probe/count"));
        assertEquals("1", slow.get());
        assertEquals("true", visitor.text("/overlap/probe/has?q=late"), "what the old version set reaches the new");
        assertEquals("3", visitor.text("/overlap/probe/count"), "and undoes nothing");
        Eventually.holds("the old version's folder is gone", () -> versionsOf("overlap") == 1);
    }

    @Test
    void halfCopiedFileIsLeftAlone() throws IOException {
        byte[] war = TestWar.echo().version(2).bytes();
        for (String app : List.of("half", "half-new")) {
            sandbox.write("base/webapps/a.test/" + app + ".war", Arrays.copyOf(war, war.length / 2));
            awaitLog(sandbox, app + ".war is cut short");
        }
        assertEquals("1", visitor.text("/half/probe/version"));
        assertEquals(404, visitor.get("/half-new/").status());
        for (String app : List.of("half", "half-new")) {
            sandbox.write("base/webapps/a.test/" + app + ".war", war);
            visitor.awaitVersion("/" + app, 2);
        }
    }

    @Test
    void brokenVersionIsRefusedWithItsCauseWhileTheOldGoesOn() throws IOException {
        visitor.awaitVersion("/broken", 1);
        TestWar.echo().with("WEB-INF/fail", "schema too old").install(sandbox, "a.test/broken.war");
        awaitLog(sandbox, "the last good version is serving: java.lang.IllegalStateException: schema too old");
        assertEquals("1", visitor.text("/broken/probe/version"));
        assertEquals(1, versionsOf("broken"));
    }

    @Test
    void appThatCannotRunTwiceIsStoppedFirstWithItsRequestsHeld() throws Exception {
        assertEquals("1", visitor.text("/single/probe/count"));
        locking(22).with("WEB-INF/wait-for", sandbox.path("single-up")).install(sandbox, "a.test/single.war");
        awaitLog(sandbox, "starting version 22");
        CompletableFuture<String> held = visitor.textLater("/single/probe/count");
        sandbox.write("single-up", "");
        assertEquals("2", held.get());

        locking(23).with("WEB-INF/fail", "worse").install(sandbox, "a.test/single.war");
        awaitLog(sandbox, "starting version 23");
        assertEquals("22", visitor.text("/single/probe/version"));
    }

    @Test
    void browserIsNotToldThatAChangedFileIsTheSame() throws IOException {
        RawReply old = visitor.get("/static/a.txt");
        TestWar.empty().with("a.txt", "new").install(sandbox, "a.test/static.war");
        Eventually.holds(
                "the new file is served", () -> visitor.text("/static/a.txt").equals("new"));
        assertEquals("new", visitor.text("/static/a.txt", "If-Modified-Since: " + old.header("Last-Modified")));
        assertEquals("new", visitor.text("/static/a.txt", "If-None-Match: " + old.header("ETag")));
    }

    @Test
    void folderIsRedeployedWhenItsWebXmlChanges() throws IOException {
        String instance = visitor.text("/folder/probe/instance");
        TestWar.empty().webXml("").unpackTo(sandbox, "base/webapps/a.test/folder");
        Eventually.holds(
                "a new instance answers",
                () -> !visitor.text("/folder/probe/instance").equals(instance));
        Eventually.holds("the old one has stopped", () -> versionsOf("folder") == 1);
        assertEquals("1", sandbox.read("base/webapps/a.test/folder/WEB-INF/version"), "the user's folder stays");
    }

    @Test
    void deletingTheWarUndeploysIt() throws IOException {
        visitor.text("/gone/probe/count");
        Files.delete(sandbox.path("base/webapps/a.test/gone.war"));
        Eventually.holds("its work folder is gone", () -> Files.notExists(sandbox.path("base/work/apps/a.test/gone")));
        assertEquals(404, visitor.get("/gone/probe/version").status());
    }

    @Test
    void reloadKeepsAnUnchangedAppRunning() throws IOException {
        String instance = visitor.text("/kept/probe/instance");
        berth("reload").expect(0);
        assertEquals(instance, visitor.text("/kept/probe/instance"));
    }

    @Test
    void deployCommandWaitsAndChangesNothingIfTheWarIsRefused() throws IOException {
        Path installed = sandbox.path("base/webapps/a.test/by#hand.war");
        Path good = TestWar.echo().version(1).writeTo(sandbox, "good.war");
        TestWar.echo().with("WEB-INF/fail", "bad build").writeTo(sandbox, "bad.war");
        TestWar.empty().with("../../../escaped", "x").writeTo(sandbox, "climbing.war");

        berth("deploy", "good.war", "--host", "www.a.test", "--path", "/by/hand")
                .expect(0);
        assertEquals("1", visitor.text("/by/hand/probe/version"));
        assertTrue(berth("deploy", "bad.war", "--host", "a.test", "--path", "/by/hand")
                .expect(1)
                .err()
                .contains("bad build"));
        assertEquals(-1, Files.mismatch(good, installed));
        assertTrue(berth("deploy", "climbing.war", "--host", "a.test")
                .expect(1)
                .err()
                .contains("outside the app"));
        assertEquals(404, visitor.get("/climbing/").status());
        assertTrue(
                berth("deploy", "good.war", "--host", "a.tset").expect(1).err().contains("the nearest is a.test"));

        berth("undeploy", "--host", "a.test", "--path", "/by/hand").expect(0);
        assertEquals(404, visitor.get("/by/hand/probe/version").status());
        assertFalse(Files.exists(installed));
    }
}
