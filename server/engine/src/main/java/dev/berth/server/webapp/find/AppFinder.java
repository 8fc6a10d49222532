package dev.berth.server.webapp.find;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import dev.berth.config.model.Setting;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import dev.berth.config.text.Octets;
import dev.berth.config.vhost.HostSettings;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds one configuration's apps: those that it declares, and those in BASE/webapps/SERVERNAME. */
public final class AppFinder {
    /** In the folders that the zip ships, which are still in the default base when a user's own sites are served. */
    private static final String DEMO_MARK = ".demo";

    /** If it is not complete, a folder could not be read, and an app's absence means nothing. */
    public record Found(Map<AppName, AppSource> apps, boolean complete) {}

    private final Path webapps;
    private final VirtualHost main;
    private final List<VirtualHost> inOrder;
    private final DeclaredApps declared;
    private volatile @Nullable Map<String, List<VirtualHost>> byName;

    public AppFinder(Sites all, Path base) {
        this.webapps = base.resolve("webapps").toAbsolutePath();
        this.main = all.main();
        // The main server comes last: where a site shares its name, that site's log and settings are the ones meant.
        this.inOrder = Setting.concat(all.virtualHosts(), List.of(all.main()));
        this.declared = new DeclaredApps(inOrder);
    }

    /** Made when first needed: a server with thousands of sites may have no app. */
    private Map<String, List<VirtualHost>> sites() {
        Map<String, List<VirtualHost>> sites = byName;
        if (sites == null) {
            sites = new LinkedHashMap<>();
            for (VirtualHost site : inOrder) {
                sites.computeIfAbsent(Octets.lower(site.name()), absent -> new ArrayList<>(1))
                        .add(site);
            }
            byName = sites;
        }
        return sites;
    }

    public Path webapps() {
        return webapps;
    }

    public VirtualHost main() {
        return main;
    }

    /** The sites that share an app, in file order. */
    public List<VirtualHost> sitesOf(AppSource app) {
        return app.sites().stream().flatMap(site -> sitesCalled(site).stream()).toList();
    }

    private List<VirtualHost> sitesCalled(String key) {
        return Objects.requireNonNull(sites().get(key));
    }

    /** The name under which an app runs, which is another site's if it is shared with that. */
    public AppName instanceOf(AppName name) {
        AppSource shared = declared.at(name);
        return shared == null ? name : name.on(shared.name().site());
    }

    /** The app that a file in a site's folder would be. Null if the path belongs to a WebApp line's own file. */
    public @Nullable AppSource inBase(AppName name, Path file) {
        AppSource known = declared.at(name);
        if (known == null) {
            Origin origin = sitesCalled(name.site()).get(0).origin();
            return new AppSource(name, file, AppSource.Place.BASE, null, origin, List.of(name.site()));
        }
        return known.place() == AppSource.Place.TOMCAT ? known.inBase(name.version(), file) : null;
    }

    public boolean hasSite(String key) {
        return sites().containsKey(key);
    }

    /** The name under which the site with this name or alias has its apps, or null. */
    @Nullable
    public String siteCalled(String host) {
        String name = Octets.lower(host);
        if (sites().containsKey(name)) {
            return name;
        }
        return sites().values().stream()
                .flatMap(List::stream)
                .filter(site -> site.ownSettings().get(HostSettings.ALIASES).stream()
                        .anyMatch(alias -> Octets.lower(alias).equals(name)))
                .map(AppTable::keyOf)
                .findFirst()
                .orElse(null);
    }

    /** What to say of a name that is no ServerName. */
    public String hintFor(String name) {
        String owner = siteCalled(name);
        if (owner != null) {
            return "it is an alias of " + owner + ", whose ServerName must be used";
        }
        return "the nearest is "
                + Nearest.of(Octets.lower(name), sites().keySet()).orElse(main.name());
    }

    public Found find(Findings findings) {
        Map<AppName, AppSource> apps = new LinkedHashMap<>();
        declared.all().forEach(app -> apps.put(app.name(), app));
        List<Path> folders = list(webapps, findings);
        boolean complete = folders != null;
        for (Path folder : Objects.requireNonNullElse(folders, List.<Path>of())) {
            String site = Octets.lower(nameOf(folder));
            if (!Files.isDirectory(folder)) {
                if (AppName.isWar(site)) {
                    findings.warning(at(folder), "no site serves this WAR; move it to webapps/SERVERNAME/");
                }
            } else if (sites().containsKey(site)) {
                complete &= findIn(folder, site, apps, findings);
            } else if (!Files.exists(folder.resolve(DEMO_MARK))) {
                findings.warning(
                        at(folder), "no site has this ServerName, so these apps are not served; " + hintFor(site));
            }
        }
        return new Found(apps, complete);
    }

    private boolean findIn(Path folder, String site, Map<AppName, AppSource> apps, Findings findings) {
        List<Path> files = list(folder, findings);
        if (files == null) {
            return false;
        }
        // WARs first: a folder of the same name is most likely what Tomcat once unpacked from it.
        files.sort(Comparator.comparing(file -> !AppName.isWar(nameOf(file))));
        for (Path file : files) {
            if (AppName.isWar(nameOf(file)) || Files.isDirectory(file)) {
                add(file, site, apps, findings);
            }
        }
        return true;
    }

    private void add(Path file, String site, Map<AppName, AppSource> apps, Findings findings) {
        try {
            AppName name = AppName.ofFile(site, nameOf(file));
            AppSource source = inBase(name, file);
            AppSource earlier = source == null ? declared.at(name) : apps.get(source.name());
            if (source != null && (earlier == null || earlier.place() == AppSource.Place.TOMCAT)) {
                apps.put(source.name(), source);
            } else if (earlier != null && !earlier.file().equals(file)) {
                findings.warning(
                        at(file), "not deployed: " + name.versionedPath() + " is " + Octets.fromPath(earlier.file()));
            }
        } catch (InvalidValueException noPath) {
            findings.warning(
                    at(file), "not deployed: name it as in ROOT.war, shop.war, shop##002.war or a#b.war (for /a/b)");
        }
    }

    /** Sorted, and without hidden files, as which rsync and Berth itself write. Null if it cannot be read. */
    private static @Nullable List<Path> list(Path folder, Findings findings) {
        List<Path> entries = new ArrayList<>();
        if (Files.notExists(folder)) {
            return entries;
        }
        try (DirectoryStream<Path> all =
                Files.newDirectoryStream(folder, entry -> !nameOf(entry).startsWith("."))) {
            all.forEach(entries::add);
        } catch (IOException | DirectoryIteratorException unreadable) {
            findings.warning(at(folder), "cannot look for apps here: " + Octets.fromText(unreadable.toString()));
            return null;
        }
        Collections.sort(entries);
        return entries;
    }

    public static String nameOf(Path file) {
        String path = Octets.fromPath(file);
        return path.substring(path.lastIndexOf('/') + 1);
    }

    private static Origin at(Path file) {
        return new Origin(new Position(Octets.fromPath(file), 0));
    }
}
