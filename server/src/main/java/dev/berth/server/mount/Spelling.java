package dev.berth.server.mount;

import dev.berth.config.model.Origin;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Percent;
import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;
import dev.berth.server.webapp.ServletPaths;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Keeps a path from meaning one thing to the rules and another to the servlet.
 *
 * <p>To httpd's rules "/shop/x/..;/admin;v=1" lies below /shop/x, while a servlet takes it for /shop/admin. So a
 * request that is bound for an app under such a spelling is decided again under the servlet's, and every rule, from
 * RewriteRule and exclusions to Require, sees what the servlet will. The parameters are then put back for the app.
 */
final class Spelling {
    private static final String AS_FIRST_SPELT = "mount-path";

    private Spelling() {}

    /** Takes the encoded path that the app would get. NEXT if it can be read in only one way. */
    static Outcome settle(Lookup lookup, String appPath) {
        String lower = Octets.lower(appPath);
        boolean hasDots = hasDotSegment(Percent.decode(appPath));
        if (!hasDots && !lower.contains(";") && !lower.contains("//") && !lower.contains("%2f")) {
            return Outcome.NEXT;
        }
        boolean first = lookup.parent == null && lookup.previous == null;
        int question = lookup.unparsedUri.indexOf('?');
        String query = question < 0 ? "" : lookup.unparsedUri.substring(question);
        String sent = first
                ? lookup.incoming().target().path()
                : lookup.unparsedUri.substring(0, lookup.unparsedUri.length() - query.length());
        String resolved = ServletPaths.resolve(Percent.decode(sent, c -> c == ';'));
        if (resolved == null) {
            return refuse(lookup);
        }
        String seen = ServletPaths.seen(resolved);
        if (!seen.equals(Percent.decode(sent)) || Octets.lower(sent).contains("%2f")) {
            lookup.notes.put(AS_FIRST_SPELT, appPath);
            lookup.trace(Mounts.MODULE, Origin.DEFAULT, () -> "a servlet reads this path as " + seen);
            return new Outcome.InternalRedirect(Percent.encodePath(seen) + query);
        }
        // What is left was made by a rule, or by decoding twice; no rule has seen what it resolves to.
        boolean hiddenSlash = lower.contains("%2f") && Octets.lower(lookup.uri).contains("%2f");
        return hasDots || hiddenSlash || ServletPaths.resolve(appPath) == null ? refuse(lookup) : Outcome.NEXT;
    }

    /** The path with the parameters that an earlier pass took off, if it still leads to the same servlet. */
    static String withParameters(Lookup lookup, String appPath) {
        String plain = Objects.requireNonNull(ServletPaths.resolve(appPath));
        for (Lookup earlier = lookup.previous; earlier != null; earlier = earlier.previous) {
            String spelt = earlier.notes.get(AS_FIRST_SPELT);
            String resolved = spelt == null ? null : ServletPaths.resolve(spelt);
            if (resolved != null && ServletPaths.seen(resolved).equals(ServletPaths.seen(plain))) {
                return resolved;
            }
        }
        return plain;
    }

    private static boolean hasDotSegment(String path) {
        return path.contains("/.")
                && Stream.of(path.split("/")).anyMatch(segment -> segment.matches("(?s)\\.\\.?(;.*)?"));
    }

    private static Outcome refuse(Lookup lookup) {
        return lookup.refuse(400, Mounts.MODULE, Origin.DEFAULT, "an app could misread the path " + lookup.uri);
    }
}
