package dev.berth.server.proxy;

import dev.berth.config.model.Origin;
import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;
import dev.berth.server.request.Target;

// SEAM
/** Decides what goes to a back end. */
public final class ProxyMapping {
    /** ProxyPass and ProxyPassMatch: sets lookup.destination (and filename, as 'proxy:URL'). */
    public static Outcome map(Lookup lookup) {
        return Outcome.NEXT;
    }

    /** For RewriteRule [P]: makes a URL, encoded and with its query, the destination. Returns MAPPED or an error. */
    public static Outcome handOff(Lookup lookup, String url, Origin origin) {
        lookup.destination = new Target.Proxy(url, origin);
        return Outcome.MAPPED;
    }

    /** Merges the Proxy sections, in place of the directory walk, for any destination. */
    public static Outcome mergeSections(Lookup lookup) {
        return Outcome.NEXT;
    }

    /** The target of a lookup whose handler starts with 'proxy:'. */
    public static Target forHandler(Lookup lookup, String handler) {
        throw new UnsupportedOperationException();
    }
}
