package dev.berth.server.ground.thread;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.RetainableByteBuffer;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/**
 * The server's buffers, of which the one last given back is the next given out, since the processor still has it
 * cached. Jetty's pool looks through all buffers of a size for a free one, and one of the {@link Rounds} holds dozens.
 */
public final class BufferStacks implements ByteBufferPool {
    private static final int STEP = 4 << 10;
    private static final int SIZES = 16;

    /** Several for each core, so that two threads that run at once seldom share one. */
    private final Shelf[] shelves;

    public BufferStacks() {
        this(
                4 * Runtime.getRuntime().availableProcessors(),
                Runtime.getRuntime().maxMemory() / 8);
    }

    BufferStacks(int shelves, long mostKeptBytes) {
        this.shelves = Stream.generate(() -> new Shelf(mostKeptBytes / shelves))
                .limit(shelves)
                .toArray(Shelf[]::new);
    }

    @Override
    public RetainableByteBuffer.Mutable acquire(int size, boolean direct) {
        if (size > STEP * SIZES) {
            return NON_POOLING.acquire(size, direct);
        }
        int capacity = Math.max(1, (size + STEP - 1) / STEP) * STEP;
        Shelf shelf = shelves[(int) (Thread.currentThread().getId() % shelves.length)];
        ByteBuffer kept = shelf.take(capacity, direct);
        return new Lent(kept != null ? kept : BufferUtil.allocate(capacity, direct), shelf);
    }

    @Override
    public void clear() {
        Stream.of(shelves).forEach(Shelf::clear);
    }

    /** It goes back to where it came from, whichever thread releases it, so that no shelf runs dry for good. */
    private final class Lent extends RetainableByteBuffer.Pooled {
        private final Shelf home;

        Lent(ByteBuffer buffer, Shelf home) {
            super(BufferStacks.this, buffer);
            this.home = home;
        }

        @Override
        public boolean release() {
            boolean released = super.release();
            if (released) {
                home.give(getByteBuffer());
            }
            return released;
        }
    }

    private static final class Shelf {
        private final List<Deque<ByteBuffer>> stacks = Stream.<Deque<ByteBuffer>>generate(() -> new ArrayDeque<>(0))
                .limit(2 * SIZES)
                .toList();
        private final long mostBytes;
        private long bytes;

        Shelf(long mostBytes) {
            this.mostBytes = mostBytes;
        }

        synchronized @Nullable ByteBuffer take(int capacity, boolean direct) {
            ByteBuffer buffer = stack(capacity, direct).pollLast();
            bytes -= buffer == null ? 0 : capacity;
            return buffer;
        }

        synchronized void give(ByteBuffer buffer) {
            if (bytes + buffer.capacity() <= mostBytes) {
                BufferUtil.reset(buffer);
                stack(buffer.capacity(), buffer.isDirect()).addLast(buffer);
                bytes += buffer.capacity();
            }
        }

        synchronized void clear() {
            stacks.forEach(Deque::clear);
            bytes = 0;
        }

        private Deque<ByteBuffer> stack(int capacity, boolean direct) {
            return stacks.get((direct ? SIZES : 0) + capacity / STEP - 1);
        }
    }
}
