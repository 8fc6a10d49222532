package dev.berth.config.syntax;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.berth.config.model.Position;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Turns a file, however an editor saved it, into a byte string. */
public final class SourceFile {
    private static final String UTF_8_MARK = "\u00ef\u00bb\u00bf";

    private SourceFile() {}

    /** Throws {@link InvalidValueException} with the reason if the file cannot be read. */
    public static String read(String file) {
        try {
            Path path = Octets.toPath(file);
            BasicFileAttributes facts = Files.readAttributes(path, BasicFileAttributes.class);
            // A pipe or a device might never end.
            if (!facts.isRegularFile() && !file.equals("/dev/null")) {
                throw new InvalidValueException("cannot read " + file + ": it is not a regular file");
            }
            Limit.BYTES.check(facts.size(), new Position(file, 0));
            return decode(Files.readAllBytes(path));
        } catch (IOException | InvalidPathException e) {
            throw unreadable(file, e);
        }
    }

    static InvalidValueException unreadable(String file, Exception cause) {
        String reason = cause instanceof FileSystemException known ? known.getReason() : cause.getMessage();
        if (cause instanceof NoSuchFileException) {
            reason = "no such file or folder";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        }
        return new InvalidValueException("cannot read " + file + ": " + (reason == null ? "not a folder" : reason));
    }

    /** UTF-16 becomes UTF-8, and a byte-order mark is dropped. All other bytes stay, as they do in httpd. */
    public static String decode(byte[] bytes) {
        if (bytes.length >= 2) {
            int first = bytes[0] & 0xff;
            int second = bytes[1] & 0xff;
            if ((first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff)) {
                return Octets.fromText(new String(bytes, UTF_16));
            }
            if ((first == 0) != (second == 0) && bytes.length % 2 == 0) {
                return Octets.fromText(new String(bytes, first == 0 ? UTF_16BE : UTF_16LE));
            }
        }
        String octets = Octets.of(bytes);
        return octets.startsWith(UTF_8_MARK) ? octets.substring(UTF_8_MARK.length()) : octets;
    }
}
