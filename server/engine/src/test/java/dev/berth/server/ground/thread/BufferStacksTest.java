package dev.berth.server.ground.thread;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.io.RetainableByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BufferStacksTest {
    private final BufferStacks pool = new BufferStacks(4, 4 * 4096);

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4096, 4097, 65_536, 65_537})
    void aBufferIsEmptyAndLargeEnough(int size) {
        for (boolean direct : new boolean[] {false, true}) {
            RetainableByteBuffer buffer = pool.acquire(size, direct);
            assertTrue(buffer.capacity() >= size);
            assertEquals(direct, buffer.isDirect());
            assertFalse(buffer.hasRemaining());
            buffer.release();
        }
    }

    @Test
    void itComesBackEmptyFromAnyThread() {
        RetainableByteBuffer.Mutable lent = pool.acquire(100, true);
        ByteBuffer bytes = lent.getByteBuffer();
        lent.put((byte) 1);
        CompletableFuture.runAsync(lent::release).join();

        assertSame(bytes, pool.acquire(200, true).getByteBuffer());
        assertFalse(bytes.hasRemaining());
    }

    @Test
    void itIsNotLentAgainWhileASliceOfItIsHeld() {
        RetainableByteBuffer lent = pool.acquire(100, false);
        ByteBuffer bytes = lent.getByteBuffer();
        RetainableByteBuffer slice = lent.slice(0);
        lent.release();
        assertNotSame(bytes, pool.acquire(100, false).getByteBuffer());

        slice.release();
        assertSame(bytes, pool.acquire(100, false).getByteBuffer());
    }

    @Test
    void noMoreIsKeptThanTheLimit() {
        RetainableByteBuffer first = pool.acquire(100, false);
        RetainableByteBuffer second = pool.acquire(100, false);
        first.release();
        second.release();

        assertSame(first.getByteBuffer(), pool.acquire(100, false).getByteBuffer());
        assertNotSame(second.getByteBuffer(), pool.acquire(100, false).getByteBuffer());
    }
}
