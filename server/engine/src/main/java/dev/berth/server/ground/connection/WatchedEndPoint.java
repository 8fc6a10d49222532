package dev.berth.server.ground.connection;

import dev.berth.server.ground.thread.Rounds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A socket that stays in the selector's set while another thread works on its request. Jetty would take it out and put
 * it back, which costs each such request two system calls and a wake-up. It leaves only if input comes that nobody wants.
 */
public final class WatchedEndPoint extends SocketChannelEndPoint {
    private final ManagedSelector selector;
    private volatile boolean watched;

    public WatchedEndPoint(SocketChannel channel, ManagedSelector selector, SelectionKey key, Scheduler scheduler) {
        super(channel, selector, key, scheduler);
        this.selector = selector;
    }

    @Override
    public @Nullable Runnable onSelected() {
        // A reader that arrives before this line is found by the task, and one after it asks for itself.
        watched = false;
        Runnable task = super.onSelected();
        if (task == null) {
            return null;
        }
        InvocationType type = Invocable.getInvocationType(task);
        if (type == InvocationType.BLOCKING) {
            return task;
        }
        // Only a task that the selector runs itself is sure to have read by the next select.
        if (isFillInterested()) {
            super.needsFillInterest();
            watched = true;
        }
        return Invocable.from(InvocationType.NON_BLOCKING, () -> {
            Rounds.enter(selector);
            try {
                if (type == InvocationType.EITHER) {
                    // HTTP/2's. Told not to block, it leaves what would to the pool, and can join the round.
                    Invocable.invokeNonBlocking(task);
                } else {
                    task.run();
                }
            } finally {
                Rounds.leave();
            }
        });
    }

    @Override
    public void write(Callback callback, ByteBuffer... buffers) {
        if (!Rounds.hold(this, callback, buffers)) {
            super.write(callback, buffers);
        }
    }

    /** One buffer, as TLS always gives, or a few small ones need none of the work of a gathering write. */
    @Override
    public boolean flush(ByteBuffer... buffers) throws IOException {
        if (buffers.length == 1) {
            send(buffers[0]);
            return !buffers[0].hasRemaining();
        }
        long length = BufferUtil.remaining(buffers);
        if (length > Gathered.MOST_BYTES) {
            return super.flush(buffers);
        }
        int sent = send(Gathered.copyOf(buffers));
        Gathered.skip(buffers, sent);
        return sent == length;
    }

    private int send(ByteBuffer buffer) throws EofException {
        try {
            int sent = getChannel().write(buffer);
            if (sent > 0) {
                notIdle();
            }
            return sent;
        } catch (IOException broken) {
            throw new EofException(broken);
        }
    }

    /** The selector of a client's connection, with or without TLS. */
    public static ManagedSelector selectorOf(EndPoint endPoint) {
        return ((WatchedEndPoint) Sockets.beneath(endPoint)).selector;
    }

    @Override
    protected void needsFillInterest() {
        if (!watched) {
            super.needsFillInterest();
        }
    }
}
