package dev.berth.server.dav;

import dev.berth.config.dav.DavSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.request.HandlerChoice;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Routing;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.seam.Step;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** mod_dav with mod_dav_fs. */
public final class DavFeature implements Feature {
    static final String MODULE = "dav";
    static final String HANDLER = "dav-handler";

    private final Launch launch;

    /** Held while a change is checked and made, also across a reload. Bodies and copies are written before it is taken. */
    private final Object changing = new Object();

    public DavFeature(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void register(Hooks hooks) {
        hooks.step(Phase.ACCESS, DavFeature::hideOwnFiles, DavSettings.ENABLED);
        hooks.step(Phase.FIXUP, Step.editing(DavFeature::claim), DavSettings.ENABLED);
        hooks.step(Phase.HANDLER, DavFeature::choose, DavSettings.ENABLED);
        LockStore locks = new LockStore(
                Octets.fromPath(launch.base().resolve("work/dav/locks.xml")),
                List.copyOf(httpdLocks(hooks.sites()).keySet()),
                changing);
        hooks.handler(DavHandler.Wanted.class, new DavHandler(locks, hooks.disk()));
    }

    @Override
    public void check(Sites sites, Findings findings) {
        httpdLocks(sites).forEach((database, origin) -> {
            try {
                HttpdFiles.locks(database);
            } catch (IOException unreadable) {
                findings.warning(
                        origin,
                        "the locks that httpd left in " + database
                                + " cannot be read, so clients must take them again: " + unreadable.getMessage());
            }
        });
    }

    private static Map<String, Origin> httpdLocks(Sites sites) {
        Map<String, Origin> databases = new LinkedHashMap<>();
        for (VirtualHost site : sites.thatSet(List.of(DavSettings.HTTPD_LOCKS))) {
            Settings own = site.ownSettings();
            databases.putIfAbsent(own.get(DavSettings.HTTPD_LOCKS), own.origin(DavSettings.HTTPD_LOCKS));
        }
        return databases;
    }

    private static Outcome hideOwnFiles(Lookup lookup) {
        Routing route = lookup.route();
        boolean own = route.destination == null
                && Stream.of((route.filename + route.pathInfo).split("/")).anyMatch(Resource::isOwnName);
        return own
                ? lookup.refuse(403, MODULE, origin(lookup), lookup.request().uri + " is one of WebDAV's own files")
                : Outcome.NEXT;
    }

    /** Comes after SetHandler and AddHandler, so that a script can be replaced without being run. */
    private static void claim(Lookup lookup) {
        if (lookup.route().destination == null && DavSettings.takes(lookup.settings(), lookup.request().method)) {
            lookup.route().handler = HANDLER;
        }
    }

    static boolean hasClaimed(Lookup lookup) {
        return HANDLER.equals(lookup.route().handler)
                && lookup.route().destination == null
                && DavSettings.takes(lookup.settings(), lookup.request().method);
    }

    private static Outcome choose(Lookup lookup) {
        if (!hasClaimed(lookup)) {
            return Outcome.NEXT;
        }
        if (lookup.route().fileInfo.isFile() && !lookup.route().pathInfo.isEmpty()) {
            return HandlerChoice.missingFile(lookup);
        }
        Resource resource = Resource.of(lookup);
        lookup.trace(MODULE, origin(lookup), () -> "WebDAV answers " + lookup.request().method);
        return new DavHandler.Wanted(resource);
    }

    static Origin origin(Lookup lookup) {
        return lookup.settings().origin(DavSettings.ENABLED);
    }
}
