package dev.berth.config.mount;

import dev.berth.config.text.Octets;
import dev.berth.config.webapp.WebApp;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A Service of server.xml: the ports that led to it, and its hosts. */
record TomcatService(List<HostPort> connectors, String defaultHost, List<Host> hosts) {
    /** @param names its name and aliases, in lower case; one may start with "*." */
    record Host(List<String> names, Map<String, WebApp> apps) {}

    /** The host that Tomcat chose for a name. */
    Optional<Host> hostFor(String name) {
        String lower = Octets.lower(name);
        return named(lower).or(() -> named(lower.replaceFirst("^[^.]+", "*"))).or(() -> named(defaultHost));
    }

    private Optional<Host> named(String name) {
        return hosts.stream().filter(host -> host.names().contains(name)).findFirst();
    }
}
