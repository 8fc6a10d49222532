package dev.berth.server.ground.vhost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.vhost.Address;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.ServerName;
import dev.berth.config.vhost.Site;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SitesTest {
    private static final List<String> LOCAL = List.of("127.0.0.1", "127.0.0.2", "127.0.0.3");

    @Property(seed = "2", tries = 400)
    void indexedChoiceEqualsAPlainSearchInFileOrder(
            @ForAll("sites") List<Site> all,
            @ForAll("locals") InetSocketAddress local,
            @ForAll("hosts") List<String> hosts) {
        Sites sites = new Sites(configuration(all));
        for (String host : hosts) {
            assertSame(
                    plainSearch(all, local, host),
                    sites.choose(local, host, "/").site().site(),
                    host);
        }
    }

    @Test
    void theLastOfTenThousandSitesIsFoundByNameAndByWildcard() {
        List<Site> all = IntStream.range(0, 10_000)
                .mapToObj(
                        n -> site(List.of(new Address("*", 80)), "site" + n + ".test", List.of("*.site" + n + ".test")))
                .toList();
        Sites sites = new Sites(configuration(all));
        InetSocketAddress local = new InetSocketAddress("127.0.0.1", 80);

        assertEquals(
                "site9999.test",
                sites.choose(local, "site9999.test", "/").site().name());
        assertEquals(
                "site9999.test",
                sites.choose(local, "a.b.site9999.test", "/").site().name());
        assertEquals(
                Sites.Reason.DEFAULT, sites.choose(local, "site10000.test", "/").reason());
    }

    @Test
    void findsTheSitesThatSetSomethingThemselves() {
        Setting<String> inherited = Setting.of("inherited", Setting.Level.SERVER, String.class, "");
        Setting<String> unused = Setting.of("unused", Setting.Level.SERVER, String.class, "");
        List<Address> anywhere = List.of(new Address("*", 80));
        Site silent = site(anywhere, "silent.test", List.of());
        Site own = new Site(anywhere, silent.settings().with(inherited, "own", Origin.DEFAULT), Origin.DEFAULT);
        Sites sites = new Sites(configuration(List.of(silent, own)).with(inherited, "main", Origin.DEFAULT));

        assertEquals(List.of(), sites.thatSet(List.of(unused)));
        assertEquals(List.of(sites.main(), sites.virtualHosts().get(1)), sites.thatSet(List.of(unused, inherited)));
    }

    private static Site plainSearch(List<Site> all, InetSocketAddress local, String host) {
        String ip = local.getAddress().getHostAddress();
        int port = local.getPort();
        for (Address address :
                List.of(new Address(ip, port), new Address(ip, 0), new Address("*", port), new Address("*", 0))) {
            List<Site> set = all.stream()
                    .filter(site -> site.addresses().contains(address))
                    .toList();
            if (!set.isEmpty()) {
                return set.stream()
                        .filter(site -> hasName(site, host))
                        .findFirst()
                        .orElse(set.get(0));
            }
        }
        return null;
    }

    private static boolean hasName(Site site, String host) {
        return site.settings().get(HostSettings.NAME).host().equals(host)
                || site.settings().get(HostSettings.ALIASES).stream()
                        .anyMatch(alias -> host.matches(
                                alias.replace(".", "\\.").replace("?", ".").replace("*", ".*")));
    }

    @Provide
    Arbitrary<List<Site>> sites() {
        Arbitrary<Address> address = Combinators.combine(
                        Arbitraries.of("*", "*", LOCAL.get(0), LOCAL.get(1)), Arbitraries.of(0, 80, 81))
                .as(Address::new);
        return Combinators.combine(
                        address.list().ofMinSize(1).ofMaxSize(3),
                        names("a", "b", "ab"),
                        names("a", "b", "*", "?", "a*", "*b").list().ofMaxSize(3))
                .as(SitesTest::site)
                .list()
                .ofMaxSize(20);
    }

    @Provide
    Arbitrary<InetSocketAddress> locals() {
        return Combinators.combine(Arbitraries.of(LOCAL), Arbitraries.of(80, 81, 82))
                .as(InetSocketAddress::new);
    }

    @Provide
    Arbitrary<List<String>> hosts() {
        return names("a", "b", "ab", "c").list().ofSize(20);
    }

    private static Arbitrary<String> names(String... labels) {
        return Arbitraries.of(labels).list().ofMinSize(1).ofMaxSize(4).map(parts -> String.join(".", parts));
    }

    private static Site site(List<Address> addresses, String name, List<String> aliases) {
        Settings settings = Settings.EMPTY
                .with(HostSettings.NAME, ServerName.parse(name), Origin.DEFAULT)
                .with(HostSettings.ALIASES, aliases, Origin.DEFAULT);
        return new Site(addresses, settings, Origin.DEFAULT);
    }

    private static Configuration configuration(List<Site> sites) {
        return new Configuration(
                Dialect.HTTPD_2_4, "/srv", Settings.EMPTY.with(HostSettings.SITES, sites, Origin.DEFAULT));
    }
}
