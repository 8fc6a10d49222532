package dev.berth.it.logs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Setting;
import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Rotation, and logs that cannot be written. */
class LogTroubleIT {
    private static final String SITE =
            "Listen 127.0.0.1:@PORT1@\nServerName a.test\nDocumentRoot @ROOT@/htdocs\nErrorLog error.log\n";

    private final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void writePage() throws IOException {
        sandbox.write("htdocs/a.txt", "hello\n");
    }

    @AfterEach
    void clean() throws IOException {
        sandbox.close();
    }

    @Test
    void aReloadOpensARotatedLogAnew() throws Exception {
        try (var berth = EmbeddedBerth.start(sandbox, SITE + "CustomLog access.log %q\n")) {
            get("1");
            await("access.log", "?1");
            Files.move(sandbox.path("access.log"), sandbox.path("access.log.1"));
            berth.server().reload(berth.server().sites().configuration(), new Findings());
            get("2");
        }
        assertEquals("?1\n", sandbox.read("access.log.1"));
        assertEquals("?2\n", sandbox.read("access.log"));
    }

    @Test
    void aMissingFolderIsReportedAndUsedOnceItExists() throws Exception {
        try (var berth = EmbeddedBerth.start(sandbox, SITE + "CustomLog later/access.log %q\n")) {
            String said = EmbeddedBerth.command(sandbox, "check", "-f", "@ROOT@/httpd.conf", "-d", "@ROOT@")
                    .expect(0)
                    .said();
            assertTrue(
                    said.contains(sandbox.fill(
                            ":5: warning: cannot write the log @ROOT@/later/access.log: its folder does not exist")),
                    said);
            get("1");
            await("error.log", "its lines are dropped");
            Files.createDirectory(sandbox.path("later"));
            get("2");
            await("error.log", "lines lost: 1");
        }
        assertEquals("?2\n", sandbox.read("later/access.log"));
    }

    @Test
    void aFullDiskIsReportedOnceAndStopsNothing() throws Exception {
        Programs.requireFile("/dev/full");
        try (var berth = EmbeddedBerth.start(sandbox, SITE + "CustomLog /dev/full %q\n")) {
            get("1");
            await("error.log", "cannot write the log /dev/full");
            get("2");
        }
        assertEquals(1, sandbox.read("error.log").lines().count());
    }

    @Test
    void rotatelogsGetsEveryLineByTheTimeTheServerHasStopped() throws Exception {
        String program = Programs.require("rotatelogs").toString();
        try (var berth =
                EmbeddedBerth.start(sandbox, SITE + "CustomLog \"|" + program + " -n 2 access.log 1M\" %q\n")) {
            get("1");
            get("2");
        }
        assertEquals(
                List.of("?1", "?2"), sandbox.read("access.log").lines().sorted().toList());
    }

    @Test
    void aProgramThatEndsIsStartedAgain() throws Exception {
        Programs.requireFile("/bin/sh");
        try (var berth =
                EmbeddedBerth.start(sandbox, SITE + "CustomLog \"|$read line; echo $line $$ >> access.log\" %q\n")) {
            get("1");
            await("access.log", "?1");
            awaitEnd(sandbox.read("access.log").substring(3));
            get("2");
            await("access.log", "?2");
            await("error.log", "ended with status 0");
        }
    }

    @Test
    void aStuckProgramHoldsUpNeitherRequestsNorOtherLogsNorTheStop() throws Exception {
        Programs.requireFile("/bin/sh");
        String stuck =
                "CustomLog \"|$echo $$ >> pid; exec sleep 600\" " + "%q".repeat(100) + "\nCustomLog access.log %>s\n";
        try (var berth = EmbeddedBerth.start(sandbox, SITE + stuck)) {
            for (int i = 0; i < 40; i++) {
                get("x".repeat(5000));
            }
            await("access.log", "200\n".repeat(40));
            await("error.log", "does not take lines as fast as they come");
            await("pid", "\n");
        }
        assertEquals(1, sandbox.read("pid").lines().count());
        awaitEnd(sandbox.read("pid"));
    }

    @Test
    void sitesWithTheirOwnLogsShareOneThread() throws Exception {
        String sites = IntStream.range(0, 100)
                .mapToObj(i -> "<VirtualHost *:@PORT1@>\nServerName s" + i + ".test\nCustomLog s" + i
                        + ".log %v\n</VirtualHost>\n")
                .collect(Collectors.joining());
        long before = logThreads();
        try (var berth = EmbeddedBerth.start(sandbox, SITE + sites)) {
            for (int i = 0; i < 100; i++) {
                RawHttp.get(sandbox.port(), "s" + i + ".test", "/a.txt");
            }
            assertTrue(logThreads() <= before + 1);
        }
        for (int i = 0; i < 100; i++) {
            assertEquals("s" + i + ".test\n", sandbox.read("s" + i + ".log"));
        }
    }

    @Test
    void moreLogsThanOpenFilesStillLeaveRoomForConnections() throws Exception {
        Programs.requireFile("/bin/sh");
        sandbox.write(
                "httpd.conf",
                SITE
                        + IntStream.range(0, 700)
                                .mapToObj(i -> "CustomLog " + i + ".log %q\n")
                                .collect(Collectors.joining()));
        ProcessBuilder command = Distribution.command(
                "run",
                "-f",
                sandbox.path("httpd.conf").toString(),
                "-d",
                sandbox.root().toString(),
                "--base",
                sandbox.base().toString());
        command.command(
                Setting.concat(List.of("/bin/sh", "-c", "ulimit -n 600 && exec \"$@\"", "sh"), command.command()));
        try (Child berth = Distribution.serve(command)) {
            get("1");
            assertTrue(berth.terminate().said().contains("lets only 300 of 701 logs stay open"));
        }
        assertEquals("?1\n", sandbox.read("0.log"));
        assertEquals("?1\n", sandbox.read("699.log"));
    }

    private static long logThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("berth-logs"))
                .count();
    }

    private void get(String query) throws IOException {
        assertEquals(
                200, RawHttp.get(sandbox.port(), "a.test", "/a.txt?" + query).status());
    }

    private void await(String log, String text) {
        Eventually.holds(
                log + " holds " + text,
                () -> Files.exists(sandbox.path(log)) && sandbox.read(log).contains(text));
    }

    private static void awaitEnd(String pid) {
        Eventually.holds(
                "the program has ended",
                () -> ProcessHandle.of(Long.parseLong(pid.strip())).isEmpty());
    }
}
