package dev.berth.config.vhost;

import dev.berth.config.model.Configuration;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Glob;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The Jetty virtual-host names of each site: name@connector, or @connector where it must take other names too. */
public final class Bindings {
    private Bindings() {}

    /** One list for each site, in file order. Asks no DNS. */
    public static List<List<String>> of(Configuration configuration) {
        return of(configuration, new SiteTable(configuration, SiteTable.Dns.NONE));
    }

    public static List<List<String>> of(Configuration configuration, SiteTable table) {
        return configuration.main().get(HostSettings.SITES).stream()
                .map(site -> of(site, configuration, table))
                .toList();
    }

    /** Takes one of the configuration's own sites. */
    @SuppressWarnings("ReferenceEquality") // Two sites may be written alike, and only the first is the default.
    public static List<String> of(Site site, Configuration configuration, SiteTable table) {
        Settings main = configuration.main();
        Set<String> bindings = new LinkedHashSet<>();
        for (Listener listener : main.get(HostSettings.LISTENERS)) {
            String connector = "@" + listener.name();
            for (AddressSet set : table.setsOf(site)) {
                boolean primary = main.get(HostSettings.SITES).get(set.primary()) == site;
                if (!(primary || set.isNameBased()) || !table.reaches(listener, set)) {
                    continue;
                }
                for (String name : SiteTable.namesOf(site, main)) {
                    bindings.add(Glob.isNamePattern(name) ? connector : name + connector);
                }
                if (primary || site.settings().has(HostSettings.SERVER_PATH)) {
                    bindings.add(connector);
                }
            }
        }
        return List.copyOf(bindings);
    }
}
