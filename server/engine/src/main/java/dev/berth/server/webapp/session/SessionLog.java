package dev.berth.server.webapp.session;

import dev.berth.server.ground.thread.Threads;
import dev.berth.server.webapp.work.ByteLocks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jetty.session.SessionData;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One app's sessions on disk, shared by its running versions. The first digit of an id picks one of sixteen files, each
 * with its own lock, so requests seldom meet, and a session's records are in order by lying in one file.
 */
final class SessionLog {
    private static final int FILES = 16;

    /** Waste in a file that starts a compaction at once. Less is left to {@link #tidy}. */
    private static final long MOST_WASTE = 4 << 20;

    private static final int PROBE_BYTES = 1 << 16;

    /** Stands in a folder whose sessions have moved, for as long as another process keeps it from being deleted. */
    private static final String MOVED = "moved";

    private final Path folder;
    private final Logger log;
    private final ByteLocks locks;
    private final Set<Path> takenIn = ConcurrentHashMap.newKeySet();
    private final List<LogFile> files = new ArrayList<>();
    private final AtomicBoolean compacting = new AtomicBoolean();
    private volatile boolean shared;
    private volatile boolean cannotCompact;
    private volatile @Nullable String problem;

    /** @param shared whether another process may use it too */
    SessionLog(Path folder, boolean shared, Logger log) throws IOException {
        this.locks = new ByteLocks(Files.createDirectories(folder).resolve("lock"));
        this.shared = shared;
        this.folder = folder;
        this.log = log;
        try {
            for (int digit = 0; digit < FILES; digit++) {
                files.add(new LogFile(folder.resolve("%X.log".formatted(digit)), new Turn(locks, digit, shared), log));
            }
            // Only now, since a tail may need the room that another file's compaction had taken.
            for (LogFile file : files) {
                file.inTurn(() -> true);
            }
            takeInSessionFiles();
            Files.deleteIfExists(folder.resolve(MOVED));
        } catch (IOException failed) {
            close();
            throw failed;
        }
    }

    /** The first release kept a file for each session, named by its id. None goes before all are safe in the log. */
    private void takeInSessionFiles() throws IOException {
        List<Path> found;
        try (Stream<Path> all = Files.list(folder)) {
            found = all.filter(file -> SessionIds.isWellFormed(nameOf(file).replace(".part", "")))
                    .toList();
        }
        for (Path file : found) {
            if (SessionIds.isWellFormed(nameOf(file))) {
                takeIn(nameOf(file), Files.readAllBytes(file));
            }
        }
        sync();
        for (Path file : found) {
            Files.delete(file);
        }
    }

    /** Moves the sessions of a folder that no app uses any more into this log. */
    void takeIn(Path otherFolder) throws IOException {
        // A second copy would undo all that has happened since the first, sign-outs included.
        if (!takenIn.contains(otherFolder) && !Files.exists(otherFolder.resolve(MOVED))) {
            copyFrom(otherFolder);
            Files.write(otherFolder.resolve(MOVED), new byte[0]);
        }
        takenIn.add(otherFolder);
        deleteTakenIn();
    }

    private void copyFrom(Path otherFolder) throws IOException {
        SessionLog other = new SessionLog(otherFolder, shared, log);
        try {
            for (LogFile file : other.files) {
                for (String id : file.ids()) {
                    takeIn(id, file.read(id));
                }
            }
            sync();
        } finally {
            other.close();
        }
    }

    private void deleteTakenIn() {
        if (!shared) {
            takenIn.forEach(IO::delete);
            takenIn.clear();
        }
    }

    boolean isShared() {
        return shared;
    }

    /** @param writeOut puts what is only in memory into the log, before another process is let in */
    void share(Runnable writeOut) {
        shared = true;
        writeOut.run();
        files.forEach(file -> file.setShared(true));
    }

    void stopSharing() {
        files.forEach(file -> file.setShared(false));
        shared = false;
        deleteTakenIn();
        // The process that was to take over has failed, and the next must copy these sessions anew.
        IO.delete(folder.resolve(MOVED));
    }

