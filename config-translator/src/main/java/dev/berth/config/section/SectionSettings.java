package dev.berth.config.section;

import dev.berth.config.model.Setting;
import dev.berth.config.model.Setting.Level;
import java.util.List;

/** The sections of a scope. A site's follow the main server's. */
public final class SectionSettings {
    public static final Setting<List<Section>> DIRECTORIES =
            Setting.list("directories", Level.SERVER, Section.class, "Settings for folders and all below them.");
    public static final Setting<List<Section>> FILES =
            Setting.list("files", Level.ANYWHERE, Section.class, "Settings for files, by their last name.");
    public static final Setting<List<Section>> LOCATIONS =
            Setting.list("locations", Level.SERVER, Section.class, "Settings for URL paths.");
    public static final Setting<List<Branch>> CONDITIONS =
            Setting.list("conditions", Level.ANYWHERE, Branch.class, "Settings that hold when an expression is true.");

    private SectionSettings() {}
}
