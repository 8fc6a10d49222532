package dev.berth.server.webapp.session;

import dev.berth.server.webapp.session.LogIndex.Entry;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.util.IO;

/** One rewriting of a {@link LogFile}, with only the records that count. It begins and finishes under that file's lock. */
final class Compaction implements AutoCloseable {
    private static final int COPY_BYTES = 1 << 16;

    private final Path part;
    private final LogBytes bytes;
    private final LogIndex index;
    private final Map<String, Entry> kept;
    private final int generation;
    private final long formerEnd;
    private final RandomAccessFile source;
    private final FileOutputStream target;
    private long keptBytes;

    Compaction(Path log, LogBytes bytes, LogIndex index) throws IOException {
        bytes.emptyTail();
        this.part = partFor(log);
        this.bytes = bytes;
        this.index = index;
        this.kept = index.copy();
        this.generation = index.generation();
        this.formerEnd = bytes.end();
        this.source = new RandomAccessFile(log.toFile(), "r");
        try {
            this.target = new FileOutputStream(part.toFile());
        } catch (IOException failed) {
            IO.close(source);
            throw failed;
        }
    }

    /** The new file, until it is whole. */
    static Path partFor(Path log) {
        return log.resolveSibling(log.getFileName() + ".part");
    }

    /** Copies what counted at the beginning. Records may be appended meanwhile. */
    void copy() throws IOException {
        OutputStream out = new BufferedOutputStream(target);
        for (Map.Entry<String, Entry> session : kept.entrySet()) {
            Entry entry = session.getValue();
            out.write(LogBytes.read(source, entry.offset(), entry.length()));
            session.setValue(entry.at(keptBytes));
            keptBytes += entry.length();
        }
        out.flush();
        // Else a power cut could take the sessions that have been safe for hours.
        target.getFD().sync();
    }

    /** Adds what has been appended since, and puts the new file in the old one's place. */
    void finish() throws IOException {
        bytes.emptyTail();
        if (index.generation() != generation) {
            throw new IOException("the file has been deleted meanwhile");
        }
        long end = bytes.end();
        for (long next = formerEnd; next < end; next += COPY_BYTES) {
            target.write(LogBytes.read(source, next, (int) Math.min(COPY_BYTES, end - next)));
        }
        long shift = keptBytes - formerEnd;
        bytes.replaceBy(part, end + shift);
        index.move((id, entry) ->
                entry.offset() >= formerEnd ? entry.at(entry.offset() + shift) : Objects.requireNonNull(kept.get(id)));
    }

    @Override
    public void close() throws IOException {
        IO.close(source);
        IO.close(target);
        Files.deleteIfExists(part);
    }
}
