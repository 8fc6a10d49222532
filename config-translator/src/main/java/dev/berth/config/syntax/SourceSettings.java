package dev.berth.config.syntax;

import dev.berth.config.model.Setting;
import java.util.List;
import java.util.Map;

/** What .htaccess files need to know of the main configuration's text. Left out where none can be read. */
public final class SourceSettings {
    public static final Setting<List<String>> MODULES = Setting.list(
            "modules",
            Setting.Level.GLOBAL,
            String.class,
            "For .htaccess files: the modules that count as loaded. Without authz_core or authz_host, Berth's own count too.");
    public static final Setting<Map<String, String>> DEFINES = Setting.map(
            "defines", Setting.Level.GLOBAL, String.class, "For .htaccess files: names for <IfDefine> and ${NAME}.");
    public static final Setting<List<String>> IGNORED = Setting.list(
            "ignoredDirectives",
            Setting.Level.GLOBAL,
            String.class,
            "For .htaccess files: the unknown or blocked directives to serve without.");

    private SourceSettings() {}
}
