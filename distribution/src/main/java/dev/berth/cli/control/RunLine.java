package dev.berth.cli.control;

import dev.berth.config.acme.AcmeSettings;
import dev.berth.config.acme.DomainSet;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Settings;
import dev.berth.config.tls.PemFile;
import dev.berth.config.tls.TlsSettings;
import dev.berth.config.vhost.HostSettings;
import dev.berth.server.ground.control.ControlRequest;
import dev.berth.server.ground.control.ControlSocket;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a server was started, so that a successor can be started alike.
 *
 * @param options those of "berth run", with the base named
 * @param keyFiles the certificates and keys that its configuration named
 */
public record RunLine(
        long pid, Path folder, List<String> options, Map<String, String> environment, List<String> keyFiles) {
    public static final String TAKE_OVER = "--take-over";

    /** What a restart takes from the environment of its command, where that has it. */
    static final List<String> RENEWED = List.of("JAVA_HOME", "JAVA_OPTS", "BERTH_OPTS");

    static final String LAUNCHER = "launcher";

    private static final String FILE_PREFIX = "started-";

    public static RunLine ofThisProcess(
            List<String> options, Map<String, String> environment, Configuration configuration) {
        Settings main = configuration.main();
        Set<String> keyFiles = new LinkedHashSet<>();
        addKeyFiles(main, keyFiles);
        main.get(HostSettings.SITES).forEach(site -> addKeyFiles(site.settings(), keyFiles));
        return new RunLine(
                ProcessHandle.current().pid(),
                Path.of("").toAbsolutePath(),
                options,
                environment,
                List.copyOf(keyFiles));
    }

    private static void addKeyFiles(Settings scope, Set<String> paths) {
        List<PemFile> files = new ArrayList<>();
        for (DomainSet domains : scope.get(AcmeSettings.DOMAINS)) {
            files.addAll(domains.settings().get(AcmeSettings.CERTIFICATES));
            files.addAll(domains.settings().get(AcmeSettings.KEYS));
        }
        files.addAll(scope.get(TlsSettings.CERTIFICATES));
        files.addAll(scope.get(TlsSettings.KEYS));
        if (scope.has(TlsSettings.CHAIN)) {
            files.add(scope.get(TlsSettings.CHAIN));
        }
        for (PemFile file : files) {
            paths.add(file.path());
        }
    }

    /** The command for a successor, from the distribution and with the Java that a request to restart names. */
    public ProcessBuilder successor(ControlRequest restart) throws IOException {
        ProcessBuilder command = new ProcessBuilder(restart.get(LAUNCHER), "run", TAKE_OVER).directory(folder.toFile());
        command.command().addAll(options);
        command.environment().clear();
        command.environment().putAll(environment);
        for (String name : RENEWED) {
            command.environment().compute(name, (same, old) -> restart.find(name) == null ? old : restart.find(name));
        }
        return command.inheritIO();
    }

    /**
     * For a server that is about to give up root, and so can neither start a successor nor read a renewed key. Root's
     * commands do both for it, and trust this file alone, since the server cannot alter it.
     */
    public void save(Path base) throws IOException {
        for (Path earlier : saved(base)) {
            if (!isAlive(earlier)) {
                Files.delete(earlier);
            }
        }
        Properties saved = new Properties();
        saved.setProperty("folder", folder.toString());
        saved.setProperty("options", String.join("\0", options));
        saved.setProperty("keys", String.join("\0", keyFiles));
        environment.forEach((name, value) -> saved.setProperty("env." + name, value));
        try (OutputStream out = Files.newOutputStream(ControlSocket.folder(base).resolve(FILE_PREFIX + pid))) {
            saved.store(out, null);
        }
    }

    /** Empty unless the server has given up root, and root asks. */
    static Optional<RunLine> find(Path base) throws IOException {
        Path newest = null;
        for (Path file : saved(base)) {
            if (isAlive(file)
                    && isRoots(file)
                    && (newest == null
                            || Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(newest)) > 0)) {
                newest = file;
            }
        }
        return newest == null ? Optional.empty() : Optional.of(read(newest));
    }

    private static RunLine read(Path file) throws IOException {
        Properties saved = new Properties();
        try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            saved.load(in);
        }
        Map<String, String> environment = saved.stringPropertyNames().stream()
                .filter(name -> name.startsWith("env."))
                .collect(Collectors.toMap(name -> name.substring("env.".length()), saved::getProperty));
        return new RunLine(
                pidOf(file),
                Path.of(saved.getProperty("folder")),
                List.of(saved.getProperty("options").split("\0", -1)),
                environment,
                Stream.of(saved.getProperty("keys").split("\0"))
                        .filter(name -> !name.isEmpty())
                        .toList());
    }

    private static List<Path> saved(Path base) throws IOException {
        Path folder = ControlSocket.folder(base);
        if (!Files.isReadable(folder) || !isRoots(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches(FILE_PREFIX + "\\d{1,9}"))
                    .toList();
        }
    }

    private static boolean isRoots(Path path) throws IOException {
        return !Files.isSymbolicLink(path)
                && Files.getOwner(path, LinkOption.NOFOLLOW_LINKS).getName().equals("root");
    }

    private static long pidOf(Path file) {
        return Long.parseLong(String.valueOf(file.getFileName()).substring(FILE_PREFIX.length()));
    }

    /** A later process may have been given the same number. */
    private static boolean isAlive(Path file) throws IOException {
        Instant saved = Files.getLastModifiedTime(file).toInstant();
        return ProcessHandle.of(pidOf(file))
                .flatMap(process -> process.info().startInstant())
                .filter(started -> started.isBefore(saved.plusSeconds(2)))
                .isPresent();
    }
}
