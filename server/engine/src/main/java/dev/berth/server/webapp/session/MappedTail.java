package dev.berth.server.webapp.session;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The newest records of a busy {@link LogFile}, in a small file of their own that is mapped into memory. What is put
 * there outlives the process with no system call, and one write then moves a hundred records to the log. Mapping the
 * log itself would hold all of it in memory, as Java cannot unmap. The layout is a promise, which docs/sessions.md
 * spells out.
 */
final class MappedTail {
    private static final int FILE_BYTES = 16 * 1024;
    private static final int SIZE_AT = Long.BYTES;
    private static final int RECORDS_AT = SIZE_AT + Integer.BYTES;

    /** These overwrite in place. Others need room to change a page, and have only a signal to say that there is none. */
    private static final Set<String> SAFE_FILE_SYSTEMS = Set.of("ext2", "ext3", "ext4", "xfs", "tmpfs");

    private final ByteBuffer mapped;
    private int size;

    private MappedTail(ByteBuffer mapped) {
        this.mapped = mapped;
    }

    /** Null where there can be none. */
    static @Nullable MappedTail create(Path log) {
        try {
            if (!SAFE_FILE_SYSTEMS.contains(Files.getFileStore(log).type())) {
                return null;
            }
            try (RandomAccessFile file = new RandomAccessFile(pathFor(log).toFile(), "rw")) {
                // Takes its room on the disk now.
                file.write(new byte[FILE_BYTES]);
                return new MappedTail(file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, FILE_BYTES));
            }
        } catch (IOException noRoom) {
            return null;
        }
    }

    /** Moves into a log whatever its tail still holds, and deletes the tail, which must not be in use. */
    static void recover(Path log) throws IOException {
        Path path = pathFor(log);
        if (!Files.exists(path)) {
            return;
        }
        ByteBuffer left = ByteBuffer.wrap(Files.readAllBytes(path));
        int size = left.limit() < RECORDS_AT ? 0 : left.getInt(SIZE_AT);
        if (size > 0 && size <= left.limit() - RECORDS_AT) {
            long start = left.getLong(0);
            try (RandomAccessFile out = new RandomAccessFile(log.toFile(), "rw")) {
                // After a power cut, a tail may be older than its log, or newer.
                if (start >= 0 && out.length() >= start && out.length() < start + size) {
                    out.seek(start);
                    out.write(left.array(), RECORDS_AT, size);
                }
            }
        }
        Files.delete(path);
    }

    private static Path pathFor(Path log) {
        return log.resolveSibling(log.getFileName() + ".tail");
    }

    /** In bytes. */
    int size() {
        return size;
    }

    /**
     * False if there is no room.
     *
     * @param offset where the record belongs in the log
     */
    boolean add(long offset, byte[] record) {
        if (record.length > FILE_BYTES - RECORDS_AT - size) {
            return false;
        }
        if (size == 0) {
            mapped.putLong(0, offset);
        }
        mapped.put(RECORDS_AT + size, record);
        setSize(size + record.length);
        return true;
    }

    byte[] read(int from, int length) {
        byte[] bytes = new byte[length];
        mapped.get(RECORDS_AT + from, bytes);
        return bytes;
    }

    void clear() {
        setSize(0);
    }

    /** The process may be killed between any two stores, so none may pass this one. */
    private void setSize(int bytes) {
        size = bytes;
        VarHandle.storeStoreFence();
        mapped.putInt(SIZE_AT, bytes);
        VarHandle.storeStoreFence();
    }
}
