package dev.berth.server.ground.disk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KnownPathsTest {
    private static final int BUDGET = 20_000;
    private static final Disk.Parser<String> ONE = (path, content) -> "one";
    private static final Disk.Parser<String> OTHER = (path, content) -> "other";

    private final KnownPaths paths = new KnownPaths(BUDGET);

    @TempDir
    Path folder;

    @Test
    void aFloodOfNewNamesStaysWithinTheBudgetAndSparesWhatIsInUse() {
        KnownPath busy = paths.renewed(name("busy"));
        for (int n = 0; n < 2_000; n++) {
            assertEquals(busy, paths.find(name("busy")));
            paths.renewed(name("missing" + n));
        }

        long held = IntStream.range(0, 2_000)
                .mapToObj(n -> paths.find(name("missing" + n)))
                .mapToLong(known -> known == null ? 0 : known.bytes())
                .sum();
        assertTrue(held <= BUDGET && held > BUDGET / 2, held + " bytes");
    }

    @Test
    void contentCountsAgainstTheBudget() throws IOException {
        for (int n = 0; n < 10; n++) {
            keep(write("file" + n, 6_000), ONE);
        }

        long held = IntStream.range(0, 10)
                .mapToObj(n -> paths.find(name("file" + n)))
                .filter(known -> known != null && known.valueOf(ONE) != null)
                .count();
        assertTrue(held == 2 || held == 3, held + " files");
    }

    @Test
    void aFileThatCannotStayPushesNoOtherOut() throws IOException {
        KnownPath small = keep(write("small", 10), ONE);

        assertNull(keep(write("large", 2 * BUDGET), ONE).valueOf(ONE));
        assertNotNull(small.valueOf(ONE));
    }

    @Test
    void eachParserHasItsOwnValueUntilTheFileChanges() throws IOException {
        KnownPath known = keep(keep(write("file", 10), ONE), OTHER);
        known.renew();
        assertEquals("one", known.valueOf(ONE));
        assertEquals("other", known.valueOf(OTHER));

        write("file", 11);
        assertNull(known.valueOf(ONE));
        assertNull(known.valueOf(OTHER));
    }

    private String name(String file) {
        return Octets.fromPath(folder) + "/" + file;
    }

    private KnownPath write(String file, int size) throws IOException {
        Files.write(folder.resolve(file), new byte[size]);
        return paths.renewed(name(file));
    }

    private KnownPath keep(KnownPath known, Disk.Parser<String> parser) {
        String value = parser.parse(known.path, new byte[0]);
        paths.keep(known, new KnownPath.Parsed(parser, value, known.info(), known.takenNanos(), true, null));
        return known;
    }
}
