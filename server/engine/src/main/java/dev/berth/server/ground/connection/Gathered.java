package dev.berth.server.ground.connection;

import java.nio.ByteBuffer;

/**
 * The start of several buffers as one outside the heap, which is what both the kernel and BoringSSL work from. It is
 * the thread's own and so always in the processor's cache, where Conscrypt would keep one for each connection.
 */
final class Gathered {
    /** One TLS record. */
    static final int MOST_BYTES = 16 << 10;

    private static final ThreadLocal<ByteBuffer> OWN =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(MOST_BYTES));

    private Gathered() {}

    /** Leaves the buffers as they are. The copy holds until this thread asks for the next. */
    static ByteBuffer copyOf(ByteBuffer[] buffers) {
        ByteBuffer copy = OWN.get();
        int length = 0;
        copy.clear();
        for (ByteBuffer buffer : buffers) {
            int taken = Math.min(buffer.remaining(), MOST_BYTES - length);
            copy.put(length, buffer, buffer.position(), taken);
            length += taken;
        }
        return copy.limit(length);
    }

    /** Moves the buffers on by as much of their copy as has been sent. */
    static void skip(ByteBuffer[] buffers, int sent) {
        int left = sent;
        for (ByteBuffer buffer : buffers) {
            int taken = Math.min(buffer.remaining(), left);
            buffer.position(buffer.position() + taken);
            left -= taken;
        }
    }
}
