package dev.berth.it.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The unpacked zip, whose bin/berth runs as a process. -Dberth.launcher names another launcher. */
public final class Distribution {
    /** The last line that "berth run" prints as it starts. */
    public static final String READY = "Berth is ready";

    private Distribution() {}

    public static Path checkout() {
        return Path.of(System.getProperty("berth.checkout", ".."))
                .toAbsolutePath()
                .normalize();
    }

    public static Path home() {
        Path home = checkout().resolve("distribution/target/berth");
        assertTrue(Files.isDirectory(home), () -> home + " is missing; run mvn package");
        return home;
    }

    /** Unpacks the zip into a folder, and gives the one folder that it held. */
    public static Path unzip(Path folder) throws IOException {
        Programs.run(Programs.require("unzip").toString(), "-q", zip().toString(), "-d", folder.toString())
                .expect(0);
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> top = entries.toList();
            assertEquals(1, top.size(), "the zip holds one folder");
            return top.get(0);
        }
    }

    private static Path zip() throws IOException {
        try (DirectoryStream<Path> zips = Files.newDirectoryStream(home().getParent(), "berth-*.zip")) {
            return zips.iterator().next();
        }
    }

    public static Path launcher() {
        String other = System.getProperty("berth.launcher");
        return other != null ? Path.of(other) : home().resolve("bin/berth");
    }

    /** A command line to adjust and then give to {@link Child#start} or {@link Programs#run}. */
    public static ProcessBuilder command(String... arguments) {
        ProcessBuilder command = new ProcessBuilder(launcher().toString());
        command.command().addAll(List.of(arguments));
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return command;
    }

    /** Runs a command to its end. */
    public static Finished run(String... arguments) throws IOException {
        return Programs.run(command(arguments));
    }

    /** Writes the text as httpd.conf in the sandbox and serves it from the sandbox's base. */
    public static Child serve(Sandbox sandbox, String configuration, String... options) throws IOException {
        return serve(runCommand(sandbox, configuration, options));
    }

    /** The command that {@link #serve(Sandbox, String, String...)} starts. */
    public static ProcessBuilder runCommand(Sandbox sandbox, String configuration, String... options)
            throws IOException {
        Path file = sandbox.write("httpd.conf", configuration);
        ProcessBuilder command = command(
                "run",
                "-f",
                file.toString(),
                "-d",
                sandbox.root().toString(),
                "--base",
                sandbox.base().toString());
        command.command().addAll(List.of(options));
        return command;
    }

    /** Starts a "run" command, and returns when it serves. */
    public static Child serve(ProcessBuilder command) throws IOException {
        Child server = Child.start(command);
        try {
            return server.awaitOutput(READY);
        } catch (AssertionError notReady) {
            server.close();
            throw notReady;
        }
    }
}
