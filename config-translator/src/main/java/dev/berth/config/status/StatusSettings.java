package dev.berth.config.status;

import dev.berth.config.expr.StringExpression;
import dev.berth.config.files.HandlerNames;
import dev.berth.config.files.MediaSettings;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Setting.Level;
import dev.berth.config.model.Settings;
import dev.berth.config.section.SectionSettings;
import dev.berth.config.vhost.HostSettings;
import java.util.stream.Stream;

/** The status page. Where it answers is a matter of {@link MediaSettings#HANDLER}. */
public final class StatusSettings {
    public static final Setting<Boolean> EXTENDED = Setting.of(
                    "status.extended", Level.GLOBAL, Boolean.class, "Whether requests are counted for the status page.")
            .orElse(true);

    private StatusSettings() {}

    /** Whether a scope, or any site or section in it, names the status page as its handler. */
    public static boolean hasPage(Settings scope) {
        if (!MediaSettings.HANDLER.isEverSet()) {
            return false;
        }
        StringExpression handler = scope.find(MediaSettings.HANDLER);
        return (handler != null && handler.text().equalsIgnoreCase(HandlerNames.STATUS))
                || Stream.of(SectionSettings.LOCATIONS, SectionSettings.DIRECTORIES, SectionSettings.FILES)
                        .flatMap(kind -> scope.get(kind).stream())
                        .anyMatch(section -> hasPage(section.settings()))
                || scope.get(SectionSettings.CONDITIONS).stream().anyMatch(branch -> hasPage(branch.settings()))
                || scope.get(HostSettings.SITES).stream().anyMatch(site -> hasPage(site.settings()));
    }
}
