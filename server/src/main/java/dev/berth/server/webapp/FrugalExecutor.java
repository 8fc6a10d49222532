package dev.berth.server.webapp;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * Runs jobs on a pool, but calls on its threads one at a time, where the pool would wake one for each job. A burst of
 * short jobs is thus done by the thread that is already running, and neither the kernel nor the JIT compiler has to
 * contend with dozens that only want their turn.
 *
 * <p>No job waits behind one that blocks: as long as any is queued, one more thread has been called for.
 */
final class FrugalExecutor implements Executor {
    private final QueuedThreadPool pool;
    private final Queue<Runnable> jobs = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean called = new AtomicBoolean();
    private final Runnable work = this::work;

    FrugalExecutor(QueuedThreadPool pool) {
        this.pool = pool;
    }

    @Override
    public void execute(Runnable job) {
        jobs.add(job);
        if (!callThread() && jobs.remove(job)) {
            throw new RejectedExecutionException(pool.getName() + " has stopped");
        }
    }

    /** False if the pool has stopped. */
    private boolean callThread() {
        try {
            if (!called.get() && called.compareAndSet(false, true)) {
                pool.execute(work);
            }
            return pool.isRunning();
        } catch (RejectedExecutionException stopped) {
            called.set(false);
            return false;
        }
    }

    private void work() {
        called.set(false);
        for (Runnable job = jobs.poll(); job != null; job = jobs.poll()) {
            boolean relieved = jobs.isEmpty() || callThread();
            job.run();
            // An interrupt that one job left behind is not meant for the next.
            var unused = Thread.interrupted();
            // When the pool is full, its other work, such as an async dispatch, must get its turn.
            if (relieved && pool.getQueueSize() > 0) {
                return;
            }
        }
    }
}
