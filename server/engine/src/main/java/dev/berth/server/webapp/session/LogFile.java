package dev.berth.server.webapp.session;

import static dev.berth.server.webapp.session.LogRecord.HEAD_BYTES;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One file of a session log. Records are only appended, and a session's last whole record counts.
 * It is no FileChannel, since an app that interrupts one of its own threads would close that for all.
 */
final class LogFile {
    private static final int COPY_BYTES = 1 << 16;

    /** So many records get a write each before a {@link MappedTail} is tried. */
    static final int WRITES_BEFORE_TAIL = 1_000;

    /** Where a session's latest record lies, head included. */
    private record Entry(long offset, int length, long expiry) {
        boolean hasExpiredAt(long time) {
            return expiry > 0 && expiry <= time;
        }

        Entry at(long otherOffset) {
            return new Entry(otherOffset, length, expiry);
        }
    }

    interface Use<T extends @Nullable Object> {
        T run() throws IOException;
    }

    private final Path path;
    private final Path part;
    private final Turn turn;
    private final Logger log;
    private final Map<String, Entry> index = new ConcurrentHashMap<>();

    // Held throughout a compaction, which appends never wait for. It is taken before the file's own lock.
    private final Object compaction = new Object();

    private @Nullable RandomAccessFile file;
    private @Nullable Object identity;
    private @Nullable MappedTail tail;
    private int writes;
    private boolean atEnd;
    private boolean closed;
    private volatile long end;
    private volatile long live;

