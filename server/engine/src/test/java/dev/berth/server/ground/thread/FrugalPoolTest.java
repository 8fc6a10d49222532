package dev.berth.server.ground.thread;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FrugalPoolTest {
    private static final int THREADS = 20;

    private final FrugalPool pool = new FrugalPool("test", THREADS, 0);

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
            pool.execute(() -> {
                together.arriveAndAwaitAdvance();
                done.countDown();
            });
        }
        assertTrue(done.await(1, TimeUnit.MINUTES));
    }

    @Test
    void aJobThatThrowsLosesNoOther() throws Exception {
        pool.setMaxThreads(1);
        CountDownLatch done = new CountDownLatch(1);
        pool.execute(() -> {
            pool.execute(() -> {
                throw new IllegalStateException("as the test intends");
            });
            pool.execute(done::countDown);
        });
        assertTrue(done.await(1, TimeUnit.MINUTES));
    }

    @Test
    void anInterruptDoesNotReachTheNextJob() throws Exception {
        pool.setMaxThreads(1);
        CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
        pool.execute(() -> {
            pool.execute(() -> interrupted.complete(Thread.currentThread().isInterrupted()));
            Thread.currentThread().interrupt();
        });
        assertFalse(interrupted.get(1, TimeUnit.MINUTES));
    }

    @Test
    void theLastThreadIsLeftUntilAJobHasBeenTakenForIt() throws Exception {
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        CountDownLatch begun = new CountDownLatch(1);
        for (int i = 1; i < THREADS; i++) {
            pool.execute(released::join);
        }
        try {
            assertTrue(pool.executeIfThreadIsLeft(() -> {
                begun.countDown();
                released.join();
            }));
            assertFalse(pool.executeIfThreadIsLeft(() -> {}));
            assertTrue(begun.await(1, TimeUnit.MINUTES));
        } finally {
            released.complete(true);
        }
    }

    @Test
    void aStoppedPoolRefusesEveryJob() throws Exception {
        pool.stop();
        for (int i = 0; i < 2; i++) {
            assertThrows(RejectedExecutionException.class, () -> pool.execute(() -> {}));
            assertFalse(pool.executeIfThreadIsLeft(() -> {}));
        }
    }
}
