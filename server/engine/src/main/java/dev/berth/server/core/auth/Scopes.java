package dev.berth.server.core.auth;

import dev.berth.config.access.AccessSettings;
import dev.berth.config.access.AuthSettings;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.section.Branch;
import dev.berth.config.section.Section;
import dev.berth.server.ground.vhost.Sites;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** For a feature that looks at its settings before any request does. */
public final class Scopes {
    private Scopes() {}

    /** What each server, section and alias sets itself. */
    public static Stream<Settings> of(Sites sites) {
        List<Settings> scopes = new ArrayList<>();
        sites.all().forEach(site -> collect(site.ownSettings(), scopes));
        return scopes.stream();
    }

    /** Those that set one of these. */
    public static List<Settings> thatSet(Sites sites, List<? extends Setting<?>> settings) {
        return settings.stream().anyMatch(Setting::isEverSet)
                ? of(sites).filter(scope -> scope.hasAny(settings)).toList()
                : List.of();
    }

    private static void collect(Settings scope, List<Settings> into) {
        into.add(scope);
        for (Settings.Entry<?> entry : scope.entries()) {
            collectHeld(entry.value(), into);
        }
    }

    private static void collectHeld(Object value, List<Settings> into) {
        if (value instanceof List<?> list) {
            list.forEach(element -> collectHeld(element, into));
        } else if (value instanceof Map<?, ?> map) {
            map.values().forEach(element -> collectHeld(element, into));
        } else if (value instanceof Section section) {
            collect(section.settings(), into);
        } else if (value instanceof Branch branch) {
            collect(branch.settings(), into);
        } else if (value instanceof AuthSettings.SourceAlias alias) {
            collect(alias.settings(), into);
        } else if (value instanceof AccessSettings.RequireAlias alias) {
            collect(alias.settings(), into);
        }
    }
}
