package dev.berth.server.webapp;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FrugalExecutorTest {
    private static final int THREADS = 20;

    private final QueuedThreadPool pool = new QueuedThreadPool(THREADS, 0);
    private final Executor executor = new FrugalExecutor(pool);

    @BeforeEach
    void start() throws Exception {
        pool.setReservedThreads(0);
        pool.start();
    }

    @AfterEach
    void stop() throws Exception {
        pool.stop();
    }

    @Test
    void jobsThatWaitForEachOtherAllGetAThread() throws Exception {
        Phaser together = new Phaser(THREADS);
        CountDownLatch done = new CountDownLatch(100 * THREADS);
        for (long i = done.getCount(); i > 0; i--) {
            executor.execute(() -> {
                together.arriveAndAwaitAdvance();
                done.countDown();
            });
        }
        assertTrue(done.await(1, TimeUnit.MINUTES));
    }

    @Test
    void thePoolsOtherWorkGetsItsTurnWhileJobsKeepComing() throws Exception {
        CountDownLatch full = new CountDownLatch(1);
        CompletableFuture<Void> other = new CompletableFuture<>();
        Runnable endless = new Runnable() {
            @Override
            public void run() {
                if (pool.getBusyThreads() == THREADS) {
                    full.countDown();
                }
                if (!other.isDone()) {
                    executor.execute(this);
                }
                LockSupport.parkNanos(100_000);
            }
        };
        for (int i = 0; i < 5 * THREADS; i++) {
            executor.execute(endless);
        }
        try {
            assertTrue(full.await(1, TimeUnit.MINUTES));
            pool.execute(() -> other.complete(null));
            other.get(1, TimeUnit.MINUTES);
        } finally {
            other.complete(null);
        }
    }

    @Test
    void anInterruptDoesNotReachTheNextJob() throws Exception {
        pool.setMaxThreads(1);
        CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
        executor.execute(() -> {
            executor.execute(() -> interrupted.complete(Thread.currentThread().isInterrupted()));
            Thread.currentThread().interrupt();
        });
        assertFalse(interrupted.get(1, TimeUnit.MINUTES));
    }

    @Test
    void aStoppedPoolRefusesEveryJob() throws Exception {
        pool.stop();
        for (int i = 0; i < 2; i++) {
            assertThrows(RejectedExecutionException.class, () -> executor.execute(() -> {}));
        }
    }
}
