package dev.berth.config.yaml;

import dev.berth.config.LoadOptions;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Configuration;
import org.jspecify.annotations.Nullable;

// SEAM
/** YAML to the model. */
public final class YamlReader {
    /** Null if an error was found. */
    public static @Nullable Configuration read(LoadOptions options, Findings findings) {
        throw new UnsupportedOperationException();
    }
}
