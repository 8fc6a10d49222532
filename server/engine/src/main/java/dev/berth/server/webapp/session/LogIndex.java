package dev.berth.server.webapp.session;

import static dev.berth.server.webapp.session.LogRecord.HEAD_BYTES;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** The records that count in one {@link LogFile}. It is changed under that file's lock, and read without. */
final class LogIndex {
    /** Where a session's latest record lies, head included. */
    record Entry(long offset, int length, long expiry) {
        boolean hasExpiredAt(long time) {
            return expiry > 0 && expiry <= time;
        }

        Entry at(long otherOffset) {
            return new Entry(otherOffset, length, expiry);
        }
    }

    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private volatile long liveBytes;
    private int generation;

    /**
     * Takes in a stretch of a file, and returns where its last whole record ends. Past a head that cannot be read, it
     * does not search for the next record: sessions hold what users have sent, which could be made to look like one.
     */
    long replay(Path file, long from, long to, Logger log) throws IOException {
        long offset = from;
        try (InputStream in = new BufferedInputStream(new FileInputStream(file.toFile()))) {
            in.skipNBytes(offset);
            while (offset < to) {
                LogRecord head = LogRecord.read(in.readNBytes(HEAD_BYTES));
                if (head == null || offset + HEAD_BYTES + head.length() > to) {
                    log.warn("the last {} bytes of {} are no whole record, and are dropped", to - offset, file);
                    break;
                }
                byte[] body = in.readNBytes(head.length());
                if (head.length() == 0) {
                    remove(head.id());
                } else if (SavedSession.isWhole(body)) {
                    put(head.id(), new Entry(offset, HEAD_BYTES + body.length, SavedSession.expiryOf(body, 0)));
                } else {
                    log.warn("a damaged record in {} is passed over", file);
                }
                offset += HEAD_BYTES + body.length;
            }
        }
        return offset;
    }

    /** Takes in a record that has just been written. */
    void note(String id, long offset, byte[] record) {
        if (record.length == HEAD_BYTES) {
            remove(id);
        } else {
            put(id, new Entry(offset, record.length, SavedSession.expiryOf(record, HEAD_BYTES)));
        }
    }

    void remove(String id) {
        count(-lengthOf(entries.remove(id)));
    }

    private void put(String id, Entry entry) {
        count(entry.length() - lengthOf(entries.put(id, entry)));
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer at a time.
    private void count(int bytes) {
        liveBytes += bytes;
    }

    void clear() {
        entries.clear();
        liveBytes = 0;
        generation++;
    }

    /** It changes whenever all entries are forgotten. */
    int generation() {
        return generation;
    }

    /** Tells each entry its new place. */
    void move(BiFunction<String, Entry, Entry> moved) {
        entries.replaceAll(moved);
    }

    @Nullable
    Entry get(String id) {
        return entries.get(id);
    }

    Set<String> ids() {
        return Set.copyOf(entries.keySet());
    }

    Map<String, Entry> copy() {
        return new HashMap<>(entries);
    }

    List<String> expiredAt(long time) {
        return entries.entrySet().stream()
                .filter(session -> session.getValue().hasExpiredAt(time))
                .map(Map.Entry::getKey)
                .toList();
    }

    long liveBytes() {
        return liveBytes;
    }

    private static int lengthOf(@Nullable Entry entry) {
        return entry == null ? 0 : entry.length();
    }
}
