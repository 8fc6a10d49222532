package dev.berth.config.vhost;

import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Recent;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which sites answer on which address. It is built once, and not changed after. */
public final class SiteTable {
    /** Turns a host name into its addresses; none if it is unknown or DNS is not to be asked. */
    @FunctionalInterface
    public interface Dns {
        Dns NONE = host -> List.of();

        List<InetAddress> resolve(String host);
    }

    /** The host is an InetAddress, a wildcard's spelling, or a name that did not resolve. */
    private record Key(Object host, int port) {}

    private final Map<Key, AddressSet> sets = new LinkedHashMap<>();
    private final Map<Address, List<AddressSet>> setsByAddress = new HashMap<>();
    private final Recent<InetSocketAddress, @Nullable AddressSet> reached =
            new Recent<>(local -> at(local.getAddress(), local.getPort()));
    private final Dialect dialect;
    private final Dns dns;

    public SiteTable(Configuration configuration, Dns dns) {
        this.dialect = configuration.dialect();
        this.dns = dns;
        Settings main = configuration.main();
        Set<Key> declared = new HashSet<>();
        main.get(HostSettings.NAME_BASED).forEach(address -> declared.addAll(keys(address)));
        List<Site> sites = main.get(HostSettings.SITES);
        for (int index = 0; index < sites.size(); index++) {
            Site site = sites.get(index);
            List<String> names = namesOf(site, main);
            for (Address address : site.addresses()) {
                for (AddressSet set : setsFor(address, declared)) {
                    set.add(index, address, names, site.settings().find(HostSettings.SERVER_PATH));
                }
            }
        }
    }

    private List<AddressSet> setsFor(Address address, Set<Key> declared) {
        List<AddressSet> found = setsByAddress.get(address);
        if (found == null) {
            found = new ArrayList<>(1);
            for (Key key : keys(address)) {
                boolean nameBased = dialect == Dialect.HTTPD_2_4 || declared.contains(key);
                found.add(sets.computeIfAbsent(key, absent -> new AddressSet(address, nameBased)));
            }
            setsByAddress.put(address, found);
        }
        return found;
    }

    /** A site's own name; without one, the main server's for a wildcard address, and else the address. */
    public static String hostOf(Site site, Settings main) {
        ServerName own = site.settings().find(HostSettings.NAME);
        if (own != null) {
            return own.host();
        }
        Address address = site.addresses().get(site.addresses().size() - 1);
        return address.isWildcard() ? mainHost(main) : address.host();
    }

    public static String mainHost(Settings main) {
        ServerName name = main.find(HostSettings.NAME);
        return name == null ? "localhost" : name.host();
    }

    /** A site's name and then its aliases, in lower case. */
    public static List<String> namesOf(Site site, Settings main) {
        List<String> aliases = site.settings().get(HostSettings.ALIASES);
        List<String> names = new ArrayList<>(1 + aliases.size());
        names.add(Octets.lower(hostOf(site, main)));
        for (String alias : aliases) {
            names.add(Octets.lower(alias));
        }
        return names;
    }

    /** The set for a connection's local end: IP:port, else IP:*, else *:port, else *:*. Null means the main server. */
    public @Nullable AddressSet at(InetSocketAddress local) {
        return reached.get(local);
    }

    private @Nullable AddressSet at(InetAddress local, int port) {
        AddressSet set = on(local, port);
        if (set == null) {
            set = on(Address.ANY_HOST, port);
        }
        return set == null ? on(Address.DEFAULT_HOST, port) : set;
    }

    public Collection<AddressSet> sets() {
        return Collections.unmodifiableCollection(sets.values());
    }

    /** The sets that a site is a member of. */
    List<AddressSet> setsOf(Site site) {
        List<AddressSet> found = new ArrayList<>();
        for (Address address : site.addresses()) {
            found.addAll(setsByAddress.getOrDefault(address, List.of()));
        }
        return found;
    }

    /** Whether some connection to a listener would be given to a set. */
    public boolean reaches(Listener listener, AddressSet set) {
        int port = listener.address().port();
        if (set.address().port() != 0 && set.address().port() != port) {
            return false;
        }
        boolean everywhere = listener.address().isWildcard();
        for (Key key : keys(everywhere ? set.address() : listener.address())) {
            boolean reached = key.host() instanceof InetAddress local
                    ? set.equals(at(local, port))
                    : !set.address().isWildcard() || set.equals(on(key.host(), port)) || !everywhere;
            if (reached) {
                return true;
            }
        }
        // With no DNS, a host name may turn out to be any address.
        return keys(set.address()).get(0).host() instanceof String
                && !set.address().isWildcard();
    }

    private @Nullable AddressSet on(Object host, int port) {
        AddressSet set = sets.get(new Key(host, port));
        return set == null ? sets.get(new Key(host, 0)) : set;
    }

    private List<Key> keys(Address address) {
        if (address.isWildcard()) {
            boolean apart = dialect == Dialect.HTTPD_2_2 && address.host().equals(Address.DEFAULT_HOST);
            return List.of(new Key(apart ? Address.DEFAULT_HOST : Address.ANY_HOST, address.port()));
        }
        InetAddress literal = address.literal();
        List<InetAddress> found = literal == null ? dns.resolve(address.host()) : List.of(literal);
        return found.isEmpty()
                ? List.of(new Key(address.host(), address.port()))
                : found.stream().map(host -> new Key(host, address.port())).toList();
    }
}
