package dev.berth.config;

import dev.berth.config.model.Dialect;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the command line says about reading a configuration.
 *
 * @param file httpd configuration, a folder of them, or YAML
 * @param defines the names given with -D
 * @param ignored the directives given with --ignore, in lower case
 * @param environment the process's environment, for {@code ${NAME}}
 */
public record LoadOptions(
        Path file,
        @Nullable Path serverRoot,
        Set<String> defines,
        Dialect dialect,
        Path base,
        Set<String> ignored,
        Map<String, String> environment) {

    /** A file with no further options. */
    public static LoadOptions of(Path file, Path base) {
        return new LoadOptions(file, null, Set.of(), Dialect.HTTPD_2_4, base, Set.of(), Map.of());
    }
}
