package dev.berth.server.webapp.run;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.server.webapp.find.AppName;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AppThreadsTest {
    private static final int THREADS = 200;

    private final AppThreads threads = new AppThreads(new AppName("a.test", "/app"), THREADS);
    private final CompletableFuture<Boolean> testOver = new CompletableFuture<>();

    @BeforeEach
    void start() throws Exception {
        threads.pool().start();
    }

    @AfterEach
    void stop() throws Exception {
        testOver.complete(true);
        threads.pool().stop();
    }

    /** Such as those of AsyncContext.start, which no request is counted for. */
    @Test
    void aWriteDoesNotWaitBehindTasksThatCouldTakeEveryThread() {
        for (int i = 0; i < THREADS; i++) {
            threads.pool().execute(testOver::join);
        }
        assertFalse(threads.postpone(() -> {}));
    }

    @Test
    void aPostponedWriteKeepsTheAppsClassLoader() throws Exception {
        ClassLoader app = new ClassLoader() {};
        CompletableFuture<ClassLoader> seen = new CompletableFuture<>();
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        thread.setContextClassLoader(app);
        try {
            assertTrue(
                    postponeWhenBusy(() -> seen.complete(Thread.currentThread().getContextClassLoader())));
        } finally {
            thread.setContextClassLoader(own);
        }
        assertSame(app, seen.get(1, TimeUnit.MINUTES));
    }

    private boolean postponeWhenBusy(Runnable write) {
        for (int i = 0; i < 100_000; i++) {
            threads.pool().execute(() -> {});
            if (threads.postpone(write)) {
                return true;
            }
        }
        return false;
    }
}
