package dev.berth.it.support;

import dev.berth.config.text.Octets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A temporary folder for a server's files. In all text given to it, {@code @ROOT@} stands for the folder, and {@code
 * @PORT1@} to {@code @PORT4@} and {@code @CLOSED@} for free ports.
 */
public final class Sandbox implements AutoCloseable {
    private final Path root;
    private final Map<String, String> values = new LinkedHashMap<>();

    /** Makes a folder of its own, which {@link #close} removes. */
    public Sandbox() {
        try {
            root = Files.createTempDirectory("berth-").toRealPath();
            // A server that has dropped root must still get in.
            for (Path folder : List.of(root, root.resolve("logs"), base())) {
                Files.setPosixFilePermissions(
                        Files.createDirectories(folder), PosixFilePermissions.fromString("rwxrwxrwx"));
            }
            Files.createDirectory(root.resolve("htdocs"));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        define("ROOT", root);
        Stream.of("PORT1", "PORT2", "PORT3", "PORT4", "CLOSED").forEach(name -> define(name, Ports.free()));
    }

    /** Adds the placeholder {@code @NAME@}. */
    public Sandbox define(String name, Object value) {
        values.put("@" + name + "@", value.toString());
        return this;
    }

    public Path root() {
        return root;
    }

    /** The folder to give as --base. */
    public Path base() {
        return root.resolve("base");
    }

    public Path path(String name) {
        return Octets.toPath(Octets.fromText(root + "/" + name));
    }

    /** The value of {@code @PORT1@}. */
    public int port() {
        return port(1);
    }

    public int port(int number) {
        return Integer.parseInt(fill("@PORT" + number + "@"));
    }

    /** Writes a file and the folders above it, with placeholders filled in. */
    public Path write(String name, String text) throws IOException {
        return write(name, fill(text).getBytes(StandardCharsets.UTF_8));
    }

    public Path write(String name, byte[] content) throws IOException {
        Path file = path(name);
        Files.createDirectories(file.getParent());
        return Files.write(file, content);
    }

    public String read(String name) throws IOException {
        return new String(Files.readAllBytes(path(name)), StandardCharsets.UTF_8);
    }

    /** Makes STEM.crt and STEM.key, self-signed, for comma-separated host names. */
    public void certificate(String stem, String names, boolean rsa) throws IOException {
        Files.createDirectories(path(stem).getParent());
        List<String> command =
                new ArrayList<>(List.of(Programs.require("openssl").toString(), "req", "-x509", "-nodes"));
        command.addAll(
                rsa ? List.of("-newkey", "rsa:2048") : List.of("-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"));
        command.addAll(List.of("-days", "2", "-subj", "/CN=" + names.split(",")[0]));
        command.addAll(List.of("-addext", "basicConstraints=CA:FALSE"));
        command.addAll(List.of("-addext", "subjectAltName=DNS:" + names.replace(",", ",DNS:")));
        command.addAll(List.of("-keyout", stem + ".key", "-out", stem + ".crt"));
        Programs.run(new ProcessBuilder(command).directory(root.toFile())).expect(0);
    }

    public String fill(String text) {
        String filled = text;
        for (Map.Entry<String, String> entry : values.entrySet()) {
            filled = filled.replace(entry.getKey(), entry.getValue());
        }
        return filled;
    }

    /** Puts the placeholders back, so that text is the same from run to run. */
    public String unfill(String text) {
        String plain = text;
        for (Map.Entry<String, String> entry : values.entrySet()) {
            String value = entry.getValue();
            if (plain.contains(value)) {
                plain = plain.replaceAll(
                        value.matches("\\d+") ? "(?<!\\d)" + value + "(?!\\d)" : Pattern.quote(value), entry.getKey());
            }
        }
        return plain;
    }

    /** Removes the folder, unless -Dkeep is given for debugging. */
    @Override
    public void close() throws IOException {
        if (System.getProperty("keep") != null) {
            System.err.println("kept " + root);
            return;
        }
        try (Stream<Path> all = Files.walk(root)) {
            for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        }
    }
}
