package dev.berth.server.core.explain;

import dev.berth.config.text.Addresses;
import dev.berth.config.tls.TlsSettings;
import dev.berth.config.vhost.Address;
import dev.berth.config.vhost.AddressSet;
import dev.berth.config.vhost.Listener;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One address and port at which a client can reach a listener. A wildcard listener has several. */
public record ListenAddress(Listener listener, InetSocketAddress local) {
    /** For each listener: an address that no site names, where that is possible, and then each that a site does. */
    public static List<ListenAddress> all(Sites sites) {
        List<InetAddress> named = sites.table().sets().stream()
                .map(AddressSet::address)
                .filter(address -> !address.isWildcard())
                .flatMap(address -> Sites.resolve(address.host()).stream())
                .distinct()
                .toList();
        Map<InetSocketAddress, ListenAddress> doors = new LinkedHashMap<>();
        for (Listener listener : sites.listeners()) {
            for (InetAddress address : addressesOf(listener, named, sites)) {
                InetSocketAddress local =
                        new InetSocketAddress(address, listener.address().port());
                doors.putIfAbsent(local, new ListenAddress(listener, local));
            }
        }
        return List.copyOf(doors.values());
    }

    /** The door with this address, if some listener takes connections there. */
    public static Optional<ListenAddress> at(Sites sites, InetSocketAddress local) {
        return sites.listeners().stream()
                .filter(listener -> listener.address().port() == local.getPort())
                .filter(listener -> takes(listener.address(), local.getAddress()))
                .findFirst()
                .map(listener -> new ListenAddress(listener, local));
    }

    private static boolean takes(Address listening, InetAddress local) {
        if (!listening.isWildcard()) {
            return Sites.resolve(listening.host()).contains(local);
        }
        return !listening.host().equals("0.0.0.0") || !(local instanceof Inet6Address);
    }

    private static List<InetAddress> addressesOf(Listener listener, List<InetAddress> named, Sites sites) {
        Address listening = listener.address();
        if (!listening.isWildcard()) {
            return Sites.resolve(listening.host());
        }
        Predicate<InetAddress> claimed = address -> {
            AddressSet set = sites.table().at(new InetSocketAddress(address, listening.port()));
            return set != null && !set.address().isWildcard();
        };
        Stream<InetAddress> unclaimed = IntStream.range(1, 255)
                .mapToObj(last -> Objects.requireNonNull(Addresses.parse("127.0.0." + last)))
                .filter(claimed.negate())
                .limit(1);
        return Stream.concat(unclaimed, named.stream().filter(claimed))
                .filter(address -> takes(listening, address))
                .toList();
    }

    /** The site that decides whether connections here have TLS. */
    public VirtualHost firstSite(Sites sites) {
        return sites.choose(local, null, "").site();
    }

    public boolean speaksTls(Sites sites) {
        return TlsSettings.speaksTls(
                firstSite(sites).site(), sites.configuration().main());
    }

    @Override
    public String toString() {
        return new Address(Addresses.text(local.getAddress()), local.getPort()).text();
    }
}
