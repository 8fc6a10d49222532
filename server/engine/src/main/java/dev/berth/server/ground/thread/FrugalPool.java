package dev.berth.server.ground.thread;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * Jetty's pool, but it calls on its threads one at a time, where Jetty would wake one for each job. A burst of short jobs
 * is thus done by the thread that is already running, and not by dozens that only want their turn on a core.
 *
 * <p>No job waits behind one that blocks: as long as any is queued, one more thread has been called for.
 */
public final class FrugalPool extends QueuedThreadPool {
    private final Queue<Runnable> jobs = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean called = new AtomicBoolean();
    private final AtomicInteger working = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private final Runnable work = this::work;

    public FrugalPool(String name, int mostThreads, int leastThreads) {
        super(mostThreads, leastThreads);
        setName(name);
    }

    @Override
    public void execute(Runnable job) {
        enqueue(job);
        if (!callThread() && withdraw(job)) {
            throw new RejectedExecutionException(getName() + " has stopped");
        }
    }

    /** Takes a job only if it would get a thread even if all that came before it hung. */
    public boolean executeIfThreadIsLeft(Runnable job) {
        if (unfinished.get() >= getMaxThreads()) {
            return false;
        }
        enqueue(job);
        // Others may have got in ahead of it meanwhile.
        return (unfinished.get() <= getMaxThreads() && callThread()) || !withdraw(job);
    }

    public boolean hasQueuedJobs() {
        return !jobs.isEmpty();
    }

    @Override
    public Thread newThread(Runnable runner) {
        Thread thread = Threads.detached(getName(), runner);
        thread.setName(getName() + "-" + thread.getId());
        thread.setDaemon(isDaemon());
        return thread;
    }

    private void enqueue(Runnable job) {
        unfinished.incrementAndGet();
        jobs.add(job);
    }

    /** False if a thread has taken it. */
    private boolean withdraw(Runnable job) {
        boolean withdrawn = jobs.remove(job);
        if (withdrawn) {
            unfinished.decrementAndGet();
        }
        return withdrawn;
    }

    /** False if the pool has stopped. */
    private boolean callThread() {
        try {
            if (!called.get() && called.compareAndSet(false, true)) {
                super.execute(work);
            }
            return isRunning();
        } catch (RejectedExecutionException stopped) {
            called.set(false);
            return false;
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    private void work() {
        if (working.getAndIncrement() > 0) {
            // Being woken may have taken the core from a thread that was getting through the jobs, and each that joins
            // in would call on another. With a core to itself, or beside threads that wait, this returns at once.
            Thread.yield();
        }
        try {
            runJobs();
        } finally {
            working.decrementAndGet();
        }
    }

    private void runJobs() {
        called.set(false);
        for (Runnable job = jobs.poll(); job != null; job = jobs.poll()) {
            if (!jobs.isEmpty()) {
                callThread();
            }
            try {
                job.run();
            } finally {
                unfinished.decrementAndGet();
            }
            // An interrupt that one job left behind is not meant for the next.
            var unused = Thread.interrupted();
        }
    }
}
