package dev.berth.server.proxy;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Position;
import dev.berth.config.model.Settings;
import dev.berth.config.mount.MountSettings;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.ProxyTls;
import dev.berth.config.proxy.Worker;
import dev.berth.config.section.Section;
import dev.berth.config.text.InvalidValueException;
import dev.berth.server.core.auth.Scopes;
import dev.berth.server.core.backend.JkTarget;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.seam.Ending;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.seam.Platform;
import dev.berth.server.core.seam.TargetHandler;
import dev.berth.server.ground.service.Needs;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import dev.berth.server.proxy.balance.Roster;
import dev.berth.server.proxy.balance.Standing;
import dev.berth.server.proxy.client.Clients;
import dev.berth.server.proxy.client.KeptConnections;
import dev.berth.server.proxy.client.TlsPolicy;
import dev.berth.server.proxy.health.Watch;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.jetty.util.component.ContainerLifeCycle;
import org.jspecify.annotations.Nullable;

/** mod_proxy and its family: passes requests to back ends, in each one's protocol. */
public final class ProxyFeature extends ContainerLifeCycle implements Feature {
    private final Clients clients;
    private final Platform platform;
    private final Forwarding.Means means;
    private final Roster roster = new Roster();
    private final Function<VirtualHost, ProxyWorkers> workers = this::newWorkers;
    private final List<Watch> watches = new ArrayList<>();

    public ProxyFeature(Platform platform) {
        this.clients = new Clients(platform.server());
        this.platform = platform;
        this.means = new Forwarding.Means(clients, new KeptConnections<>(), new KeptConnections<>(), platform.logs());
        addBean(clients);
    }

    public Roster roster() {
        return roster;
    }

    @Override
    public void listNeeds(Sites sites, Needs needs) {
        Scopes.of(sites).forEach(scope -> BackendSockets.list(scope, needs));
    }

    @Override
    public void register(Hooks hooks) {
        hooks.step(Phase.TRANSLATE, ProxyMapping::map, ProxySettings.PASSES, ProxySettings.LOCATION_PASS);
        hooks.step(Phase.MAP_TO_STORAGE, ProxyMapping::mergeSections, ProxySettings.SECTIONS);
        hooks.step(Phase.HANDLER, ProxyMapping::forHandler);

        hooks.handler(
                Target.Proxy.class,
                new Forwarder<>(Ending.PROXY, "the back end ", Target.Proxy::url, Target.Proxy::address));
        hooks.handler(
                Target.FastCgi.class,
                new Forwarder<>(
                        Ending.FASTCGI,
                        "the FastCGI server ",
                        Target.FastCgi::url,
                        target -> BackendUrl.parse(target.url())));
        hooks.handler(JkTarget.class, new JkForwarder());
    }

    @Override
    public void check(Sites sites, Findings findings) {
        readPolicies(sites, findings);
    }

    /** Reads certificates and keys now, since the server may not be allowed to later. */
    @Override
    public void apply(Sites sites) throws StartException {
        Findings findings = new Findings();
        Map<TlsPolicy.Names, TlsPolicy> policies = readPolicies(sites, findings);
        if (findings.hasErrors()) {
            throw new StartException(findings.all());
        }
        clients.trust(policies);
        listenForHeartbeats(sites.main().settings());
    }

    @Override
    public synchronized void commit(Sites sites) {
        stopWatching();
        // A member that sites inherit is probed once, with the settings of the first.
        Map<Worker, VirtualHost> members = new LinkedHashMap<>();
        for (VirtualHost site : sites.all()) {
            Settings own = site.ownSettings();
            if (site.site() == null || own.has(ProxySettings.BALANCERS) || own.has(MountSettings.KEPT)) {
                ProxyWorkers.membersOf(site.settings()).forEach(member -> members.putIfAbsent(member, site));
            }
        }
        roster.keep(members.keySet());
        Set<Standing> watched = new HashSet<>();
        members.forEach((member, site) -> {
            Standing standing = roster.of(member);
            Watch watch = watched.add(standing) ? Watch.start(site, member, standing, clients, platform) : null;
            if (watch != null) {
                watches.add(watch);
            }
        });
    }

