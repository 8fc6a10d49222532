package dev.berth.server.mount;

import dev.berth.config.files.HandlerNames;
import dev.berth.config.files.MediaSettings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.mount.HostPort;
import dev.berth.config.mount.MountSettings;
import dev.berth.config.mount.Route;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.Balancer;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.Worker;
import dev.berth.config.text.UrlPaths;
import dev.berth.server.core.app.AppPaths;
import dev.berth.server.core.app.AppRoutes;
import dev.berth.server.core.backend.StickyRoute;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.ServletPaths;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rules that led to Tomcat, leading to apps in this process. */
public final class Mounts {
    static final String MODULE = "mount";

    private Mounts() {}

    /** The last mapping step, which runs whatever the others found: mod_jk took its paths from Alias too. */
    public static Outcome map(Lookup lookup, AppPaths apps) {
        if (lookup.route().destination == null) {
            return JkMapping.map(lookup, apps);
        }
        BackendUrl backend = lookup.route().destination instanceof Target.Proxy proxy ? replaced(lookup, proxy) : null;
        return backend == null ? Outcome.NEXT : Spelling.settle(lookup, backend.path());
    }

    /** Takes a request whose handler is "jakarta-servlet". */
    static Outcome forHandler(Lookup lookup, AppPaths apps) {
        if (!HandlerNames.JK.equals(lookup.route().handler)) {
            return Outcome.NEXT;
        }
        String worker =
                lookup.env().getOrDefault("JK_WORKER_NAME", lookup.settings().get(MountSettings.FIRST_WORKER));
        Outcome outcome = JkMapping.toWorker(lookup, worker, lookup.settings().origin(MediaSettings.HANDLER), apps);
        return outcome.isFinal()
                ? outcome
                : Objects.requireNonNullElse(lookup.route().destination, new Target.Status(503));
    }

    /** The app that stands in for a back end, or else the same target. */
    public static Outcome replace(Lookup lookup, Target.Proxy target, AppPaths apps) {
        BackendUrl backend = replaced(lookup, target);
        if (backend == null) {
            return target;
        }
        // A rule in a section is found only after mapping, and so has not been through this yet.
        Outcome settled = Spelling.settle(lookup, backend.path());
        if (settled.isFinal()) {
            return settled;
        }
        lookup.trace(
                MODULE,
                target.origin(),
                () -> "the site's apps stand in for " + HostPort.of(backend).text());
        lookup.request().query = backend.query();

        return app(lookup, backend.path(), backend, target.origin(), apps);
    }

    /** Takes a path that {@link Spelling#settle} has passed. */
    static Target app(Lookup lookup, String path, @Nullable BackendUrl mountedAs, Origin origin, AppPaths apps) {
        String uri = Spelling.withParameters(lookup, path);
        String seen = ServletPaths.seen(uri);
        String context = apps.contextPathFor(lookup.site(), seen);
        if (context == null && hasOtherApps(lookup.site(), seen, apps)) {
            return lookup.refuse(
                    404, MODULE, origin, "no app of " + lookup.site().name() + " is at " + seen);
        }
        return new Target.App(context, uri, mountedAs, mountedAs == null, origin);
    }

    /** Whether a mount that covers the path does lead to apps, so that it is the path that is wrong. */
    private static boolean hasOtherApps(VirtualHost site, String path, AppPaths apps) {
        return AppRoutes.of(site).stream()
                .filter(route -> route.kind() == Route.Kind.APP && UrlPaths.startsWith(path, route.appPath()))
                .max(Comparator.comparingInt(route -> route.appPath().length()))
                .filter(route -> !route.reached(apps.contextPaths(site)).isEmpty())
                .isPresent();
    }

    /** The URL as Tomcat got it, if the site's apps stand in for that Tomcat. */
    private static @Nullable BackendUrl replaced(Lookup lookup, Target.Proxy target) {
        Settings settings = lookup.site().settings();
        BackendUrl url = target.address();
        Balancer balancer =
                url.isBalancer() ? settings.get(ProxySettings.BALANCERS).get(url.host()) : null;
        if (balancer == null) {
            return MountSettings.standIn(settings, url) ? url : null;
        }
        BackendUrl found = MountSettings.members(settings, url).stream()
                .map(Worker::address)
                .filter(address -> MountSettings.standIn(settings, address))
                .findFirst()
                .orElse(null);
        return found == null || sticksElsewhere(lookup, balancer, url.rest()) ? null : found.append(url.rest());
    }

    /** Whether the request's session lives on a member that the apps do not stand in for, where it is to stay. */
    static boolean sticksElsewhere(Lookup lookup, Balancer balancer, String url) {
        String route = StickyRoute.of(lookup, balancer.tuning(), url);
        return !route.isEmpty()
                && balancer.members().stream()
                        .anyMatch(member -> route.equals(member.tuning().route())
                                && !member.tuning().isSwitchedOff()
                                && !MountSettings.standIn(lookup.settings(), member.address()));
    }
}
