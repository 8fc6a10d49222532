package dev.berth.server.ground.thread;

import java.nio.ByteBuffer;
import java.nio.channels.WritePendingException;
import java.util.concurrent.Executor;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Holds writes back while a selector works through the sockets that are ready, and then makes them one after another.
 * The peers are woken once for a burst and not once for each answer, the processor's caches serve one kind of work at
 * a time, and HTTP/2 gets several answers into one write.
 */
@SuppressWarnings("ThreadLocalSetNull") // These threads need the entry again at once.
public final class Rounds {
    private static final ThreadLocal<@Nullable Executor> END_OF_ROUND = new ThreadLocal<>();

    private Rounds() {}

    /** Until {@link #leave}, this thread's writes go to the executor. */
    public static void enter(Executor endOfRound) {
        END_OF_ROUND.set(endOfRound);
    }

    public static void leave() {
        END_OF_ROUND.set(null);
    }

    /** False if the write has to be made now. If it is held, it is asked of the end point again at the round's end. */
    public static boolean hold(EndPoint endPoint, Callback callback, ByteBuffer[] buffers) {
        Executor endOfRound = END_OF_ROUND.get();
        if (endOfRound == null) {
            return false;
        }
        endOfRound.execute(() -> write(endPoint, callback, buffers));
        return true;
    }

    private static void write(EndPoint endPoint, Callback callback, ByteBuffer[] buffers) {
        try {
            endPoint.write(callback, buffers);
        } catch (WritePendingException overlapping) {
            callback.failed(overlapping);
        }
    }
}
