package dev.berth.config.vhost;

import static dev.berth.config.directive.Row.MANY;
import static dev.berth.config.directive.Row.directive;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Findings;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Reading;
import dev.berth.config.directive.Row;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.vhost.HostSettings.CanonicalName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Listen, VirtualHost and the names of sites. */
public final class HostDirectives implements Feature {
    /** Thousands of sites may write the same address. */
    private static final class ParsedAddresses {
        final Map<String, Address> byText = new HashMap<>();
    }

    private static final Pattern PORT_ALONE = Pattern.compile("\\d+");

    private static final Map<String, CanonicalName> CANONICAL_NAMES =
            Map.of("on", CanonicalName.ON, "off", CanonicalName.OFF, "dns", CanonicalName.DNS);

    @Override
    public String title() {
        return "Listeners and sites";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(
                HostSettings.NAME,
                HostSettings.ALIASES,
                HostSettings.SERVER_PATH,
                HostSettings.ADMIN,
                HostSettings.CANONICAL_NAME,
                HostSettings.PHYSICAL_PORT,
                HostSettings.STRICT_HOST,
                HostSettings.LISTENERS,
                HostSettings.NAME_BASED,
                HostSettings.SITES);
    }

    @Override
    public List<Row> directives() {
        return List.of(
                directive("Listen", 1, 2, "[ADDRESS:]PORT [http|https]", HostDirectives::listen)
                        .onlyIn(Place.MAIN_SERVER),
                directive("<VirtualHost>", 1, MANY, "ADDRESS[:PORT] ...", HostDirectives::virtualHost)
                        .onlyIn(Place.MAIN_SERVER),
                directive("NameVirtualHost", 1, 1, "ADDRESS[:PORT]", HostDirectives::nameVirtualHost)
                        .noting("Counts in dialect 2.2 only."),
                directive(
                        "ServerName",
                        1,
                        1,
                        "[SCHEME://]HOST[:PORT]",
                        line -> line.set(HostSettings.NAME, ServerName.parse(line.arg(0)))),
                directive(
                                "ServerAlias",
                                0,
                                MANY,
                                "NAME ...",
                                line -> line.args().forEach(name -> line.add(HostSettings.ALIASES, name)))
                        .onlyIn(Place.VIRTUAL_HOST),
                Row.text("ServerPath", "URL-PATH", HostSettings.SERVER_PATH),
                Row.text("ServerAdmin", "ADDRESS", HostSettings.ADMIN),
                directive(
                        "UseCanonicalName",
                        1,
                        1,
                        "On|Off|DNS",
                        line -> line.set(HostSettings.CANONICAL_NAME, line.choice(0, CANONICAL_NAMES))),
                Row.flag("UseCanonicalPhysicalPort", HostSettings.PHYSICAL_PORT),
                Row.flag("StrictHostCheck", HostSettings.STRICT_HOST));
    }

    @Override
    public Configuration complete(Configuration configuration, Reading reading, Findings findings) {
        if (configuration.main().has(HostSettings.LISTENERS)) {
            return configuration;
        }
        Map<Integer, Origin> ports = new TreeMap<>();
        for (Site site : configuration.main().get(HostSettings.SITES)) {
            site.addresses()
                    .forEach(address -> ports.putIfAbsent(address.port() == 0 ? 80 : address.port(), site.origin()));
        }
        if (ports.isEmpty()) {
            ports.put(80, reading.mainFile());
        }
        findings.notice(
                reading.mainFile(),
                "there is no Listen, so Berth listens on port "
                        + ports.keySet().stream().map(String::valueOf).collect(Collectors.joining(" and ")));
        List<Listener> listeners = ports.entrySet().stream()
                .map(port -> new Listener(new Address(Address.ANY_HOST, port.getKey()), null, port.getValue()))
                .toList();
        return configuration.with(HostSettings.LISTENERS, listeners, reading.mainFile());
    }

    @Override
    public void review(Configuration configuration, Findings findings) {
        new HostReview(configuration, findings).run();
    }

    private static void listen(Line line) {
        String written = line.arg(0);
        Address address = Address.parse(PORT_ALONE.matcher(written).matches() ? "*:" + written : written);
        String protocol = line.count() > 1 ? Octets.lower(line.arg(1)) : null;
        if (protocol != null && !protocol.equals("http") && !protocol.equals("https")) {
            line.unsupported("Berth speaks http and https only, so this port speaks HTTP");
            protocol = null;
        }
        line.add(HostSettings.LISTENERS, new Listener(address, protocol, line.origin()));
    }

    private static void virtualHost(Line line) {
        ServerName mainName = line.main().find(HostSettings.NAME);
        Map<String, Address> parsed = line.state(ParsedAddresses.class, ParsedAddresses::new).byText;
        List<Address> addresses = new ArrayList<>();
        for (String written : line.args()) {
            if (written.endsWith(",") && line.count() > 1) {
                line.warn("'" + written + "' is passed over, as httpd does; separate addresses by spaces alone");
                continue;
            }
            Address address = parsed.computeIfAbsent(written, HostDirectives::siteAddress);
            // An address with no port takes the one that the main ServerName has by now.
            boolean portless = address.port() == 0 && !written.endsWith(":*");
            addresses.add(portless && mainName != null ? new Address(address.host(), mainName.port()) : address);
        }
        Settings settings = line.readScope(Place.VIRTUAL_HOST, null, false);
        line.add(HostSettings.SITES, new Site(addresses, settings, line.origin()));
    }

    private static Address siteAddress(String written) {
        if (PORT_ALONE.matcher(written).matches()) {
            throw new InvalidValueException("a port needs an address before it, as in *:" + written);
        }
        return Address.parse(written);
    }

    private static void nameVirtualHost(Line line) {
        line.main().add(HostSettings.NAME_BASED, Address.parse(line.arg(0)), line.origin());
        if (line.reading().dialect() == Dialect.HTTPD_2_4) {
            line.noEffect("in 2.4, sites that share an address are always chosen by name");
        }
    }
}
