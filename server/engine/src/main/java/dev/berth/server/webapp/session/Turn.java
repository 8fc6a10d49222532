package dev.berth.server.webapp.session;

import dev.berth.server.webapp.work.ByteLocks;
import java.io.IOException;
import java.nio.channels.FileLock;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;

/**
 * The right to use one file of a session log, which only one process has at a time. A process that is alone keeps it,
 * and so pays nothing for it. The file's own lock guards all but {@link #isKept}.
 */
final class Turn {
    private final ByteLocks locks;
    private final int position;
    private @Nullable FileLock lock;
    private volatile boolean kept;
    private boolean shared;
    private int uses;

    Turn(ByteLocks locks, int position, boolean shared) {
        this.locks = locks;
        this.position = position;
        this.shared = shared;
    }

    /** True if another process may have had a turn since this one's last. */
    boolean begin() throws IOException {
        boolean fresh = lock == null;
        if (fresh) {
            lock = locks.awaitOneOf(position, 1);
        }
        uses++;
        return fresh;
    }

    void end() {
        uses--;
        settle();
    }

    /** Ends a turn in which the file has not been read, so that the next does that. */
    void abandon() {
        uses--;
        release();
    }

    void setShared(boolean shared) {
        this.shared = shared;
        settle();
    }

    /** Whether what this process knows of the file is all there is. */
    boolean isKept() {
        return kept;
    }

    private void settle() {
        kept = !shared && lock != null;
        if (shared && uses == 0) {
            release();
        }
    }

    private void release() {
        IO.close(lock);
        lock = null;
    }
}
