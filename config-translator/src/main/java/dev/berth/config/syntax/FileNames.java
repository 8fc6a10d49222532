package dev.berth.config.syntax;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** File names in a configuration, worked out as text: the files need not exist. */
public final class FileNames {
    private FileNames() {}

    /** Also true for a Windows drive, so that such a configuration can be translated anywhere. */
    public static boolean isAbsolute(String path) {
        return path.startsWith("/") || hasDrive(path);
    }

    /** Made absolute, with dot segments and doubled slashes resolved and any final slash kept. */
    public static String resolve(String root, String path) {
        if (path.isEmpty()) {
            throw new InvalidValueException("a file name cannot be empty");
        }
        if (path.indexOf('\0') >= 0) {
            throw new InvalidValueException("a file name cannot hold a NUL byte");
        }
        String whole = isAbsolute(path) ? path : root + "/" + path;
        if (hasDrive(whole)) {
            return whole.substring(0, 2) + resolve("/", whole.substring(2).replace('\\', '/'));
        }
        if (!whole.contains("/.") && !whole.contains("//")) {
            return whole;
        }
        Deque<String> segments = new ArrayDeque<>();
        for (String segment : whole.split("/", -1)) {
            if (segment.equals("..")) {
                segments.pollLast();
            } else if (!segment.isEmpty() && !segment.equals(".")) {
                segments.add(segment);
            }
        }
        return "/" + String.join("/", segments) + (whole.endsWith("/") && !segments.isEmpty() ? "/" : "");
    }

    /** The folder that holds a file, given by its absolute name. */
    public static String parent(String path) {
        return path.substring(0, Math.max(1, path.lastIndexOf('/')));
    }

    public static String last(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    static String child(String folder, String name) {
        return folder.endsWith("/") ? folder + name : folder + "/" + name;
    }

    public static boolean exists(String path) {
        return test(path, Files::exists);
    }

    public static boolean isFolder(String path) {
        return test(path, Files::isDirectory);
    }

    static boolean test(String path, Predicate<Path> test) {
        try {
            return test.test(Octets.toPath(path));
        } catch (InvalidPathException impossibleName) {
            return false;
        }
    }

    private static boolean hasDrive(String path) {
        return path.length() > 2
                && path.charAt(1) == ':'
                && Character.isLetter(path.charAt(0))
                && (path.charAt(2) == '/' || path.charAt(2) == '\\');
    }
}
