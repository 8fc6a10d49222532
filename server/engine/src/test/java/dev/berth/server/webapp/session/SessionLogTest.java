package dev.berth.server.webapp.session;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.slf4j.helpers.NOPLogger;

class SessionLogTest extends SessionLogFixture {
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

    @Test
    void namesAreWrittenAsDataOutputWritesThem() throws IOException {
        Map<String, byte[]> values =
                Map.of("", new byte[0], "n".repeat(300), new byte[1], "h\u00e9\u0000", new byte[2]);
        byte[] bytes = new SavedAttributes(values).toBytes();
        SavedAttributes read = SavedAttributes.read(bytes, 0, bytes.length);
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
