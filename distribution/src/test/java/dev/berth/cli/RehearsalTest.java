package dev.berth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearsalTest {
    /** A sample that had gone stale would stop at its first error, and the archive would lack most classes. */
    @Test
    void theSampleTakesEachCommandToItsEnd(@TempDir Path folder) throws Exception {
        assertEquals(List.of(0, 0, 0, 0, 0, 1), Rehearsal.rehearse(folder));
        assertEquals(
                "HTTP/1.1 200 OK",
                Rehearsal.serveOnce(folder).lines().findFirst().orElse(""));
    }
}
