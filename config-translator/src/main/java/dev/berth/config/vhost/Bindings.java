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
        Settings main = configuration.main();
        List<Site> sites = main.get(HostSettings.SITES);
        List<Set<String>> bindings =
                sites.stream().<Set<String>>map(site -> new LinkedHashSet<>()).toList();
        for (Listener listener : main.get(HostSettings.LISTENERS)) {
            String connector = "@" + listener.name();
            for (AddressSet set : table.sets()) {
                if (!table.reaches(listener, set)) {
                    continue;
                }
                for (int index : set.isNameBased() ? set.members() : List.of(set.primary())) {
                    Site site = sites.get(index);
                    boolean takesOthers =
                            index == set.primary() || site.settings().has(HostSettings.SERVER_PATH);
                    for (String name : SiteTable.namesOf(site, main)) {
                        bindings.get(index).add(Glob.isNamePattern(name) ? connector : name + connector);
                    }
                    if (takesOthers) {
                        bindings.get(index).add(connector);
                    }
                }
            }
        }
        return bindings.stream().map(List::copyOf).toList();
    }
}