    /** Reads the file, if there is one. */
    LogFile(Path path, Turn turn, Logger log) throws IOException {
        this.path = path;
        this.part = path.resolveSibling(path.getFileName() + ".part");
        this.turn = turn;
        this.log = log;
        inTurn(() -> Files.deleteIfExists(part));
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

    /** A file that is not shared is held, so that the next process to come must wait until it is let in. */
    synchronized void setShared(boolean shared) {
        if (shared) {
            giveUpTail();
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

    /** Reads what another process has appended; or all, if that has compacted the file. */
    private synchronized void catchUp() throws IOException {
        recoverTail();
        BasicFileAttributes facts = Files.exists(path) ? Files.readAttributes(path, BasicFileAttributes.class) : null;
        // Only while the file is open can no other be given its key.
        if (facts == null || file == null || facts.size() < end || !Objects.equals(facts.fileKey(), identity)) {
            startAfresh();
            restartAt(0);
        }
        atEnd = false;
        if (facts != null && facts.size() > end) {
            replay(facts.size());
            cutOff(open());
        }
    }

    /**
     * Past a head that cannot be read, it does not search for the next record: sessions hold what users have sent,
     * which could be made to look like one.
     */
    private synchronized void replay(long size) throws IOException {
        try (InputStream in = new BufferedInputStream(new FileInputStream(path.toFile()))) {
            in.skipNBytes(end);
            while (end < size) {
                LogRecord head = LogRecord.read(in.readNBytes(HEAD_BYTES));
                if (head == null || end + HEAD_BYTES + head.length() > size) {
                    log.warn("the last {} bytes of {} are no whole record, and are dropped", size - end, path);
                    return;
                }
                byte[] body = in.readNBytes(head.length());
                if (head.length() == 0) {
                    note(head.id(), null);
                } else if (SavedSession.isWhole(body)) {
                    note(head.id(), new Entry(end, HEAD_BYTES + body.length, SavedSession.expiryOf(body, 0)));
                } else {
                    log.warn("a damaged record in {} is passed over", path);
                }
                end += HEAD_BYTES + body.length;
            }
        }
    }

    /** When it returns, the operating system has the record. If it throws, the log is as it was. */
    synchronized void append(String id, byte[] record) throws IOException {
        beginTurn();
        try {
            store(record);
            boolean ended = record.length == HEAD_BYTES;
            note(id, ended ? null : new Entry(end, record.length, SavedSession.expiryOf(record, HEAD_BYTES)));
            end += record.length;
        } finally {
            turn.end();
        }
    }

    private synchronized void store(byte[] record) throws IOException {
        if (tail == null && turn.isKept() && ++writes > WRITES_BEFORE_TAIL) {
            writes = 0;
            tail = MappedTail.create(path);
        }
        if (tail == null || !turn.isKept() || !tail.add(end, record)) {
            emptyTail();
            write(record);
        }
    }

    private synchronized void emptyTail() throws IOException {
        if (tail != null && tail.size() > 0) {
            // Opening comes first, since it may find the log deleted and drop the tail's records with the rest.
            open();
            write(tail.read(0, tail.size()));
            tail.clear();
        }
    }

    /** Before another process may use the file. */
    private synchronized void giveUpTail() {
        try {
            if (tail != null && turn.isKept()) {
                emptyTail();
                recoverTail();
            }
        } catch (IOException noRoom) {
            // Whoever has the next turn tries again, and reports it.
        }
    }

    private synchronized void recoverTail() throws IOException {
        tail = null;
        MappedTail.recover(path);
    }

    /** How much of the log is in the file itself. */
    private synchronized long endOfFile() {
        return tail == null ? end : end - tail.size();
    }

    private synchronized void write(byte[] records) throws IOException {
        RandomAccessFile out = open();
        try {
            if (!atEnd) {
                out.seek(endOfFile());
            }
            out.write(records);
        } catch (IOException failed) {
            // Opening it again cuts off what part did fit.
            file = null;
            IO.close(out);
            throw failed;
        }
        atEnd = true;
    }

    synchronized void remove(String id) throws IOException {
        Entry entry = contains(id) ? index.get(id) : null;
        try {
            if (entry != null) {
                append(id, LogRecord.of(id, new byte[0]));
            }
        } catch (IOException failed) {
            if (entry == null || !entry.hasExpiredAt(System.currentTimeMillis())) {
                throw failed;
            }
            // No restart can bring it back to life, and forgetting it lets a compaction make room.
            note(id, null);
        }
    }

    private synchronized void note(String id, @Nullable Entry entry) {
        Entry earlier = entry == null ? index.remove(id) : index.put(id, entry);
        live += (entry == null ? 0 : entry.length()) - (earlier == null ? 0 : earlier.length());
    }

    /** The body of a session's latest record. */
    synchronized byte @Nullable [] read(String id) throws IOException {
        beginTurn();
        try {
            Entry entry = index.get(id);
            if (entry == null) {
                return null;
            }
            long offset = entry.offset() + HEAD_BYTES;
            int length = entry.length() - HEAD_BYTES;
            if (tail != null && offset >= endOfFile()) {
                return tail.read((int) (offset - endOfFile()), length);
            }
            atEnd = false;
            return read(open(), offset, length);
        } finally {
            turn.end();
        }
    }

    /** It waits only while another process uses the log. */
    boolean contains(String id) throws IOException {
        return turn.isKept() ? index.containsKey(id) : inTurn(() -> index.containsKey(id));
    }

    Set<String> ids() throws IOException {
        return inTurn(() -> Set.copyOf(index.keySet()));
    }

    List<String> expiredAt(long time) throws IOException {
        return inTurn(index::entrySet).stream()
                .filter(session -> session.getValue().hasExpiredAt(time))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Whether the records that no longer count take more room than those that do, and more than is allowed anyway. */
    boolean isWasteful(long allowed) {
        return end - live > Math.max(live, allowed);
    }

    /** Replaces the file by one that has only the records that count. Appends wait only while the last are copied. */
    void compact() throws IOException {
        synchronized (compaction) {
            synchronized (this) {
                if (closed) {
                    return;
                }
                beginTurn();
            }
            try {
                compactInTurn();
            } finally {
                synchronized (this) {
                    turn.end();
                }
            }
        }
    }

    private void compactInTurn() throws IOException {
        Map<String, Entry> kept;
        long copiedUpTo;
        synchronized (this) {
            if (end == live) {
                return;
            }
            if (index.isEmpty()) {
                Files.deleteIfExists(path);
                startAfresh();
                restartAt(0);
                return;
            }
            emptyTail();
            kept = new HashMap<>(index);
            copiedUpTo = end;
        }
        try {
            rewrite(kept, copiedUpTo);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    private void rewrite(Map<String, Entry> kept, long copiedUpTo) throws IOException {
        try (RandomAccessFile old = new RandomAccessFile(path.toFile(), "r");
                FileOutputStream target = new FileOutputStream(part.toFile())) {
            OutputStream out = new BufferedOutputStream(target);
            long size = 0;
            for (Map.Entry<String, Entry> session : kept.entrySet()) {
                Entry entry = session.getValue();
                out.write(read(old, entry.offset(), entry.length()));
                session.setValue(entry.at(size));
                size += entry.length();
            }
            out.flush();
            // Else a power cut could take the sessions that have been safe for hours.
            target.getFD().sync();
            long shift = size - copiedUpTo;
            synchronized (this) {
                emptyTail();
                for (long next = copiedUpTo; next < end; next += COPY_BYTES) {
                    target.write(read(old, next, (int) Math.min(COPY_BYTES, end - next)));
                }
                Files.move(part, path, ATOMIC_MOVE);
                index.replaceAll((id, entry) -> entry.offset() >= copiedUpTo
                        ? entry.at(entry.offset() + shift)
                        : Objects.requireNonNull(kept.get(id)));
                restartAt(end + shift);
            }
        }
    }

    synchronized void sync() throws IOException {
        if (turn.isKept()) {
            emptyTail();
        }
        if (file != null) {
            file.getFD().sync();
        }
    }

    void close() {
        synchronized (compaction) {
            synchronized (this) {
                closed = true;
                giveUpTail();
                restartAt(end);
            }
        }
    }

    private synchronized void restartAt(long newEnd) {
        IO.close(file);
        file = null;
        end = newEnd;
    }

    private synchronized RandomAccessFile open() throws IOException {
        if (file == null) {
            Files.createDirectories(path.getParent());
            RandomAccessFile opened = new RandomAccessFile(path.toFile(), "rw");
            try {
                cutOff(opened);
                identity = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            } catch (IOException failed) {
                IO.close(opened);
                throw failed;
            }
            file = opened;
            atEnd = false;
        }
        return file;
    }

    private synchronized void cutOff(RandomAccessFile opened) throws IOException {
        if (opened.length() < endOfFile()) {
            // Someone has deleted it. Records after a gap could never be read, so the log starts afresh.
            startAfresh();
        }
        opened.setLength(endOfFile());
    }

    private synchronized void startAfresh() {
        index.clear();
        live = 0;
        end = 0;
        if (tail != null) {
            tail.clear();
        }
    }

    private static byte[] read(RandomAccessFile from, long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        from.seek(offset);
        from.readFully(bytes);
        return bytes;
    }
}
