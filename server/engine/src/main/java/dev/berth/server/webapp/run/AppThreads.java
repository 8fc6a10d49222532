package dev.berth.server.webapp.run;

import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.thread.FrugalPool;
import dev.berth.server.webapp.find.AppName;
import dev.berth.server.webapp.request.LastWord;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * The threads of one version of an app. As no other app shares them, an app that hangs every request harms only itself;
 * and as they end with the version, so does whatever it left in their thread-locals.
 */
final class AppThreads implements LastWord.Bursts {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    private static final int STOP_MILLIS = 2_000;

    private final AppName app;
    private final FrugalPool pool;

    private final AtomicInteger admitted = new AtomicInteger();

    AppThreads(AppName app, int threads) {
        this.app = app;
        pool = new FrugalPool("app " + app, threads, 0);
        pool.setReservedThreads(0);
        pool.setDaemon(true);
        pool.setStopTimeout(STOP_MILLIS);
        pool.setMaxEvictCount(threads);
    }

    QueuedThreadPool pool() {
        return pool;
    }

    int waiting() {
        return Math.max(0, admitted.get() - pool.getMaxThreads());
    }

    /** Has a thread serve a request, or else answers 503. Never waits. */
    void serve(Exchange exchange, Target.App target, BiConsumer<Exchange, Target.App> servlet) {
        int ahead = admitted.getAndIncrement() - pool.getMaxThreads();
        if (ahead >= WaitingRequest.MOST) {
            admitted.decrementAndGet();
            WaitingRequest.refuse(exchange, target, "all threads of " + app + " are busy, and its queue is full");
        } else if (ahead >= 0) {
            WaitingRequest queued = new WaitingRequest(exchange, target, LONGEST_WAIT, "a thread of " + app);
            run(() -> queued.take(servlet), () -> queued.take(this::refuseStopped));
        } else {
            run(() -> servlet.accept(exchange, target), () -> refuseStopped(exchange, target));
        }
    }

    /** Behind the jobs that are queued, provided that a thread would be left for it even if all of them hung. */
    @Override
    public boolean postpone(Runnable write) {
        if (!pool.hasQueuedJobs()) {
            return false;
        }
        // It may have to wait for the sessions' database, and then holds a thread as a request does.
        admitted.incrementAndGet();
        boolean postponed = pool.executeIfThreadIsLeft(leavingAfter(withCallersLoader(write)));
        if (!postponed) {
            admitted.decrementAndGet();
        }
        return postponed;
    }

    /** A write saves the session first, which may call the app's listeners. */
    private static Runnable withCallersLoader(Runnable write) {
        ClassLoader callers = Thread.currentThread().getContextClassLoader();
        return () -> {
            Thread thread = Thread.currentThread();
            ClassLoader own = thread.getContextClassLoader();
            thread.setContextClassLoader(callers);
            try {
                write.run();
            } finally {
                thread.setContextClassLoader(own);
            }
        };
    }

    private void run(Runnable work, Runnable otherwise) {
        try {
            pool.execute(leavingAfter(work));
        } catch (RejectedExecutionException stopped) {
            admitted.decrementAndGet();
            otherwise.run();
        }
    }

    private Runnable leavingAfter(Runnable admittedWork) {
        return () -> {
            try {
                admittedWork.run();
            } finally {
                admitted.decrementAndGet();
            }
        };
    }

    private void refuseStopped(Exchange exchange, Target.App target) {
        WaitingRequest.refuse(exchange, target, app + " has stopped");
    }
}
