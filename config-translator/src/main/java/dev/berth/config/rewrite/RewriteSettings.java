package dev.berth.config.rewrite;

import dev.berth.config.model.Setting;

/** Rewriting. A site's rules run before any other mapping; a section's run once the file is known. */
public final class RewriteSettings {
    public static final Setting<ServerRules> SERVER = Setting.of(
                    "rewrite", Setting.Level.SERVER, ServerRules.class, "Rules that are matched against the URL path.")
            .orElse(ServerRules.NONE)
            .mergedBy(ServerRules::then);
    public static final Setting<DirectoryRules> SECTION = Setting.of(
                    "rewrite",
                    Setting.Level.SECTION,
                    DirectoryRules.class,
                    "Rules that are matched against the file's name below the prefix.")
            .mergedBy(DirectoryRules::then);

    private RewriteSettings() {}
}
