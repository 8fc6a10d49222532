package dev.berth.server.ground.vhost;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Setting;
import dev.berth.config.vhost.Address;
import dev.berth.config.vhost.AddressSet;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.Listener;
import dev.berth.config.vhost.Site;
import dev.berth.config.vhost.SiteTable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One configuration's sites, with the table that chooses among them. A reload makes a new one. */
public final class Sites {
    /** Why a site was chosen. */
    public enum Reason {
        /** No VirtualHost covers the address. */
        MAIN_SERVER,
        NAME,
        SERVER_PATH,
        /** It is the first of its address set, and nothing else fitted. */
        DEFAULT
    }

    public record Choice(VirtualHost site, @Nullable AddressSet set, Reason reason) {}

    private static final List<HostRule> RULES = List.of(HostRule.values());

    private final Configuration configuration;
    private final Map<String, List<InetAddress>> known = new ConcurrentHashMap<>();
    private final SiteTable table;
    private final VirtualHost main;
    private final List<VirtualHost> virtualHosts;
    private final List<VirtualHost> all;

    public Sites(Configuration configuration) {
        this(configuration, Sites::resolve);
    }

    public Sites(Configuration configuration, SiteTable.Dns dns) {
        this.configuration = configuration;
        this.table = new SiteTable(configuration, host -> known.computeIfAbsent(host, dns::resolve));
        this.main = new VirtualHost(configuration, null, null);
        this.virtualHosts = configuration.main().get(HostSettings.SITES).stream()
                .map(site -> new VirtualHost(configuration, site, main))
                .toList();
        this.all = Setting.concat(List.of(main), virtualHosts);
    }

    public Configuration configuration() {
        return configuration;
    }

    public SiteTable table() {
        return table;
    }

    public List<Listener> listeners() {
        return configuration.main().get(HostSettings.LISTENERS);
    }

    public VirtualHost main() {
        return main;
    }

    /** In file order, as {@link AddressSet} counts them. */
    public List<VirtualHost> virtualHosts() {
        return virtualHosts;
    }

    /** The main server, then the virtual hosts. */
    public List<VirtualHost> all() {
        return all;
    }

    /** Those of {@link #all} that set one of these themselves. */
    public List<VirtualHost> thatSet(List<? extends Setting<?>> settings) {
        List<? extends Setting<?>> inUse =
                settings.stream().filter(Setting::isEverSet).toList();
        return inUse.isEmpty()
                ? List.of()
                : all.stream().filter(site -> site.ownSettings().hasAny(inUse)).toList();
    }

    /**
     * Chooses a site by httpd's rule.
     *
     * @param local the connection's local end, with the port as configured
     * @param host the name asked for, in lower case
     * @param path looked at only when there is no name; empty where none is known yet, as in a TLS handshake
     */
    public Choice choose(InetSocketAddress local, @Nullable String host, String path) {
        AddressSet set = table.at(local);
        for (HostRule rule : RULES) {
            Choice choice = chooseBy(rule, set, host, path);
            if (choice != null) {
                return choice;
            }
        }
        throw new AssertionError("the default host takes every request");
    }

    /** One rule's choice, or null if it steps aside. Where no site covers the address, the default is the main server. */
    public @Nullable Choice chooseBy(HostRule rule, @Nullable AddressSet set, @Nullable String host, String path) {
        if (set == null) {
            return rule == HostRule.DEFAULT ? new Choice(main, null, Reason.MAIN_SERVER) : null;
        }
        int found = rule.choose(set, host, path);
        if (found < 0) {
            return null;
        }
        return new Choice(
                virtualHosts.get(found),
                set,
                switch (rule) {
                    case NAME -> Reason.NAME;
                    case SERVER_PATH -> Reason.SERVER_PATH;
                    case DEFAULT -> Reason.DEFAULT;
                });
    }

    /** Warns of the sites whose address is a name that DNS does not know. */
    public void check(Findings findings) {
        if (!known.containsValue(List.of())) {
            return;
        }
        for (Site site : configuration.main().get(HostSettings.SITES)) {
            for (Address address : site.addresses()) {
                if (List.of().equals(known.get(address.host()))) {
                    findings.warning(
                            site.origin(),
                            "the name " + address.host()
                                    + " has no address, so no request reaches the site through it; use * or an IP address");
                }
            }
        }
    }

    /** A host name's addresses; none if it has none. */
    public static List<InetAddress> resolve(String host) {
        try {
            return List.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException unknown) {
            return List.of();
        }
    }
}
