package dev.berth.server.webapp.session;

import static dev.berth.server.webapp.session.LogRecord.HEAD_BYTES;

import dev.berth.server.webapp.session.LogIndex.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One file of a session log. Records are only appended, and a session's last whole record counts. This keeps the file's
 * {@link LogBytes} and its {@link LogIndex} in step, among threads and with other processes.
 */
final class LogFile {
    interface Use<T extends @Nullable Object> {
        T run() throws IOException;
    }

    private final Path path;
    private final Turn turn;
    private final Logger log;
    private final LogIndex index = new LogIndex();
    private final LogBytes bytes;

    // Held throughout a compaction, which appends never wait for. It is taken before the file's own lock.
    private final Object compacting = new Object();

    private boolean closed;

    /** It only deletes what a killed compaction has left. The first turn reads the file. */
    LogFile(Path path, Turn turn, Logger log) throws IOException {
        this.path = path;
        this.turn = turn;
        this.log = log;
        this.bytes = new LogBytes(path, index::clear, log);
        turn.begin();
        try {
            Files.deleteIfExists(Compaction.partFor(path));
        } finally {
            turn.abandon();
        }
    }

    /** Nobody else, here or in another process, uses the file meanwhile. */
    synchronized <T extends @Nullable Object> T inTurn(Use<T> use) throws IOException {
        beginTurn();
        try {
            return use.run();
        } finally {
            turn.end();
        }
    }

    private synchronized void beginTurn() throws IOException {
        if (closed) {
            throw new IOException(path + " has been closed");
        }
        if (turn.begin()) {
            try {
                catchUp();
            } catch (IOException failed) {
                turn.abandon();
                throw failed;
            }
        }
    }

    /** Reads what another process has appended; or all, if that has compacted the file. */
    private void catchUp() throws IOException {
        long size = bytes.lookAgain();
        if (size > bytes.end()) {
            bytes.endAt(index.replay(path, bytes.end(), size, log));
        }
    }

    /** A file that is not shared is held, so that the next process to come must wait until it is let in. */
    synchronized void setShared(boolean shared) {
        if (shared && turn.isKept()) {
            bytes.giveUpTail();
        }
        turn.setShared(shared);
        if (!shared) {
            try {
                inTurn(() -> true);
            } catch (IOException unreadable) {
                // The next request to need the file tries again, and reports it.
            }
        }
    }

    /** When it returns, the operating system has the record. If it throws, the log is as it was. */
    synchronized void append(String id, byte[] record) throws IOException {
        beginTurn();
        try {
            index.note(id, bytes.append(record, turn.isKept()), record);
        } finally {
            turn.end();
        }
    }

    synchronized void remove(String id) throws IOException {
        Entry entry = contains(id) ? index.get(id) : null;
        if (entry == null) {
            return;
        }
        try {
            append(id, LogRecord.of(id, new byte[0]));
        } catch (IOException failed) {
            if (!entry.hasExpiredAt(System.currentTimeMillis())) {
                throw failed;
            }
            // No restart can bring it back to life, and forgetting it lets a compaction make room.
            index.remove(id);
        }
    }

    /** The body of a session's latest record. */
    synchronized byte @Nullable [] read(String id) throws IOException {
        beginTurn();
        try {
            Entry entry = index.get(id);
            return entry == null ? null : bytes.read(entry.offset() + HEAD_BYTES, entry.length() - HEAD_BYTES);
        } finally {
            turn.end();
        }
    }

    /** It waits only while another process uses the log. */
    boolean contains(String id) throws IOException {
        return turn.isKept() ? index.get(id) != null : inTurn(() -> index.get(id) != null);
    }

    Set<String> ids() throws IOException {
        return inTurn(index::ids);
    }

    List<String> expiredAt(long time) throws IOException {
        return inTurn(() -> index).expiredAt(time);
    }

    /** Whether the records that no longer count take more room than those that do, and more than is allowed anyway. */
    boolean isWasteful(long allowed) {
        long live = index.liveBytes();
        return bytes.end() - live > Math.max(live, allowed);
    }

    /** Replaces the file by one that has only the records that count. Appends wait only while the last are copied. */
    void compact() throws IOException {
        synchronized (compacting) {
            synchronized (this) {
                if (closed) {
                    return;
                }
                beginTurn();
            }
            try (Compaction compaction = beginCompaction()) {
                if (compaction != null) {
                    compaction.copy();
                    synchronized (this) {
                        compaction.finish();
                    }
                }
            } finally {
                synchronized (this) {
                    turn.end();
                }
            }
        }
    }

    /** Null if nothing needs copying. */
    private synchronized @Nullable Compaction beginCompaction() throws IOException {
        if (index.liveBytes() == 0) {
            bytes.delete();
        }
        return bytes.end() == index.liveBytes() ? null : new Compaction(path, bytes, index);
    }

    synchronized void sync() throws IOException {
        if (turn.isKept()) {
            bytes.emptyTail();
        }
        bytes.sync();
    }

    void close() {
        synchronized (compacting) {
            synchronized (this) {
                closed = true;
                if (turn.isKept()) {
                    bytes.giveUpTail();
                }
                bytes.close();
            }
        }
    }
}