    @Override
    protected void doStop() throws Exception {
        stopWatching();
        roster.heartbeats().close();
        super.doStop();
    }

    private ProxyWorkers newWorkers(VirtualHost site) {
        return new ProxyWorkers(site, roster);
    }

    private synchronized void stopWatching() {
        watches.forEach(Watch::stop);
        watches.clear();
    }

    private void listenForHeartbeats(Settings main) throws StartException {
        String written = main.find(ProxySettings.HEARTBEATS);
        try {
            BackendUrl url =
                    written == null || !platform.launch().listens() ? null : BackendUrl.parse("udp://" + written);
            roster.heartbeats().listen(url == null ? null : new InetSocketAddress(url.host(), url.port()));
        } catch (IOException | InvalidValueException failed) {
            throw new StartException(
                    main.origin(ProxySettings.HEARTBEATS),
                    "cannot listen for heartbeats on " + written + ": " + failed.getMessage());
        }
    }

    private final class JkForwarder implements TargetHandler<JkTarget> {
        @Override
        public void answer(Exchange exchange, JkTarget target) {
            new Forwarding(means, exchange, target.origin())
                    .toWorker(exchange.lookup().site().derived(workers), target);
        }

        @Override
        public Ending explain(Lookup lookup, JkTarget target, @Nullable Position mapped) {
            String tomcats = MountSettings.worker(lookup.settings(), target.worker()).backends().stream()
                    .map(address -> "ajp://" + address.text() + target.uri())
                    .collect(Collectors.joining(" or "));
            return Ending.handedTo(
                    Ending.PROXY, tomcats, "the worker " + target.worker() + ", at " + tomcats, target.origin());
        }
    }

    private final class Forwarder<T extends Target.Relayed> implements TargetHandler<T> {
        private final String kind;
        private final String noun;
        private final Function<T, String> url;
        private final Function<T, BackendUrl> address;

        Forwarder(String kind, String noun, Function<T, String> url, Function<T, BackendUrl> address) {
            this.kind = kind;
            this.noun = noun;
            this.url = url;
            this.address = address;
        }

        @Override
        public void answer(Exchange exchange, T target) {
            new Forwarding(means, exchange, target.origin())
                    .toUrl(exchange.lookup().site().derived(workers), address.apply(target));
        }

        @Override
        public Ending explain(Lookup lookup, T target, @Nullable Position mapped) {
            return Ending.handedTo(kind, url.apply(target), noun + url.apply(target), target.origin());
        }
    }

    private static Map<TlsPolicy.Names, TlsPolicy> readPolicies(Sites sites, Findings findings) {
        Map<TlsPolicy.Names, TlsPolicy> policies = new HashMap<>();
        boolean inherited = mayUseTls(sites.main().ownSettings());
        for (VirtualHost site : sites.all()) {
            if (inherited || mayUseTls(site.ownSettings())) {
                read(site.settings(), policies, findings);
                for (Section section : site.settings().get(ProxySettings.SECTIONS)) {
                    read(site.settings().merge(section.settings()), policies, findings);
                }
            }
        }
        return policies;
    }

    private static boolean mayUseTls(Settings settings) {
        return settings.has(ProxyTls.ENGINE) || settings.has(ProxySettings.SECTIONS);
    }

    private static void read(Settings settings, Map<TlsPolicy.Names, TlsPolicy> policies, Findings findings) {
        if (settings.get(ProxyTls.ENGINE)) {
            try {
                policies.computeIfAbsent(TlsPolicy.Names.of(settings), TlsPolicy::read);
            } catch (InvalidValueException unusable) {
                findings.error(settings.origin(ProxyTls.ENGINE), unusable.getMessage());
            }
        }
    }
}
