package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Programs;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A limit on the size of the process's files stands in for a full disk: a write stops part of the way, and fails. */
class FullDiskIT {
    private static void limitFiles(Child berth, String bytes) throws IOException {
        Programs.run(
                        Programs.require("prlimit").toString(),
                        "--pid",
                        "" + berth.process().pid(),
                        "--fsize=" + bytes + ":")
                .expect(0);
    }

    @Test
    void whatCannotBeSavedGives503AndTheLogStaysWhole() throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            TestWar.echo().install(sandbox, "a.test/app.war");
            String conf = TwoSites.conf("<Location /ready>\nSetHandler server-ready\nRequire all granted\n</Location>");
            Visitor visitor = new Visitor(sandbox.port(), "a.test");
            Visitor leaving = new Visitor(sandbox.port(), "a.test");
            try (Child berth = Distribution.serve(sandbox, conf)) {
                visitor.text("/app/probe/count");
                leaving.text("/app/probe/count");
                limitFiles(berth, "10");
                assertEquals(503, leaving.get("/app/probe/logout").status());
                assertEquals(
                        503,
                        new Visitor(sandbox.port(), "a.test")
                                .get("/app/probe/count")
                                .status());
                limitFiles(berth, "20000");
                assertEquals(503, visitor.get("/app/probe/ballast?q=30000").status());
                assertEquals(503, visitor.get("/ready").status());
                new Visitor(sandbox.port(), "a.test").text("/app/probe/version");

                limitFiles(berth, "unlimited");
                assertEquals("2", visitor.text("/app/probe/count"));
                Eventually.holds(
                        "it is ready again", () -> visitor.get("/ready").status() == 200);
                berth.kill();
            }
            try (Child unused = Distribution.serve(sandbox, conf)) {
                assertEquals("3", visitor.text("/app/probe/count"));
                assertEquals("2", leaving.text("/app/probe/count"), "as the 503 said, the logout did not happen");
            }
        }
    }

    @Test
    void tailLosesNothingToAFailedWriteOrToAStartWithNoRoom() throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            TestWar.echo().install(sandbox, "a.test/app.war");
            Visitor visitor = new Visitor(sandbox.port(), "a.test");
            Path tail;
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                for (int count = 0; count < 1_010; count++) {
                    visitor.text("/app/probe/count");
                }
                tail = tailIn(sandbox.path("base/work/apps/a.test/app/sessions"));
                limitFiles(berth, "500000");
                assertEquals(503, visitor.get("/app/probe/ballast?q=600000").status());
                visitor.at(sandbox.port(), "a.test").text("/app/probe/logout");
                berth.kill();
            }
            byte[] left = Files.readAllBytes(tail);
            ProcessBuilder cramped = Distribution.runCommand(sandbox, TwoSites.conf());
            cramped.command().addAll(0, List.of(Programs.require("prlimit").toString(), "--fsize=100000:"));
            try (Child unused = Distribution.serve(cramped)) {
                assertEquals(503, visitor.get("/app/probe/count").status());
                TwoSites.awaitLog(sandbox, tail.getFileName() + " holds sessions that cannot be moved");
            }
            assertArrayEquals(left, Files.readAllBytes(tail));
            try (Child unused = Distribution.serve(sandbox, TwoSites.conf())) {
                assertEquals("1", visitor.text("/app/probe/count"), "it stays logged out");
            }
        }
    }

    private static Path tailIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            Optional<Path> tail =
                    files.filter(file -> file.toString().endsWith(".tail")).findAny();
            assumeTrue(tail.isPresent(), "this file system gets no tails");
            return tail.get();
        }
    }
}
