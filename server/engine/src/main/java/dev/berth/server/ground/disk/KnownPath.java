package dev.berth.server.ground.disk;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the file system last said of one path, and what has been made of its content. It is one object, renewed in
 * place, since to find a seldom used file costs mostly the reading of memory that the processor has not cached.
 */
final class KnownPath {
    // A file's clock is coarse, so a file read just after a change may change again and show the same times.
    private static final long SETTLING_MICROS = TimeUnit.SECONDS.toMicros(2);
    private static final long ENTRY_BYTES = 200;

    /**
     * What one parser has made of the file.
     *
     * @param settled if not, the value holds only until the file system is asked again
     * @param other what another parser has made of it
     */
    record Parsed(
            Disk.Parser<?> parser,
            Object value,
            FileInfo info,
            long takenNanos,
            boolean settled,
            @Nullable Parsed other) {
        Parsed before(@Nullable Parsed next) {
            return new Parsed(parser, value, info, takenNanos, settled, next);
        }
    }

    final String path;

    /** Whether it has been asked for since the search for room last passed it. A lost update does no harm. */
    boolean asked;

    /** The sweeps since it was last asked for. A lost update only moves the end of the renewals. */
    int idleSweeps;

    // The time is written after the facts and read before them, so the facts are never older than it says.
    private volatile FileInfo info;
    private volatile long takenNanos;
    private volatile @Nullable Parsed parsed;
    private volatile boolean swept;
    private boolean dropped;

    /** Asks the file system. */
    KnownPath(String path) {
        this.path = path;
        this.takenNanos = System.nanoTime();
        this.info = FileFacts.stat(path);
    }

    FileInfo info() {
        return info;
    }

    long takenNanos() {
        return takenNanos;
    }

    /** Asks the file system again. */
    void renew() {
        long now = System.nanoTime();
        FileInfo found = FileFacts.stat(path);
        synchronized (this) {
            if (now - takenNanos >= 0) {
                // An unchanged file keeps its FileInfo, so that later comparisons end at its identity.
                if (!info.equals(found)) {
                    info = found;
                }
                takenNanos = now;
            }
        }
    }

    boolean isSwept() {
        return swept;
    }

    /** False if it was so already. */
    synchronized boolean setSwept(boolean wanted) {
        boolean changes = swept != wanted;
        swept = wanted;
        return changes;
    }

    /** Null unless this parser has read the file as it now is. */
    @Nullable
    Object valueOf(Disk.Parser<?> parser) {
        for (Parsed known = parsed; known != null; known = known.other()) {
            if (known.parser().equals(parser)) {
                return known.info().equals(info) && (known.settled() || known.takenNanos() == takenNanos)
                        ? known.value()
                        : null;
            }
        }
        return null;
    }

    static boolean hasSettled(FileInfo info) {
        return System.currentTimeMillis() * 1000 - info.changedMicros() > SETTLING_MICROS;
    }

    /** Keeps a value beside those that still hold. Returns the bytes by which that has grown the entry. */
    synchronized long keep(Parsed fresh) {
        if (dropped) {
            return 0;
        }
        long before = bytes();
        Parsed others = null;
        for (Parsed known = parsed; known != null; known = known.other()) {
            if (!known.parser().equals(fresh.parser()) && known.info().equals(info)) {
                others = known.before(others);
            }
        }
        parsed = fresh.before(others);
        return bytes() - before;
    }

    /** For an entry that has left the cache. Returns the bytes that it took there. */
    synchronized long drop() {
        long bytes = bytes();
        dropped = true;
        parsed = null;
        return bytes;
    }

    long bytes() {
        long bytes = ENTRY_BYTES + path.length();
        for (Parsed known = parsed; known != null; known = known.other()) {
            bytes += ENTRY_BYTES + known.info().size();
        }
        return bytes;
    }
}
