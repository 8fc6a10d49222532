package dev.berth.server.ground.thread;

import java.nio.ByteBuffer;
import java.nio.channels.WritePendingException;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Holds writes back while a selector works through the sockets that are ready, and then makes them one after another.
 * The peers are woken once for a burst and not once for each answer, the processor's caches serve one kind of work at
 * a time, and HTTP/2 gets several answers into one write.
 */
@SuppressWarnings("ThreadLocalSetNull") // These threads need the entry again at once.
public final class Rounds {
    private static final ThreadLocal<@Nullable ManagedSelector> SELECTOR = new ThreadLocal<>();

    private Rounds() {}

    /** Until {@link #leave}, this thread's writes wait for the end of the selector's round. */
    public static void enter(ManagedSelector selector) {
        SELECTOR.set(selector);
    }

    public static void leave() {
        SELECTOR.set(null);
    }

    /** False if the write has to be made now. If it is held, it is asked of the end point again at the round's end. */
    public static boolean hold(EndPoint endPoint, Callback callback, ByteBuffer[] buffers) {
        ManagedSelector selector = SELECTOR.get();
        if (selector == null) {
            return false;
        }
        // A selector runs its updates when it has been through the sockets that were ready.
        selector.submit(unused -> write(endPoint, callback, buffers));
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
