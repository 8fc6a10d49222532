package dev.berth.it.reliability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Sandbox;
import dev.berth.it.webapp.TestWar;
import dev.berth.it.webapp.TwoSites;
import dev.berth.it.webapp.Visitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** kill -9, at the worst moments for an app. */
class KilledAppIT {
    private static final String WORK = "base/work/apps/a.test/ROOT/";
    private static final int KILLS_IN_WRITES = 3;
    private static final int MOST_REQUESTS = 20_000;

    @Test
    void nextStartServesAWholeVersionAfterAKillDuringADeploy() throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            Visitor visitor = new Visitor(sandbox.port(), "a.test");
            TestWar.echo().version(1).install(sandbox, "a.test/ROOT.war");
            TestWar large = TestWar.echo().version(2).with("z-last.jsp", "whole");
            for (int i = 0; i < 2000; i++) {
                large = large.with("filler/" + i, "x".repeat(10_000));
            }

            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                assertEquals("1", visitor.text("/probe/count"));
                large.install(sandbox, "a.test/ROOT.war");
                killWhenThere(berth, sandbox.path(WORK + "versions/2/app/filler"));
            }
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                assertEquals("whole", visitor.text("/z-last.jsp"));
                assertEquals("2", visitor.text("/probe/count"));
                // Killed while a version is starting, which will then turn out to be broken.
                Path lock = sandbox.path("lock");
                TestWar.echo()
                        .version(3)
                        .with("WEB-INF/wait-for", lock)
                        .with("WEB-INF/lock", lock)
                        .install(sandbox, "a.test/ROOT.war");
                TwoSites.awaitLog(sandbox, "starting version 3");
                berth.kill();
                Files.createFile(lock);
            }
            try (Child unused = Distribution.serve(sandbox, TwoSites.conf())) {
                assertEquals("2", visitor.text("/probe/version"));
                assertEquals("3", visitor.text("/probe/count"));
                try (Stream<Path> versions = Files.list(sandbox.path(WORK + "versions"))) {
                    assertEquals(1, versions.count());
                }
            }
        }
    }

    /** After a thousand records, the newest are kept in mapped memory. */
    @Test
    void busySessionOutlivesAKill() throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            TestWar.echo().install(sandbox, "a.test/ROOT.war");
            Visitor visitor = new Visitor(sandbox.port(), "a.test");
            try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                for (int i = 0; i < 1_250; i++) {
                    visitor.text("/probe/count");
                }
                berth.kill();
            }
            try (Child unused = Distribution.serve(sandbox, TwoSites.conf())) {
                assertEquals("1251", visitor.text("/probe/count"));
            }
        }
    }

    @Test
    void noAnsweredChangeIsLostToAKillDuringASessionWrite() throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            TestWar.echo().install(sandbox, "a.test/ROOT.war");
            Visitor visitor = new Visitor(sandbox.port(), "a.test");
            AtomicInteger answered = new AtomicInteger();
            for (int kills = 0; kills <= KILLS_IN_WRITES; kills++) {
                try (Child berth = Distribution.serve(sandbox, TwoSites.conf())) {
                    // The request that the kill cut off may or may not have been saved.
                    int step = Integer.parseInt(visitor.text("/probe/count")) - answered.get();
                    assertTrue(step == 1 || step == 2, "the count moved by " + step);
                    answered.addAndGet(step);
                    if (kills < KILLS_IN_WRITES) {
                        visitor.text("/probe/ballast?q=8000000");
                        Thread client = new Thread(() -> countUntilCutOff(visitor, answered));
                        client.start();
                        // Such large records are being written for most of the time, and compacted too.
                        killWhenThere(
                                berth,
                                sandbox.path(
                                        WORK + "sessions/" + visitor.sessionId().charAt(0) + ".log.part"));
                        client.join();
                    }
                }
            }
            assertEquals(0, TwoSites.timesLogged(sandbox, "damaged"));
        }
    }

    private static void countUntilCutOff(Visitor visitor, AtomicInteger answered) {
        try {
            for (int i = 0; i < MOST_REQUESTS; i++) {
                answered.set(Integer.parseInt(visitor.text("/probe/count")));
            }
        } catch (IOException killed) {
            // As intended.
        }
    }

    /** Spins, since the file is there for only a few milliseconds. */
    private static void killWhenThere(Child berth, Path file) {
        Instant deadline = Instant.now().plus(Eventually.PATIENCE);
        while (!Files.exists(file)) {
            assertTrue(Instant.now().isBefore(deadline), () -> file + " never appeared");
            Thread.onSpinWait();
        }
        berth.kill();
    }
}
