package dev.berth.server.webapp.session;

import static dev.berth.server.webapp.session.SessionLogFixture.ID;
import static dev.berth.server.webapp.session.SessionLogFixture.NEIGHBOUR;
import static dev.berth.server.webapp.session.SessionLogFixture.SESSION;
import static dev.berth.server.webapp.session.SessionLogFixture.withChecksum;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.server.Damage;
import dev.berth.server.webapp.work.ByteLocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.eclipse.jetty.util.IO;
import org.slf4j.helpers.NOPLogger;

/** Whatever has become of its files, a log opens, gives only sessions that were saved, and takes new ones. */
class DamagedLogTest {
    private static final String LATER = "0AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";
    private static final byte[] UNCHECKED = Arrays.copyOf(SESSION, SESSION.length - Integer.BYTES);
    private static final byte[] LOG = join(LogRecord.of(NEIGHBOUR, SESSION), LogRecord.of(ID, SESSION));
    private static final byte[] NEWEST = join(LogRecord.of(NEIGHBOUR, new byte[0]), LogRecord.of(ID, SESSION));
    private static final byte[] TAIL = join(
            ByteBuffer.allocate(12).putLong(LOG.length).putInt(NEWEST.length).array(), NEWEST);

    private Path folder;

    @BeforeProperty
    void makeFolder() throws IOException {
        folder = Files.createTempDirectory("berth-log");
    }

    @AfterProperty
    void deleteFolder() {
        IO.delete(folder);
    }

    private static byte[] join(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    @Provide
    Arbitrary<byte[]> logs() {
        return Arbitraries.oneOf(Arbitraries.just(LOG), Damage.to(LOG));
    }

    @Provide
    Arbitrary<byte[]> tails() {
        return Damage.to(TAIL);
    }

    @Provide
    Arbitrary<byte[]> sessions() {
        return Damage.to(UNCHECKED);
    }

    @Property(tries = 300, seed = "1")
    void damageCostsAtMostTheSessionsThatWereThere(@ForAll("logs") byte[] log, @ForAll("tails") byte[] tail) {
        Set<String> ids = Damage.bounded(() -> {
            lay(log, tail);
            open(LATER);
            return open(null);
        });
        assertTrue(ids.contains(LATER) && Set.of(ID, NEIGHBOUR, LATER).containsAll(ids), ids.toString());
    }

    @Example
    void lengthIsNotBelievedEvenUnderAGoodChecksum() {
        for (String length : Set.of("7fffffff", "7ffffff0", "10000000", "80000000", "ffffffe8")) {
            assertEquals(Set.of(ID, NEIGHBOUR), Damage.bounded(() -> {
                lay(join(LOG, withChecksum(length + LATER)), new byte[0]);
                return open(null);
            }));
        }
    }

    @Property(tries = 1_000, seed = "1")
    void sessionWithAGoodChecksumIsReadOrCalledDamaged(@ForAll("sessions") byte[] unchecked) {
        byte[] bytes = withChecksum(HexFormat.of().formatHex(unchecked));
        SavedSession session = Damage.bounded(() -> SavedSession.read(ID, bytes));
        if (unchecked.length < UNCHECKED.length && Arrays.mismatch(unchecked, UNCHECKED) == unchecked.length) {
            assertNull(session, "it is cut short");
        }
    }

    private void lay(byte[] log, byte[] tail) throws IOException {
        // ext4 goes to the disk for a file that is overwritten.
        Files.deleteIfExists(folder.resolve("0.log"));
        Files.write(folder.resolve("0.log"), log);
        Files.write(folder.resolve("0.log.tail"), tail);
    }

    /** Returns the ids of all sessions, after saving one more unless that is null. */
    private Set<String> open(String added) throws IOException {
        ByteLocks locks = new ByteLocks(folder.resolve("lock"));
        LogFile file = new LogFile(folder.resolve("0.log"), new Turn(locks, 0, false), NOPLogger.NOP_LOGGER);
        try {
            if (added != null) {
                file.append(added, LogRecord.of(added, SESSION));
            }
            for (String id : file.ids()) {
                assertArrayEquals(SESSION, file.read(id));
            }
            assertFalse(Files.exists(folder.resolve("0.log.tail")));
            return file.ids();
        } finally {
            file.close();
            locks.close();
        }
    }
}
