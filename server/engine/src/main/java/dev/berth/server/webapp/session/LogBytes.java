package dev.berth.server.webapp.session;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * The bytes of one {@link LogFile}, whose lock guards all but {@link #end}: those in the file, and behind them any that
 * are still in a {@link MappedTail}. It is no FileChannel, since an app that interrupts one of its own threads would
 * close that for all.
 */
final class LogBytes {
    /** So many records get a write each before a tail is tried. */
    static final int WRITES_BEFORE_TAIL = 1_000;

    private final Path path;
    private final Runnable onEmptied;
    private final Logger log;

    private @Nullable RandomAccessFile file;
    private @Nullable Object identity;
    private @Nullable MappedTail tail;
    private int writes;
    private boolean atEnd;
    private volatile long end;

    /** @param onEmptied hears that no offset holds what it did, since the file has been deleted or replaced */
    LogBytes(Path path, Runnable onEmptied, Logger log) {
        this.path = path;
        this.onEmptied = onEmptied;
        this.log = log;
    }

    long end() {
        return end;
    }

    /** Finds out what another process has left, and returns the file's size. What lies past {@link #end} is new. */
    long lookAgain() throws IOException {
        tail = null;
        MappedTail.recover(path, log);
        BasicFileAttributes facts = Files.exists(path) ? Files.readAttributes(path, BasicFileAttributes.class) : null;
        // Only while the file is open can no other be given its key.
        if (facts == null || file == null || facts.size() < end || !Objects.equals(facts.fileKey(), identity)) {
            startAfresh();
            closeFile();
        }
        atEnd = false;
        return facts == null ? 0 : facts.size();
    }

    /** Takes on the file up to an offset, and cuts off the rest. */
    void endAt(long offset) throws IOException {
        end = offset;
        cutOff(open());
    }

    /**
     * Returns the record's offset. If it throws, the log is as it was.
     *
     * @param alone whether no other process can use the file before {@link #giveUpTail}
     */
    long append(byte[] record, boolean alone) throws IOException {
        if (!alone || !addToTail(record)) {
            emptyTail();
            write(record);
        }
        long offset = end;
        end = offset + record.length;
        return offset;
    }

    private boolean addToTail(byte[] record) throws IOException {
        // This cuts off what a failed write has left, behind which the tail would not count.
        open();
        if (tail == null && ++writes > WRITES_BEFORE_TAIL) {
            writes = 0;
            tail = MappedTail.create(path);
        }
        return tail != null && tail.add(end, record);
    }

    byte[] read(long offset, int length) throws IOException {
        if (tail != null && offset >= endOfFile()) {
            return tail.read((int) (offset - endOfFile()), length);
        }
        atEnd = false;
        return read(open(), offset, length);
    }

    static byte[] read(RandomAccessFile from, long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        from.seek(offset);
        from.readFully(bytes);
        return bytes;
    }

    /** Afterwards the file has all. */
    void emptyTail() throws IOException {
        if (tail != null && tail.size() > 0) {
            // Opening comes first, since it may find the log deleted and drop the tail with the rest.
            open();
        }
        if (tail != null && tail.size() > 0) {
            write(tail.read(0, tail.size()));
            tail.clear();
        }
        if (tail != null && tail.isBroken()) {
            deleteTail();
        }
    }

    /** Before another process may use the file. If there is no room, whoever has the next turn tries again. */
    void giveUpTail() {
        try {
            emptyTail();
            deleteTail();
        } catch (IOException noRoom) {
            log.warn(MappedTail.cannotMove(path, noRoom).getMessage());
        }
    }

    /** Puts another file in this one's place. The tail must be empty. */
    void replaceBy(Path other, long size) throws IOException {
        Files.move(other, path, ATOMIC_MOVE);
        closeFile();
        end = size;
    }

    void delete() throws IOException {
        // Before the tail, which may be all that says that a session has ended.
        Files.deleteIfExists(path);
        closeFile();
        startAfresh();
    }

    /** Of what is in the file. */
    void sync() throws IOException {
        if (file != null) {
            file.getFD().sync();
        }
    }

    /** A tail that could not be given up is left to the next process. */
    void close() {
        tail = null;
        closeFile();
    }

    private long endOfFile() {
        return tail == null ? end : end - tail.size();
    }

    private void write(byte[] records) throws IOException {
        RandomAccessFile out = open();
        try {
            if (!atEnd) {
                out.seek(endOfFile());
            }
            out.write(records);
        } catch (IOException failed) {
            // Opening it again cuts off what part did fit.
            closeFile();
            throw failed;
        }
        atEnd = true;
    }

    private RandomAccessFile open() throws IOException {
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

    private void cutOff(RandomAccessFile opened) throws IOException {
        if (opened.length() < endOfFile()) {
            // Someone has deleted it. Records after a gap could never be read.
            startAfresh();
        }
        opened.setLength(endOfFile());
    }

    private void startAfresh() {
        end = 0;
        onEmptied.run();
        deleteTail();
    }

    private void deleteTail() {
        if (tail != null) {
            // In case it cannot be deleted.
            tail.clear();
            tail = null;
            IO.delete(MappedTail.pathFor(path));
        }
    }

    private void closeFile() {
        IO.close(file);
        file = null;
    }
}
