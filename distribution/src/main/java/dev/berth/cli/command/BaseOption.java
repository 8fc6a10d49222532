package dev.berth.cli.command;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The folder that holds a server's state, and by which a running server is found. */
public final class BaseOption {
    @Option(
            names = "--base",
            paramLabel = "DIR",
            description =
                    "The folder with conf, webapps, logs and work. Default: $BERTH_BASE, or else the distribution's folder.")
    private @Nullable Path base;

    void set(Path base) {
        this.base = base;
    }

    public Path resolve(Invocation invocation) {
        String usual = invocation.environment().getOrDefault("BERTH_BASE", "");
        Path fallback = usual.isEmpty() ? invocation.home() : Path.of(usual);
        return Objects.requireNonNullElse(base, fallback).toAbsolutePath().normalize();
    }
}
