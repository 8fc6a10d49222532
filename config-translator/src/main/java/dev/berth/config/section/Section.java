package dev.berth.config.section;

import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Settings that hold for some paths: those that {@code path} names, perhaps with wildcards, or those in which {@code
 * match} is found.
 */
public record Section(@Nullable String path, @Nullable Regex match, Settings settings, Origin origin) {
    public Section {
        if ((path == null) == (match == null)) {
            throw new InvalidValueException("a section has either a path or a match");
        }
    }

    /** The path or the pattern, as written. */
    public String heading() {
        return match != null ? match.text() : Objects.requireNonNull(path);
    }
}
