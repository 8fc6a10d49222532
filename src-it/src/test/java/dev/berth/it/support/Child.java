package dev.berth.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A process that a test started, with its output captured. Closing it ends it. */
public final class Child implements AutoCloseable {
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(40);

    private final Process process;
    private final Path out;
    private final Path err;

    private Child(Process process, Path out, Path err) {
        this.process = process;
        this.out = out;
        this.err = err;
    }

    public static Child start(ProcessBuilder command) throws IOException {
        Path out = Files.createTempFile("berth-out-", ".txt");
        Path err = Files.createTempFile("berth-err-", ".txt");
        Process process =
                command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        process.getOutputStream().close();
        return new Child(process, out, err);
    }

    public Process process() {
        return process;
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** Waits until either stream holds the text. */
    public Child awaitOutput(String text) {
        return await("the output '" + text + "'", () -> (out() + err()).contains(text));
    }

    /** Waits for a condition, and fails at once if the process ends without it. */
    public Child await(String what, Eventually.Check check) {
        Eventually.holds(what, () -> !process.isAlive() || check.holds());
        Eventually.holds(what, () -> {
            boolean holds = check.holds();
            assertTrue(holds || process.isAlive(), () -> "ended while waiting for " + what + ":\n" + out() + err());
            return holds;
        });
        return this;
    }

    /** Sends a signal by name, such as "HUP". */
    public void signal(String name) throws IOException {
        Programs.run("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(process.pid()))
                .expect(0);
    }

    public Finished awaitExit() {
        assertTrue(endsWithin(Eventually.PATIENCE), () -> "still running:\n" + out() + err());
        return new Finished(process.exitValue(), out(), err());
    }

    /** Sends SIGTERM and waits for the end. */
    public Finished terminate() {
        process.destroy();
        return awaitExit();
    }

    /** Sends SIGKILL and waits for the end. */
    public void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        endsWithin(TIME_TO_STOP);
    }

    @Override
    public void close() throws IOException {
        process.destroy();
        if (!endsWithin(TIME_TO_STOP)) {
            kill();
        }
        Files.deleteIfExists(out);
        Files.deleteIfExists(err);
    }

    private boolean endsWithin(Duration limit) {
        try {
            return process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
