package dev.berth.server.ground.log;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The lines that wait for one log. Adding one takes no lock, since all requests of a site share its log. */
final class Backlog {
    /** A backlog of this size is a log's own, so that stuck logs cannot starve the others. More is lent in such units. */
    private static final int UNIT_BYTES = 16 << 10;

    private static final int MOST_BYTES = 8 << 20;

    /** The newest line, which need not fill its array, with the count and the size of it and all before it. */
    @SuppressWarnings("ArrayRecordComponent") // Lines are never compared.
    record Lines(byte[] newest, @Nullable Lines earlier, int count, int size) {
        byte[] inOrder() {
            byte[] all = new byte[size];
            for (Lines at = this; at != null; at = at.earlier) {
                int start = at.earlier == null ? 0 : at.earlier.size;
                System.arraycopy(at.newest, 0, all, start, at.size - start);
            }
            return all;
        }
    }

    private final Writers writers;
    private final AtomicReference<@Nullable Lines> waiting = new AtomicReference<>();

    Backlog(Writers writers) {
        this.writers = writers;
    }

    /** False if there is no room. */
    boolean add(byte[] line, int length) {
        while (true) {
            Lines earlier = waiting.get();
            int before = earlier == null ? 0 : earlier.size();
            int after = before + length;
            int borrowed = lent(after) - lent(before);
            if (after > MOST_BYTES || (borrowed > 0 && !writers.reserve(borrowed))) {
                return false;
            }
            if (waiting.compareAndSet(
                    earlier, new Lines(line, earlier, earlier == null ? 1 : earlier.count() + 1, after))) {
                return true;
            }
            writers.release(borrowed);
        }
    }

    boolean isEmpty() {
        return waiting.get() == null;
    }

    /** Null if none wait. They count against the shared memory until they are given to {@link #release}. */
    @Nullable
    Lines take() {
        return waiting.getAndSet(null);
    }

    void release(Lines written) {
        writers.release(lent(written.size()));
    }

    private static int lent(int size) {
        return size / UNIT_BYTES * UNIT_BYTES;
    }
}
