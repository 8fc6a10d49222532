package dev.berth.server.proxy.client;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.util.IO;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A socket that is connecting, watched by the selector that will serve it. Jetty's own would be handed to the selector's
 * owner, and a listener would take it for a client.
 */
final class PendingSocket implements ManagedSelector.SelectorUpdate, ManagedSelector.Selectable, Closeable {
    private final SocketChannel channel;
    private final Consumer<SelectionKey> connected;
    private final Consumer<Throwable> failed;
    private final AtomicBoolean settled = new AtomicBoolean();
    private volatile Scheduler.Task deadline = () -> false;
    private @Nullable SelectionKey key;

    private PendingSocket(SocketChannel channel, Consumer<SelectionKey> connected, Consumer<Throwable> failed) {
        this.channel = channel;
        this.connected = connected;
        this.failed = failed;
    }

    /** The selector hands over the key of the connected socket. If that throws, the connection has failed too. */
    static void connect(
            Line line,
            SocketAddress address,
            Duration patience,
            Consumer<SelectionKey> connected,
            Consumer<Throwable> failed) {
        SocketChannel channel = null;
        try {
            boolean tcp = address instanceof InetSocketAddress;
            channel = tcp ? SocketChannel.open() : SocketChannel.open(StandardProtocolFamily.UNIX);
            channel.configureBlocking(false);
            if (tcp) {
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            }
            if (line.outlet().from != null) {
                channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(line.outlet().from);
            }
            channel.connect(address);
        } catch (IOException | RuntimeException refused) {
            IO.close(channel);
            failed.accept(refused);
            return;
        }
        PendingSocket pending = new PendingSocket(channel, connected, failed);
        if (!patience.isZero()) {
            pending.deadline = line.server()
                    .getScheduler()
                    .schedule(() -> pending.fail(new SocketTimeoutException("Connect Timeout")), patience);
        }
        line.selector().submit(pending);
    }

    @Override
    public void update(Selector selector) {
        try {
            key = channel.register(selector, SelectionKey.OP_CONNECT, this);
        } catch (IOException | RuntimeException closed) {
            fail(closed);
            return;
        }
        // On the same machine it is connected by now.
        finish();
    }

    @Override
    public @Nullable Runnable onSelected() {
        finish();
        return null;
    }

    @Override
    public void updateKey() {
        // Its one interest lasts until the end point takes the key over.
    }

    @Override
    public void replaceKey(SelectionKey fresh) {
        key = fresh;
    }

    @Override
    public void close() {
        fail(new ClosedChannelException());
    }

    private void finish() {
        try {
            if (!channel.finishConnect() || !settle()) {
                return;
            }
        } catch (IOException refused) {
            fail(refused);
            return;
        }
        try {
            connected.accept(Objects.requireNonNull(key).interestOps(0));
        } catch (RuntimeException unusable) {
            IO.close(channel);
            failed.accept(unusable);
        }
    }

    private void fail(Throwable cause) {
        if (settle()) {
            IO.close(channel);
            failed.accept(cause);
        }
    }

    private boolean settle() {
        deadline.cancel();
        return settled.compareAndSet(false, true);
    }
}
