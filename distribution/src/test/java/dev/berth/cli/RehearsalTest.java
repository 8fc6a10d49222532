package dev.berth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearsalTest {
    /** A sample that had gone stale would stop at its first error, and the archive would lack most classes. */
    @Test
    void theSampleTakesEachCommandToItsEnd(@TempDir Path folder) throws IOException {
        assertEquals(List.of(0, 0, 0, 0, 0, 1), Rehearsal.rehearse(folder));
    }
}
