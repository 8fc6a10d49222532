package dev.berth.it.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Outside programs that tests need. A test skips where one is missing, and fails for that when CI=true. */
public final class Programs {
    private static final List<String> SYSTEM_FOLDERS = List.of("/usr/sbin", "/usr/local/sbin", "/sbin");

    private Programs() {}

    /** The first of these programs that is installed, each given by name or by absolute path. */
    public static Path require(String... names) {
        return Stream.of(names)
                .flatMap(name -> find(name).stream())
                .findFirst()
                .orElseGet(() -> missing(String.join(" or ", names) + " is not installed"));
    }

    /** A file or folder that an outside package brings, such as a module of httpd. */
    public static Path requireFile(String path) {
        return Files.exists(Path.of(path)) ? Path.of(path) : missing(path + " is not installed");
    }

    public static Optional<Path> find(String name) {
        String searched = System.getenv().getOrDefault("PATH", "");
        return Stream.concat(Stream.of(searched.split(File.pathSeparator)), SYSTEM_FOLDERS.stream())
                .map(folder -> Path.of(folder).resolve(name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    /** Skips the test, or fails it when CI=true. */
    private static Path missing(String reason) {
        return "true".equals(System.getenv("CI")) ? Assertions.fail(reason) : Assumptions.abort(reason);
    }

    public static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }

    /** Runs a program to its end. */
    public static Finished run(String... command) throws IOException {
        return run(new ProcessBuilder(command));
    }

    public static Finished run(ProcessBuilder command) throws IOException {
        try (Child child = Child.start(command)) {
            return child.awaitExit();
        }
    }
}
