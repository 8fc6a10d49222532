package dev.berth.server.proxy.client;

import java.net.SocketAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.function.Consumer;
import org.eclipse.jetty.util.NanoTime;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Waits while a Unix socket's backlog is full, as httpd does. Where TCP would keep trying by itself, the system
 * refuses such a connection at once.
 */
record Backlog(Scheduler scheduler, long firstTryNanos, Duration patience) {
    private static final long LEAST_PAUSE_MILLIS = 2;
    private static final long MOST_PAUSE_MILLIS = 100;

    void retryOrFail(SocketAddress address, Throwable failure, Runnable retry, Consumer<Throwable> fail) {
        long waited = NanoTime.millisSince(firstTryNanos);
        if (!isFull(address, failure) || !scheduler.isRunning()) {
            fail.accept(failure);
        } else if (waited < patience.toMillis()) {
            scheduler.schedule(retry, Duration.ofMillis(Math.min(MOST_PAUSE_MILLIS, LEAST_PAUSE_MILLIS + waited / 4)));
        } else {
            fail.accept(new SocketTimeoutException("its backlog stayed full"));
        }
    }

    /** By elimination, since the message is in the machine's language: a refusal and a denial have subclasses. */
    private static boolean isFull(SocketAddress address, Throwable failure) {
        return address instanceof UnixDomainSocketAddress unix
                && failure.getClass() == SocketException.class
                && Files.exists(unix.getPath());
    }
}
