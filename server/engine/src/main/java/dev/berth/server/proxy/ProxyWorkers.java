package dev.berth.server.proxy;

import dev.berth.config.model.Settings;
import dev.berth.config.mount.JkWorker;
import dev.berth.config.mount.MountSettings;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.Balancer;
import dev.berth.config.proxy.Pass;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.Worker;
import dev.berth.config.proxy.WorkerOptions;
import dev.berth.server.ground.vhost.VirtualHost;
import dev.berth.server.proxy.balance.Pool;
import dev.berth.server.proxy.balance.Roster;
import dev.berth.server.proxy.call.Backend;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A site's back ends: the options of each, and the state of its balancers. */
final class ProxyWorkers {

    /** By the start of the URLs that each one serves. */
    private final Map<String, Backend> known = new LinkedHashMap<>();

    private final Map<String, Pool> pools = new HashMap<>();

    private final Map<String, Pool> jkPools = new ConcurrentHashMap<>();
    private final Settings settings;
    private final Roster roster;

    ProxyWorkers(VirtualHost site, Roster roster) {
        this.settings = site.settings();
        this.roster = roster;
        ProxySettings.passesOf(settings).forEach(this::define);
        for (Worker worker : settings.get(ProxySettings.WORKERS)) {
            known.merge(
                    worker.address().name(),
                    new Backend(worker.address(), worker.tuning()),
                    (first, more) -> new Backend(
                            more.url().socket() != null ? more.url() : first.url(),
                            first.options().then(more.options())));
        }
        settings.get(ProxySettings.BALANCERS)
                .forEach((name, balancer) -> pools.put(name, newPool("balancer://" + name, balancer)));
    }

    /** The members of all of a site's balancers and mod_jk workers that the proxy can call. */
    static Stream<Worker> membersOf(Settings site) {
        return Stream.concat(
                        site.get(ProxySettings.BALANCERS).values().stream(),
                        site.get(MountSettings.WORKERS).values().stream().map(JkWorker::pool))
                .flatMap(balancer -> balancer.members().stream())
                .filter(member -> isCalled(site, member.address()));
    }

    Pool jkPool(String worker) {
        // A variable may give the name, so all unknown ones share the default worker's.
        String name = settings.get(MountSettings.WORKERS).containsKey(worker) ? worker : "ajp13";
        return jkPools.computeIfAbsent(
                name,
                first -> newPool(
                        "the worker " + name,
                        MountSettings.worker(settings, name).pool()));
    }

    @Nullable
    Pool pool(String name) {
        return pools.get(name);
    }

    /** A URL with the options, and the socket, of the longest name that starts it. */
    Backend backendFor(BackendUrl url) {
        Backend best = null;
        for (Backend candidate : known.values()) {
            if (starts(candidate.url(), url)
                    && (best == null
                            || candidate.url().rest().length()
                                    > best.url().rest().length())) {
                best = candidate;
            }
        }
        if (best == null) {
            return new Backend(url, WorkerOptions.NONE);
        }
        String socket = url.socket() != null ? url.socket() : best.url().socket();
        return new Backend(new BackendUrl(socket, url.scheme(), url.host(), url.port(), url.rest()), best.options());
    }

    private static boolean starts(BackendUrl start, BackendUrl url) {
        return start.host().equals(url.host())
                && start.scheme().equals(url.scheme())
                && (start.port() == url.port() || start.portOrDefault() == url.portOrDefault())
                && url.rest().startsWith(start.rest());
    }

    private Pool newPool(String name, Balancer balancer) {
        return new Pool(name, balancer, roster, url -> isCalled(settings, url));
    }

    /** A Tomcat whose apps run here is gone, and another program may have its port. */
    private static boolean isCalled(Settings site, BackendUrl url) {
        return url.isSpoken() && !(url.isAjp() && MountSettings.standIn(site, url));
    }

    /** As in httpd, a rule shares the options of an earlier one whose URL starts its own. A longer URL may add more. */
    private void define(Pass pass) {
        BackendUrl url = BackendUrl.ofTemplate(pass.to());
        if (url != null && !url.isBalancer()) {
            known.putIfAbsent(
                    url.name(), new Backend(url, backendFor(url).options().then(pass.options())));
        }
    }
}