    /** Replaces a session that has not ended by what a function makes of it, unless that is null. */
    void amend(String id, Function<SavedSession, @Nullable SavedSession> change) throws IOException {
        try {
            fileOf(id).inTurn(() -> {
                SavedSession latest = read(id);
                SavedSession changed = latest == null ? null : change.apply(latest);
                if (changed != null) {
                    write(changed.data(), changed.attributes());
                }
                return true;
            });
        } catch (IOException failed) {
            throw noted(failed);
        }
    }

    private void takeIn(String id, byte @Nullable [] session) throws IOException {
        if (session != null && SavedSession.isWhole(session)) {
            fileOf(id).append(id, LogRecord.of(id, session));
        } else {
            log.warn("a damaged session file in {} is dropped", folder);
        }
    }

    void write(SessionData session, SavedAttributes attributes) throws IOException {
        String id = session.getId();
        LogFile file = fileOf(id);
        try {
            file.append(id, LogRecord.seal(id, SavedSession.toBytes(session, attributes, LogRecord.HEAD_BYTES)));
        } catch (IOException failed) {
            throw noted(failed);
        }
        if (file.isWasteful(MOST_WASTE) && !cannotCompact && compacting.compareAndSet(false, true)) {
            Threads.detached("berth-session-log", this::compactInBackground).start();
        }
    }

    @Nullable
    SavedSession read(String id) throws IOException {
        byte[] bytes;
        try {
            bytes = contains(id) ? fileOf(id).read(id) : null;
        } catch (IOException failed) {
            throw noted(failed);
        }
        SavedSession session = bytes == null ? null : SavedSession.read(id, bytes);
        if (bytes != null && session == null) {
            log.warn("a damaged session in {} is dropped", folder);
            remove(id);
        }
        return session;
    }

    /** It waits only while the log is shared. */
    boolean contains(String id) throws IOException {
        return SessionIds.isWellFormed(id) && fileOf(id).contains(id);
    }

    void remove(String id) throws IOException {
        try {
            if (contains(id)) {
                fileOf(id).remove(id);
            }
        } catch (IOException failed) {
            throw noted(failed);
        }
    }

    List<String> expiredAt(long time) throws IOException {
        List<String> expired = new ArrayList<>();
        for (LogFile file : files) {
            expired.addAll(file.expiredAt(time));
        }
        return expired;
    }

    /** Why sessions cannot be saved at present. */
    @Nullable
    String problem() {
        return problem;
    }

    /** Compacts what is worth it, and finds out whether a disk that was full has room again. */
    void tidy() {
        compact(0);
        if (problem != null && hasRoom()) {
            problem = null;
            log.info("sessions can be saved in {} again", folder);
        }
    }

    private void compactInBackground() {
        try {
            compact(MOST_WASTE);
        } finally {
            compacting.set(false);
        }
    }

    private void compact(long allowedWaste) {
        IOException failure = null;
        for (LogFile file : files) {
            try {
                if (file.isWasteful(allowedWaste)) {
                    file.compact();
                }
            } catch (IOException failed) {
                failure = failed;
            }
        }
        if (failure != null && !cannotCompact) {
            log.warn("the session log in {} cannot be compacted: {}", folder, failure.toString());
        }
        cannotCompact = failure != null;
    }

    /** A node that is not ready gets no request that would show it. */
    private boolean hasRoom() {
        Path probe = folder.resolve("probe");
        try {
            Files.createDirectories(folder);
            Files.write(probe, new byte[PROBE_BYTES]);
            return true;
        } catch (IOException stillFull) {
            return false;
        } finally {
            IO.delete(probe);
        }
    }

    private IOException noted(IOException failure) {
        if (Objects.equals(failure.getMessage(), problem)) {
            return failure;
        }
        String cause = "sessions cannot be kept in " + folder + ": " + failure.getMessage();
        if (problem == null) {
            log.error(cause);
        }
        problem = cause;
        return new IOException(cause, failure);
    }

    private void sync() throws IOException {
        for (LogFile file : files) {
            file.sync();
        }
    }

    void close() {
        files.forEach(LogFile::close);
        locks.close();
    }

    private LogFile fileOf(String id) {
        return files.get(Character.digit(id.charAt(0), FILES));
    }

    private static String nameOf(Path file) {
        return file.getFileName().toString();
    }
}
