package dev.berth.config.mount;

import dev.berth.config.expr.StringExpression;
import dev.berth.config.files.HandlerNames;
import dev.berth.config.files.MediaSettings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.mount.Route.Kind;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.Pass;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.Worker;
import dev.berth.config.rewrite.DirectoryRules;
import dev.berth.config.rewrite.Flag;
import dev.berth.config.rewrite.RewriteRule;
import dev.berth.config.rewrite.RewriteSettings;
import dev.berth.config.section.Section;
import dev.berth.config.section.SectionSettings;
import dev.berth.config.text.Percent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Finds a site's mounts, wherever its configuration has them. */
public final class Routes {
    /** The settings in which {@link #search} finds mounts. */
    private static final List<Setting<?>> SOURCES = List.of(
            MountSettings.MOUNTS,
            ProxySettings.PASSES,
            ProxySettings.LOCATION_PASS,
            RewriteSettings.SERVER,
            RewriteSettings.SECTION,
            MediaSettings.HANDLER);

    private final Settings site;
    private final List<Route> found = new ArrayList<>();
    private boolean mentioned;

    private Routes(Settings site) {
        this.site = site;
    }

    /** Takes a site's settings as inherited, or the main server's twice. */
    public static List<Route> of(Settings site, Settings main) {
        return List.copyOf(search(site, main).found);
    }

    /** Whether a scope's own lines could be mounts. If neither a site's nor the main server's can, it has none. */
    public static boolean areMentioned(Settings own) {
        for (Setting<?> source : SOURCES) {
            if (source.isEverSet()) {
                return search(own, own).mentioned;
            }
        }
        return false;
    }

    private static Routes search(Settings site, Settings main) {
        Routes routes = new Routes(site);
        for (JkMount mount : MountSettings.mountsOf(site, main)) {
            if (!mount.exclude()) {
                routes.addWorker("JkMount", mount.path(), MountSettings.worker(site, mount.worker()), mount.origin());
            }
        }
        site.get(ProxySettings.PASSES).forEach(routes::addPass);
        site.get(RewriteSettings.SERVER).rules().forEach(routes::addRule);
        routes.addScope(site, "/");
        return routes;
    }

    private void addScope(Settings scope, String path) {
        Pass pass = scope.find(ProxySettings.LOCATION_PASS);
        if (pass != null) {
            addPass(pass);
        }
        DirectoryRules rules = scope.find(RewriteSettings.SECTION);
        if (rules != null) {
            rules.rules().forEach(this::addRule);
        }
        StringExpression handler = scope.find(MediaSettings.HANDLER);
        if (handler != null && handler.text().equals(HandlerNames.JK)) {
            addWorker(
                    "SetHandler",
                    path,
                    MountSettings.worker(site, site.get(MountSettings.FIRST_WORKER)),
                    scope.origin(MediaSettings.HANDLER));
        }
        for (Section location : scope.get(SectionSettings.LOCATIONS)) {
            addScope(location.settings(), Objects.requireNonNullElse(location.path(), "/"));
        }
        scope.get(SectionSettings.DIRECTORIES).forEach(section -> addScope(section.settings(), "/"));
        scope.get(SectionSettings.FILES).forEach(section -> addScope(section.settings(), "/"));
        scope.get(SectionSettings.CONDITIONS).forEach(branch -> addScope(branch.settings(), path));
    }

    private void addWorker(String directive, String path, JkWorker worker, Origin origin) {
        mentioned = true;
        String fixed = path.replaceFirst("[*?].*", "");
        if (worker.isStatus()) {
            found.add(new Route(directive, path, JkWorker.LOCAL.backends().get(0), fixed, true, Kind.STATUS, origin));
        }
        Kind otherwise = MountSettings.standIn(site, worker) ? Kind.LEFT_OUT : Kind.REMOTE;
        for (HostPort backend : worker.backends()) {
            Kind kind = MountSettings.standIn(site, backend) ? Kind.APP : otherwise;
            found.add(new Route(directive, path, backend, fixed, true, kind, origin));
        }
    }

    private void addPass(Pass pass) {
        addUrl(pass.match() == null ? "ProxyPass" : "ProxyPassMatch", pass.heading(), pass.to(), pass.origin());
    }

    private void addRule(RewriteRule rule) {
        if (rule.has(Flag.PROXY)) {
            addUrl("RewriteRule", rule.pattern().text(), rule.substitution().text(), rule.origin());
        }
    }

    private void addUrl(String directive, String from, String template, Origin origin) {
        mentioned = true;
        BackendUrl url = BackendUrl.ofTemplate(template);
        if (url == null) {
            return;
        }
        if (!url.isBalancer()) {
            addBackend(directive, from, url, Kind.REMOTE, origin);
            return;
        }
        List<Worker> members = MountSettings.members(site, url);
        boolean served = members.stream().anyMatch(member -> MountSettings.standIn(site, member.address()));
        for (Worker member : members) {
            BackendUrl whole = member.address().append(url.rest());
            addBackend("BalancerMember", from, whole, served ? Kind.LEFT_OUT : Kind.REMOTE, member.origin());
        }
    }

    private void addBackend(String directive, String from, BackendUrl url, Kind otherwise, Origin origin) {
        boolean here = MountSettings.standIn(site, url);
        if (here || url.isAjp()) {
            boolean namesSite = url.isAjp() || site.get(ProxySettings.PRESERVE_HOST);
            String path = Percent.decode(url.path());
            found.add(
                    new Route(directive, from, HostPort.of(url), path, namesSite, here ? Kind.APP : otherwise, origin));
        }
    }
}
