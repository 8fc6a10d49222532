package dev.berth.server.webapp.session;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * The newest records of a busy log, in a small file of their own that is mapped into memory. What is put there outlives
 * the process with no system call, and one write then moves a hundred records to the log. Mapping the log itself would
 * hold all of it in memory, as Java cannot unmap. The layout is a promise, which docs/sessions.md spells out.
 *
 * <p>A page can still lack a block, as when the disk is full and a copy of the file shares its blocks. Java then skips
 * the store and goes on, so each store is read back.
 */
final class MappedTail {
    private static final int FILE_BYTES = 16 * 1024;
    private static final int SIZE_AT = Long.BYTES;
    private static final int RECORDS_AT = SIZE_AT + Integer.BYTES;

    /** These overwrite in place. Others need room for every change of a page. */
    private static final Set<String> FIT_FILE_SYSTEMS = Set.of("ext2", "ext3", "ext4", "xfs", "tmpfs");

    private final ByteBuffer mapped;

    /** What has been read back. The log gets its records from here, whatever has become of the file since. */
    private final ByteBuffer verified = ByteBuffer.allocate(FILE_BYTES);

    private long start;
    private int size;
    private boolean broken;

    private MappedTail(ByteBuffer mapped) {
        this.mapped = mapped;
    }

    /** Null where there can be none. */
    static @Nullable MappedTail create(Path log) {
        try {
            if (!FIT_FILE_SYSTEMS.contains(Files.getFileStore(log).type())) {
                return null;
            }
            try (RandomAccessFile file = new RandomAccessFile(pathFor(log).toFile(), "rw")) {
                // Takes its room on the disk now.
                file.write(new byte[FILE_BYTES]);
                return new MappedTail(file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, FILE_BYTES));
            }
        } catch (IOException noRoom) {
            IO.delete(pathFor(log));
            return null;
        }
    }

    /** Moves into a log whatever its tail still holds, and only then deletes the tail, which must not be in use. */
    static void recover(Path log, Logger warnings) throws IOException {
        Path path = pathFor(log);
        if (!Files.exists(path)) {
            return;
        }
        ByteBuffer left = ByteBuffer.wrap(Files.readAllBytes(path));
        int size = left.limit() < RECORDS_AT ? 0 : left.getInt(SIZE_AT);
        if (size != 0) {
            long start = left.getLong(0);
            long end = Files.exists(log) ? Files.size(log) : 0;
            // After a power cut, a tail may be newer than its log, or older.
            if (size < 0 || size > left.limit() - RECORDS_AT || start < 0 || start > end) {
                warnings.warn("{} is damaged or does not continue its log, and is dropped", path);
            } else if (end < start + size) {
                try (RandomAccessFile out = new RandomAccessFile(log.toFile(), "rw")) {
                    out.seek(start);
                    out.write(left.array(), RECORDS_AT, size);
                } catch (IOException failed) {
                    throw cannotMove(log, failed);
                }
            }
        }
        Files.delete(path);
    }

    static IOException cannotMove(Path log, IOException cause) {
        return new IOException(
                "%s holds sessions that cannot be moved to %s yet, so do not delete it: %s"
                        .formatted(pathFor(log), log.getFileName(), cause.getMessage()),
                cause);
    }

    static Path pathFor(Path log) {
        return log.resolveSibling(log.getFileName() + ".tail");
    }

    /** In bytes. */
    int size() {
        return size;
    }

    /** Whether a store has failed. It then takes no more records, but still has those that it took. */
    boolean isBroken() {
        return broken;
    }

    /**
     * False if it has not taken the record.
     *
     * @param offset where the record belongs in the log
     */
    boolean add(long offset, byte[] record) {
        if (broken || record.length > FILE_BYTES - RECORDS_AT - size) {
            return false;
        }
        if (size == 0) {
            start = offset;
        }
        if (!store(record)) {
            return false;
        }
        size += record.length;
        return true;
    }

    byte[] read(int from, int length) {
        return Arrays.copyOfRange(verified.array(), RECORDS_AT + from, RECORDS_AT + from + length);
    }

    void clear() {
        size = 0;
        if (!broken) {
            store(new byte[0]);
        }
    }

    private boolean store(byte[] record) {
        broken = true;
        try {
            if (put(record) && putHead(size + record.length)) {
                broken = false;
            } else {
                raisePendingFault();
            }
        } catch (InternalError noBlock) {
            // It stays broken.
        }
        return !broken;
    }

    private boolean put(byte[] record) {
        int at = RECORDS_AT + size;
        mapped.put(at, record).get(at, verified.array(), at, record.length);
        return Arrays.equals(verified.array(), at, at + record.length, record, 0, record.length);
    }

    /** The process may be killed between any two stores, so none may pass that of the size. */
    private boolean putHead(int newSize) {
        if (size == 0) {
            mapped.putLong(0, start);
        }
        VarHandle.storeStoreFence();
        mapped.putInt(SIZE_AT, newSize);
        VarHandle.storeStoreFence();
        mapped.get(0, verified.array(), 0, RECORDS_AT);
        return verified.getLong(0) == start && verified.getInt(SIZE_AT) == newSize;
    }

    /**
     * Java 17 throws the error for a skipped store only when the thread next needs the JVM's help, which could be
     * anywhere. Making an array of arrays always does.
     */
    private void raisePendingFault() {
        var unused = new byte[size][0];
    }
}
