package dev.berth.server.webapp.session;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

class SessionLogTest {
    private static final String ID = "0123456789ABCDEF0123456789ABCDEF";
    private static final String NEIGHBOUR = "0FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF";

    /** As docs/sessions.md lays it out. Later releases must go on reading this. */
    private static final byte[] SESSION = withChecksum("42525331"
            + "00000000000007d0" + "0000000000000001" + "0000000000000003" + "0000000000000002" + "00000000000003e8"
            + "01" + "00000001" + "0004" + "75736572" + "0000000a" + "aced0005740003616e6e");

    private final ClassLoader loader = getClass().getClassLoader();
    private final AttributeCodec codec = new AttributeCodec(loader, loader, NOPLogger.NOP_LOGGER);

    @TempDir
    Path folder;

    @TempDir
    Path copies;

    private SessionLog log;

    @AfterEach
    void close() {
        if (log != null) {
            log.close();
        }
    }

    private void reopen() throws IOException {
        close();
        log = new SessionLog(folder, false, NOPLogger.NOP_LOGGER);
    }

    private static byte[] withChecksum(String hex) {
        byte[] body = HexFormat.of().parseHex(hex);
        CRC32 crc = new CRC32();
        crc.update(body);
        return ByteBuffer.allocate(body.length + 4)
                .put(body)
                .putInt((int) crc.getValue())
                .array();
    }

    private void write(String id, Object value) throws IOException {
        TrackedData session = new TrackedData(id, 1, 1, 1, 0);
        session.setAttribute("value", value);
        log.write(session, codec.encode(session));
    }

    private Object read(String id) throws IOException {
        SavedSession saved = log.read(id);
        if (saved == null) {
            return null;
        }
        codec.decode(saved.attributes(), saved.data());
        return saved.data().getAttribute("value");
    }

    @Test
    void fileOfTheFirstReleaseBecomesTheDocumentedRecord() throws IOException {
        Files.write(folder.resolve(ID), SESSION);
        Files.write(folder.resolve(NEIGHBOUR), Arrays.copyOf(SESSION, SESSION.length - 1));
        reopen();
        SavedSession saved = log.read(ID);
        TrackedData session = saved.data();
        codec.decode(saved.attributes(), session);
        assertEquals(Map.of("user", "ann"), session.getAllAttributes());
        assertEquals(
                List.of(2000L, 1L, 3L, 2L, 1000L),
                List.of(
                        session.getExpiry(),
                        session.getCreated(),
                        session.getAccessed(),
                        session.getLastAccessed(),
                        session.getMaxInactiveMs()));
        assertEquals(List.of(), log.expiredAt(1999));
        assertEquals(List.of(ID), log.expiredAt(2000));
        assertFalse(log.contains(NEIGHBOUR));
        assertFalse(Files.exists(folder.resolve(ID)), "or it would outlive a logout");

        log.write(session, codec.encode(session));
        log.remove(ID);
        HexFormat hex = HexFormat.of();
        String record = hex.formatHex(withChecksum("%08x".formatted(SESSION.length) + ID)) + hex.formatHex(SESSION);
        assertEquals(
                record + record + hex.formatHex(withChecksum("00000000" + ID)),
                hex.formatHex(Files.readAllBytes(folder.resolve("0.log"))));
        reopen();
        assertFalse(log.contains(ID));
    }

