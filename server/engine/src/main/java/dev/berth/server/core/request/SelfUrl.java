package dev.berth.server.core.request;

import dev.berth.config.text.Octets;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.HostSettings.CanonicalName;
import dev.berth.config.vhost.ServerName;

/** The scheme, name and port by which a site refers to itself, following UseCanonicalName. */
public final class SelfUrl {
    private SelfUrl() {}

    public static String scheme(Lookup lookup) {
        ServerName name = lookup.site().settings().find(HostSettings.NAME);
        return lookup.incoming().secure() || (name != null && "https".equals(name.scheme())) ? "https" : "http";
    }

    /** With no brackets around an IPv6 address. */
    public static String host(Lookup lookup) {
        String asked = lookup.incoming().target().host();
        return switch (lookup.settings().get(HostSettings.CANONICAL_NAME)) {
            case OFF -> asked == null ? lookup.site().name() : asked;
            case ON -> lookup.site().name();
            case DNS -> {
                lookup.disk().mayBlock();
                yield Octets.lower(lookup.incoming().local().getAddress().getCanonicalHostName());
            }
        };
    }

    public static int port(Lookup lookup) {
        boolean canonical = lookup.settings().get(HostSettings.CANONICAL_NAME) == CanonicalName.ON;
        // httpd does not hand the port that was asked for on to a subrequest.
        int asked = canonical || lookup.isSubrequest()
                ? 0
                : lookup.incoming().target().port();
        int named = lookup.site().namedPort();
        if (asked != 0) {
            return asked;
        }
        if (lookup.settings().get(HostSettings.PHYSICAL_PORT) && !(canonical && named != 0)) {
            return lookup.incoming().local().getPort();
        }
        return named != 0 ? named : defaultPort(lookup);
    }

    public static int defaultPort(Lookup lookup) {
        return scheme(lookup).equals("https") ? 443 : 80;
    }

    /** The whole URL of a path on this site. The path is taken as it is, so it must be encoded. */
    public static String of(Lookup lookup, String path) {
        String host = host(lookup);
        int port = port(lookup);
        String name = host.indexOf(':') >= 0 && !host.startsWith("[") ? "[" + host + "]" : host;
        String authority = port == defaultPort(lookup) ? name : name + ":" + port;
        String scheme = scheme(lookup);
        return scheme + "://" + authority + path;
    }
}
