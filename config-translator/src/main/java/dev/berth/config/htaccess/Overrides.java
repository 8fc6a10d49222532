package dev.berth.config.htaccess;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an .htaccess file may hold.
 *
 * @param classes AllowOverride's classes, spelt as in the catalogue: AuthConfig, FileInfo, Indexes, Limit, Options
 * @param options what follows "Options=", in lower case; null where all may be set
 * @param directives the names of AllowOverrideList, in lower case
 * @param nonfatalOverride whether a directive outside these is passed over with a warning
 * @param nonfatalUnknown whether an unknown directive is passed over with a warning
 */
public record Overrides(
        Set<String> classes,
        @Nullable Set<String> options,
        Set<String> directives,
        boolean nonfatalOverride,
        boolean nonfatalUnknown) {}
