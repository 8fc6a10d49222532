package dev.berth.server.ground.dbm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.server.Damage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** Berkeley DB and SDBM wrote the samples. In map.db the longest value lies on the overflow pages 3 and 4. */
class DbmTest {
    private static final int PAGE = 4096;

    private static byte[] sample(String name) throws IOException {
        try (InputStream file = DbmTest.class.getResourceAsStream("/dbm/" + name)) {
            return file.readAllBytes();
        }
    }

    private static Optional<Map<String, String>> read(String name, byte[] content) {
        return Damage.bounded(() -> Dbm.parse(name, content));
    }

    @Provide
    Arbitrary<byte[]> damagedBerkeley() throws IOException {
        return Damage.to(sample("map.db"));
    }

    @Provide
    Arbitrary<byte[]> damagedSdbm() throws IOException {
        return Damage.to(sample("map.pag"));
    }

    @Test
    void bothKindsAreRead() throws IOException {
        assertEquals(
                Optional.of(Map.of("ann", "staff", "bob", "cooks", "cy", "x".repeat(5_000))),
                read("map.db", sample("map.db")));
        assertEquals(
                Optional.of(Map.of("ann", "staff", "bob", "cooks", "cy", "x".repeat(900))),
                read("map.pag", sample("map.pag")));
    }

    @Property(tries = 1_000, seed = "1")
    void damagedBerkeleyFileIsRefusedOrGivesNoMoreThanItHolds(@ForAll("damagedBerkeley") byte[] content) {
        assertTrue(sizeOf(read("map.db", content)) <= content.length);
    }

    @Property(tries = 500, seed = "1")
    void damagedSdbmFileIsRefusedOrGivesNoMoreThanItHolds(@ForAll("damagedSdbm") byte[] content) {
        assertTrue(sizeOf(read("map.pag", content)) <= content.length);
    }

    /** A map may list who is kept out, so a part of it must not pass for the whole. */
    @Test
    void berkeleyFileThatEndsEarlyIsRefused() throws IOException {
        byte[] whole = sample("map.db");
        for (int length = 0; length < whole.length; length += PAGE / 2) {
            assertEquals(Optional.empty(), read("map.db", Arrays.copyOf(whole, length)), "at " + length);
        }
    }

    @Test
    void chainThatEndsEarlyOrRunsInACircleIsRefused() throws IOException {
        for (int next : new int[] {0, 3, (1 << 20) + 4}) {
            byte[] file = sample("map.db");
            ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putInt(3 * PAGE + 16, next);
            assertEquals(Optional.empty(), read("map.db", file), "to " + next);
        }
    }

    @Test
    void itemsThatShareTheirBytesAreRefused() throws IOException {
        byte[] file = sample("map.db");
        ByteBuffer page = ByteBuffer.wrap(file)
                .slice(PAGE, PAGE)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(0, new byte[PAGE]);
        page.putChar(20, (char) 1_000)
                .put(25, (byte) 13)
                .put(PAGE - 12, (byte) 3)
                .put(PAGE / 2, (byte) 1);
        for (int item = 0; item < 1_000; item++) {
            page.putChar(26 + 2 * item, (char) (item % 2 == 0 ? PAGE - 12 : PAGE / 2));
        }
        assertEquals(Optional.empty(), read("map.db", file));
    }

    @Test
    void sdbmPageWithAnImpossibleCountIsRefused() throws IOException {
        for (int count : new int[] {-2, 5, 600}) {
            ByteBuffer file = ByteBuffer.wrap(sample("map.pag")).order(ByteOrder.LITTLE_ENDIAN);
            assertEquals(
                    Optional.empty(),
                    read("map.pag", file.putShort(0, (short) count).array()),
                    "of " + count);
        }
    }

    private static int sizeOf(Optional<Map<String, String>> entries) {
        return entries.orElse(Map.of()).entrySet().stream()
                .mapToInt(entry -> entry.getKey().length() + entry.getValue().length())
                .sum();
    }
}
