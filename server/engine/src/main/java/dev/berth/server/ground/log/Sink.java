package dev.berth.server.ground.log;

import dev.berth.config.logs.Destination;
import dev.berth.config.text.Octets;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** One log: the lines that wait for it, and the way out. Adding a line never waits; past a bound, lines are dropped and counted. */
public final class Sink {

    private final Destination destination;
    private final Outlet outlet;
    private final Writers writers;
    private final Consumer<String> complaints;

    /** Held while the outlet is used, and never by a thread that adds a line. */
    private final Object writing = new Object();

    private boolean shut;

    private final Backlog backlog;
    private final AtomicLong lost = new AtomicLong();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile boolean closed;

    public Sink(Destination destination, Outlet outlet, Writers writers, Consumer<String> complaints) {
        this.destination = destination;
        this.outlet = outlet;
        this.writers = writers;
        this.complaints = complaints;
        this.backlog = new Backlog(writers);
    }

    public void add(CharSequence line) {
        byte[] bytes = Octets.toBytes(line.toString());
        add(bytes, bytes.length);
    }

    /** Takes the array over. */
    public void add(byte[] line, int length) {
        if (closed) {
            return;
        }
        if (backlog.add(line, length)) {
            schedule();
        } else {
            lose(1, "it does not take lines as fast as they come");
        }
    }

    private void schedule() {
        if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
            writers.soon(outlet, this::drain);
        }
    }

    private void drain() {
        flush();
        scheduled.set(false);
        if (!backlog.isEmpty()) {
            schedule();
        }
    }

    private void flush() {
        synchronized (writing) {
            Backlog.Lines batch = backlog.take();
            if (batch == null) {
                return;
            }
            try {
                // A line that was being added as the log closed must not open it again.
                if (!shut) {
                    outlet.write(batch.inOrder(), batch.size());
                    recover();
                }
            } catch (IOException failed) {
                lose(batch.count(), reason(failed));
            } finally {
                backlog.release(batch);
            }
        }
    }

    private void lose(int count, String reason) {
        if (lost.getAndAdd(count) == 0) {
            complaints.accept("cannot write the log " + destination + ": " + reason
                    + "; its lines are dropped until it works again");
        }
    }

    private void recover() {
        long count = lost.getAndSet(0);
        if (count > 0) {
            complaints.accept("the log " + destination + " is being written again; lines lost: " + count);
        }
    }

    /** Opens a file anew, as logrotate expects of a reload. A program that runs is left alone. */
    public void reopen() {
        if (!outlet.mayStall()) {
            open();
        }
    }

    public void open() {
        synchronized (writing) {
            try {
                outlet.open();
            } catch (IOException failed) {
                complaints.accept("cannot open the log " + destination + ": " + reason(failed));
            }
        }
    }

    /** Writes what is waiting, then closes. */
    public CompletableFuture<Void> close() {
        closed = true;
        return CompletableFuture.runAsync(
                () -> {
                    synchronized (writing) {
                        flush();
                        shut = true;
                        try {
                            outlet.close();
                        } catch (IOException failed) {
                            complaints.accept("cannot close the log " + destination + ": " + reason(failed));
                        }
                    }
                },
                writers.executorFor(outlet));
    }

    public void abandon() {
        outlet.abandon();
    }

    private static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "its folder does not exist";
        } else if (failure instanceof AccessDeniedException) {
            return "permission is denied";
        }
        return failure instanceof FileSystemException about && about.getReason() != null
                ? about.getReason()
                : String.valueOf(failure.getMessage());
    }
}
