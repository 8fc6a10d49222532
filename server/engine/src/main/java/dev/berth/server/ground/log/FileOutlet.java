package dev.berth.server.ground.log;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** A file, a named pipe or a device, appended to. */
final class FileOutlet implements Outlet {
    private final Path path;
    private final boolean plainFile;
    private final boolean special;
    private final boolean stayOpen;
    private @Nullable OutputStream out;

    FileOutlet(Path path, boolean stayOpen) {
        this.path = path;
        this.plainFile = Files.isRegularFile(path);
        this.special = !plainFile && isSpecial(path);
        this.stayOpen = stayOpen || special;
    }

    private static boolean isSpecial(Path path) {
        try {
            return Files.exists(path)
                    && Files.readAttributes(path, BasicFileAttributes.class).isOther();
        } catch (IOException unknown) {
            return false;
        }
    }

    @Override
    public boolean mayStall() {
        return special;
    }

    @Override
    public @Nullable String foreseenProblem() {
        Path folder = path.getParent();
        if (!plainFile && Files.isDirectory(path)) {
            return "it is a folder";
        }
        if (plainFile || special || folder == null) {
            return Files.isWritable(path) ? null : "permission is denied";
        }
        return !Files.isDirectory(folder)
                ? "its folder does not exist"
                : Files.isWritable(folder) ? null : "permission is denied";
    }

    /** A named pipe opens only once it has a reader, so that is left to the first write. */
    @Override
    public void open() throws IOException {
        if (!stayOpen) {
            append().close();
        } else if (!special) {
            reopen();
        }
    }

    private OutputStream append() throws IOException {
        return Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** If the name can no longer be opened, as after giving up root, the file that is open stays in use. */
    private OutputStream reopen() throws IOException {
        OutputStream fresh = append();
        OutputStream old = out;
        out = fresh;
        if (old != null) {
            old.close();
        }
        return fresh;
    }

    @Override
    public void write(byte[] lines, int length) throws IOException {
        if (stayOpen) {
            (out == null ? reopen() : out).write(lines, 0, length);
            return;
        }
        try (OutputStream once = append()) {
            once.write(lines, 0, length);
        }
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
        }
    }
}
