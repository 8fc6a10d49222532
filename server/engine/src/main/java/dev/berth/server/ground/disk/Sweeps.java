package dev.berth.server.ground.disk;

import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Asks the file system again for all paths that are in use, shortly before their facts expire: a stat costs a tenth of
 * what a request pays for finding none.
 */
final class Sweeps {
    private static final long SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(850);
    private static final int MOST_IDLE_SWEEPS = 8;

    /** As many as a sweep can renew in time. */
    private static final int MOST_SWEPT = 30_000;

    private final Executor background;
    private final Queue<KnownPath> inUse = new ConcurrentLinkedQueue<>();
    private final AtomicInteger inUseCount = new AtomicInteger();
    private final AtomicBoolean sweeping = new AtomicBoolean();
    private volatile long sweptNanos = System.nanoTime();

    Sweeps(Executor background) {
        this.background = background;
    }

    /** Takes a path that has been asked for again. */
    void noteUse(KnownPath known, long nowNanos) {
        if (known.idleSweeps != 0) {
            known.idleSweeps = 0;
        }
        if (!known.isSwept() && inUseCount.get() < MOST_SWEPT && known.setSwept(true)) {
            inUseCount.incrementAndGet();
            inUse.add(known);
        }
        if (nowNanos - sweptNanos >= SWEEP_NANOS) {
            start(nowNanos);
        }
    }

    /** Requests start the sweeps, so an idle server makes none. If one hangs, the facts simply expire. */
    private void start(long nowNanos) {
        if (!sweeping.get() && sweeping.compareAndSet(false, true)) {
            sweptNanos = nowNanos;
            try {
                background.execute(this::sweep);
            } catch (RejectedExecutionException stopping) {
                sweeping.set(false);
            }
        }
    }

    private void sweep() {
        try {
            for (Iterator<KnownPath> all = inUse.iterator(); all.hasNext(); ) {
                KnownPath known = all.next();
                if (++known.idleSweeps <= MOST_IDLE_SWEEPS) {
                    known.renew();
                } else {
                    all.remove();
                    inUseCount.decrementAndGet();
                    known.setSwept(false);
                }
            }
        } finally {
            sweeping.set(false);
        }
    }
}
