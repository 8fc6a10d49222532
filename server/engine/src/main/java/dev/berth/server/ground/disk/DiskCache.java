package dev.berth.server.ground.disk;

import dev.berth.config.text.Octets;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** What the file system said within the last second, in bounded memory. Requests see it through a {@link View}. */
public final class DiskCache {

    private static final long LIFETIME_NANOS = TimeUnit.MILLISECONDS.toNanos(950);

    private static final int LARGEST_PARSED = 256 << 20;

    private static final long BUDGET_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 8, 512 << 20);

    private final KnownPaths paths = new KnownPaths(BUDGET_BYTES);
    private final Sweeps sweeps;
    private final long lifetimeNanos;
    private volatile long forgottenNanos = System.nanoTime() - LIFETIME_NANOS;

    /** When not enabled, every question goes to the file system; a file is still parsed once for each change. */
    public DiskCache(boolean enabled, Executor background) {
        this.sweeps = new Sweeps(background);
        this.lifetimeNanos = enabled ? LIFETIME_NANOS : 0;
    }

    /** For after Berth itself has changed files. All paths count, since links give a file any number of them. */
    public synchronized void forget() {
        // Under the lock it only ever moves forward; an earlier moment would bring forgotten facts back.
        forgottenNanos = System.nanoTime();
    }

    /** A view that waits for the file system when it has to. */
    public View waiting() {
        return new View(true);
    }

    /** A view that throws {@link WouldBlock} in place of waiting. */
    public View immediate() {
        return new View(false);
    }

    /** One request's way to the disk. */
    public final class View implements Disk {
        private final long madeNanos = System.nanoTime();
        private boolean waits;
        private long expiry = madeNanos + lifetimeNanos;

        private View(boolean waits) {
            this.waits = waits;
        }

        /** For what comes after deciding, which cannot be unwound and begun again. */
        public void allowWaiting() {
            waits = true;
        }

        @Override
        public void mayBlock() {
            if (!waits) {
                throw new WouldBlock();
            }
        }

        @Override
        public FileInfo stat(String path) {
            return recent(path).info();
        }

        @Override
        public <T> T parsed(String path, Parser<T> parser) throws IOException {
            return parsed(recent(path), parser);
        }

        @Override
        public <T> T parsedNow(String path, Parser<T> parser) throws IOException {
            return parsed(fresh(path), parser);
        }

        @Override
        public List<String> list(String folder) throws IOException {
            mayBlock();
            return FileFacts.list(folder);
        }

        @Override
        public long expiry() {
            return expiry;
        }

        @Override
        public void relyUntil(long moment) {
            if (moment - expiry < 0) {
                expiry = moment;
            }
        }

        @Override
        public boolean hasPassed(long moment) {
            return hasPassed(moment, now());
        }

        private boolean hasPassed(long moment, long now) {
            return lifetimeNanos == 0 || now - moment >= 0 || moment - lifetimeNanos - forgottenNanos <= 0;
        }

        /** No time to speak of passes for a view that never waits. */
        private long now() {
            return waits ? System.nanoTime() : madeNanos;
        }

        private KnownPath recent(String path) {
            KnownPath known = lifetimeNanos == 0 ? null : paths.find(path);
            if (known != null) {
                long now = now();
                sweeps.noteUse(known, now);
                long end = known.takenNanos() + lifetimeNanos;
                if (!hasPassed(end, now)) {
                    relyUntil(end);
                    return known;
                }
            }
            return fresh(path);
        }

        private KnownPath fresh(String path) {
            mayBlock();
            return paths.renewed(path);
        }

        @SuppressWarnings("unchecked") // A value is only ever stored under the parser that made it.
        private <T> T parsed(KnownPath known, Parser<T> parser) throws IOException {
            Object kept = known.valueOf(parser);
            if (kept != null) {
                return (T) kept;
            }
            mayBlock();
            long taken = known.takenNanos();
            FileInfo info = known.info();
            boolean settled = KnownPath.hasSettled(info);
            T value = parser.parse(known.path, read(known.path, info));
            paths.keep(known, new KnownPath.Parsed(parser, value, info, taken, settled, null));
            return value;
        }

        private static byte[] read(String path, FileInfo info) throws IOException {
            // Opening a pipe would wait for ever.
            if (info.exists() && !info.isFile() && !path.equals("/dev/null")) {
                throw new FileSystemException(Octets.toText(path), null, "not a regular file");
            }
            if (info.size() > LARGEST_PARSED) {
                throw new FileSystemException(
                        Octets.toText(path), null, "larger than " + (LARGEST_PARSED >> 20) + " MB");
            }
            return Files.readAllBytes(Octets.toPath(path));
        }
    }
}
