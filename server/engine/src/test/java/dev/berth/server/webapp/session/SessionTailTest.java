package dev.berth.server.webapp.session;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

/** The newest records of a busy log. */
class SessionTailTest extends SessionLogFixture {
    @TempDir
    Path copies;

    /** Writes until the file has a tail, and returns the last value. */
    private int keepBusy() throws IOException {
        int count = 0;
        while (count < LogBytes.WRITES_BEFORE_TAIL + 10) {
            write(ID, ++count);
        }
        assumeTail();
        return count;
    }

    private void assumeTail() {
        assumeTrue(Files.exists(folder.resolve("0.log.tail")), "this file system gets no tails");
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
    void tailIsWrittenAndReadAsDocumented() throws IOException {
        HexFormat hex = HexFormat.of();
        String record = hex.formatHex(withChecksum("00000049" + ID)) + hex.formatHex(SESSION);
        String logout = hex.formatHex(withChecksum("00000000" + NEIGHBOUR));
        String first = hex.formatHex(withChecksum("00000049" + NEIGHBOUR)) + hex.formatHex(SESSION);
        byte[] tail = Arrays.copyOf(hex.parseHex("0000000000017ae8" + "00000079" + record + logout), 16_384);
        Files.write(folder.resolve("0.log"), hex.parseHex(first.repeat(1_000)));
        Files.write(folder.resolve("0.log.tail"), tail);

        reopen();
        assertEquals(Set.of("user"), log.read(ID).attributes().values().keySet());
        assertFalse(log.contains(NEIGHBOUR));
        assertEquals(first.repeat(1_000) + record + logout, hex.formatHex(Files.readAllBytes(folder.resolve("0.log"))));

        close();
        Files.delete(folder.resolve("0.log"));
        reopen();
        for (int count = 0; count <= 1_000; count++) {
            SavedSession session = SavedSession.read(count < 1_000 ? NEIGHBOUR : ID, SESSION);
            log.write(session.data(), session.attributes());
        }
        log.remove(NEIGHBOUR);
        assumeTail();
        assertArrayEquals(tail, Files.readAllBytes(folder.resolve("0.log.tail")));
    }

    /** A mapped file that is cut short has pages with no block behind them, as it may on a full disk. */
    @Test
    void tailThatStopsTakingStoresLosesNothing() throws IOException {
        reopen();
        keepBusy();
        write(NEIGHBOUR, "in the tail");
        Files.write(folder.resolve("0.log.tail"), new byte[0]);

        write(ID, "past the tail");

        assertEquals(List.of("past the tail", "in the tail"), List.of(readAfterKill(ID), readAfterKill(NEIGHBOUR)));
        assertEquals(keepBusy(), readAfterKill(ID));
    }

    @Test
    void logThatIsDeletedInUseGetsANewTail() throws IOException {
        reopen();
        keepBusy();
        log.tidy();
        Files.delete(folder.resolve("0.log"));
        Files.delete(folder.resolve("0.log.tail"));

        write(ID, "afresh");

        assertEquals("afresh", readAfterKill(ID));
        assertEquals(keepBusy(), readAfterKill(ID));
    }

    @Test
    void roomThatAKilledCompactionTookIsFreedBeforeATailIsMoved() throws IOException {
        Files.write(folder.resolve("F.log.part"), SESSION);
        Files.createDirectory(folder.resolve("0.log.tail"));
        assertThrows(IOException.class, this::reopen);
        assertFalse(Files.exists(folder.resolve("F.log.part")));
    }
}
