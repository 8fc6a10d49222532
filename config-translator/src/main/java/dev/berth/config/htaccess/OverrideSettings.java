package dev.berth.config.htaccess;

import dev.berth.config.model.Setting;
import java.util.List;

/** Which .htaccess files are read, and what they may hold. */
public final class OverrideSettings {
    public static final Setting<List<String>> FILE_NAMES = Setting.list(
                    "htaccess.names",
                    Setting.Level.SERVER,
                    String.class,
                    "The names to look for; the first found counts.")
            .orElse(List.of(".htaccess"))
            .replaced();
    public static final Setting<AllowOverride> ALLOWED = Setting.of(
            "htaccess.allow",
            Setting.Level.SECTION,
            AllowOverride.class,
            "The classes of directives allowed, in AllowOverride's words. The default is None; in dialect 2.2, All.");
    public static final Setting<List<String>> DIRECTIVES = Setting.list(
                    "htaccess.directives",
                    Setting.Level.SECTION,
                    String.class,
                    "Single directives that are allowed too.")
            .replaced();
    public static final Setting<Boolean> READ_UNGRANTED = Setting.of(
                    "htaccess.readUngranted",
                    Setting.Level.GLOBAL,
                    Boolean.class,
                    "Whether a file is read where no section has an 'allow', so that any directive in it gives 500.")
            .orElse(false);

    private OverrideSettings() {}
}