    @Test
    void lastRecordThatIsCutShortOrChangedAnywhereCostsOnlyItself() throws IOException {
        reopen();
        Path file = folder.resolve("0.log");
        write(ID, "first");
        int start = (int) Files.size(file);
        write(ID, "second");
        byte[] whole = Files.readAllBytes(file);
        for (int at = start; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= 1;
            for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(file, damaged);
                reopen();
                write(NEIGHBOUR, "later");
                reopen();
                assertEquals(List.of("first", "later"), List.of(read(ID), read(NEIGHBOUR)));
            }
        }
    }

    @Test
    void compactionLosesNothingThatIsWrittenMeanwhile() throws Exception {
        reopen();
        write(NEIGHBOUR, "idle");
        FutureTask<Void> writer = new FutureTask<>(() -> {
            for (int count = 1; count <= 5_000; count++) {
                write(ID, count);
                assertEquals(count, read(ID));
            }
            return null;
        });
        new Thread(writer).start();
        while (!writer.isDone()) {
            log.tidy();
        }
        writer.get();
        log.tidy();
        assertTrue(Files.size(folder.resolve("0.log")) < 1_000);
        reopen();
        assertEquals(List.of(5_000, "idle"), List.of(read(ID), read(NEIGHBOUR)));
    }

    /** Writes until the file has a tail, and returns the last value. */
    private int keepBusy() throws IOException {
        int count = 0;
        while (count < LogFile.WRITES_BEFORE_TAIL + 10) {
            write(ID, ++count);
        }
        assumeTrue(Files.exists(folder.resolve("0.log.tail")), "this file system gets no tails");
        return count;
    }

    /** What a start would find if the process were killed now. */
    private Object readAfterKill(String id) throws IOException {
        SessionLog running = log;
        Path copy = Files.createTempDirectory(copies, "killed");
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        log = new SessionLog(copy, false, NOPLogger.NOP_LOGGER);
        try {
            return read(id);
        } finally {
            log.close();
            log = running;
        }
    }

    @Test
    void busyLogLosesNothingToAKillWhereverItsRecordsLie() throws IOException {
        reopen();
        keepBusy();
        for (int i = 0; i < 60; i++) {
            String value = i + "x".repeat(i % 20 == 19 ? 40_000 : 1_500);
            write(ID, value);
            if (i % 25 == 24) {
                log.tidy();
            }
            assertEquals(value, read(ID));
            assertEquals(value, readAfterKill(ID));
        }
        log.remove(ID);
        assertNull(readAfterKill(ID));
        log.tidy();
        write(NEIGHBOUR, "in an emptied log");
        assertEquals("in an emptied log", readAfterKill(NEIGHBOUR));
    }

    @Test
    void tailGoesIntoTheLogBeforeAnotherProcessComesAndAtAStop() throws IOException {
        reopen();
        int last = keepBusy();
        log.share(() -> {});
        assertFalse(Files.exists(folder.resolve("0.log.tail")));
        assertEquals(last, readAfterKill(ID));

        log.stopSharing();
        write(ID, "alone again");
        last = keepBusy();
        log.close();
        assertFalse(Files.exists(folder.resolve("0.log.tail")));
        reopen();
        assertEquals(last, read(ID));
    }

    @Test
    void documentedTailCountsOnlyWhereTheLogEnds() throws IOException {
        byte[] record = LogRecord.of(ID, SESSION);
        byte[] logout = LogRecord.of(ID, new byte[0]);
        byte[] tail = ByteBuffer.allocate(1_000)
                .putLong(logout.length)
                .putInt(record.length)
                .put(record)
                .array();
        byte[] whole = ByteBuffer.allocate(record.length + 2 * logout.length)
                .put(logout)
                .put(record)
                .put(logout)
                .array();
        for (int length = 0; length <= whole.length; length++) {
            close();
            Files.write(folder.resolve("0.log"), Arrays.copyOf(whole, length));
            Files.write(folder.resolve("0.log.tail"), tail);
            reopen();
            assertEquals(length >= logout.length && length < whole.length, log.contains(ID), "at " + length);
        }
    }

    @Test
    void namesAreWrittenAsDataOutputWritesThem() throws IOException {
        Map<String, byte[]> values =
                Map.of("", new byte[0], "n".repeat(300), new byte[1], "h\u00e9\u0000", new byte[2]);
        SavedAttributes read = SavedAttributes.read(new ByteArrayInputStream(new SavedAttributes(values).toBytes()));
        assertEquals(Set.of(), read.changedSince(new SavedAttributes(values)));
    }

    @Test
    void twoLogsOnOneFolderSeeEachOthersRecordsThroughCompactions() throws Exception {
        log = new SessionLog(folder, true, NOPLogger.NOP_LOGGER);
        write(ID, 0);
        SessionLog other = new SessionLog(folder, true, NOPLogger.NOP_LOGGER);
        try {
            FutureTask<Void> elsewhere = new FutureTask<>(() -> countUp(other));
            new Thread(elsewhere).start();
            countUp(log);
            elsewhere.get();
            assertEquals(1_000, read(ID));
            other.remove(ID);
            other.tidy();
            assertFalse(log.contains(ID));
        } finally {
            other.close();
        }
    }

    private Void countUp(SessionLog shared) throws IOException {
        for (int i = 1; i <= 500; i++) {
            shared.amend(ID, latest -> {
                codec.decode(latest.attributes(), latest.data());
                latest.data().setAttribute("value", (int) latest.data().getAttribute("value") + 1);
                return new SavedSession(latest.data(), codec.encode(latest.data()));
            });
            if (i % 50 == 0) {
                shared.tidy();
            }
        }
        return null;
    }

    @Test
    void commonValuesAreWrittenExactlyAsJavaSerialisesThem() throws IOException {
        for (Object value :
                List.of("", "ann", "h\u00e9\u0000\u20ac", "x".repeat(70_000), 7, -1, 1L << 40, true, false)) {
            ByteArrayOutputStream expected = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(expected)) {
                out.writeObject(value);
            }
            assertArrayEquals(expected.toByteArray(), Serialisation.of(value));
        }
    }

    @Test
    void attributeThatCannotBeReadCostsNoOther() {
        TrackedData session = new TrackedData(ID, 1, 1, 1, 1000);
        session.setAttribute("user", "ann");
        SavedAttributes junk = new SavedAttributes(Map.of("cart", new byte[] {1, 2, 3}));
        TrackedData read = new TrackedData(ID, 1, 1, 1, 1000);
        codec.decode(codec.encode(session).with(Set.of("cart"), junk), read);
        assertEquals(Map.of("user", "ann"), read.getAllAttributes());
    }
}
