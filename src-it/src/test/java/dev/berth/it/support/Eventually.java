package dev.berth.it.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Waits for something that another thread or process brings about. */
public final class Eventually {
    /** Long enough for a heavily loaded machine; a passing test never waits this long. */
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    @FunctionalInterface
    public interface Check {
        boolean holds() throws IOException;
    }

    private Eventually() {}

    public static void holds(String what, Check check) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            while (!check.holds()) {
                assertTrue(System.nanoTime() - deadline < 0, "timed out waiting for " + what);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
