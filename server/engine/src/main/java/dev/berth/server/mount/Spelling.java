package dev.berth.server.mount;

import dev.berth.config.model.Origin;
import dev.berth.config.text.Percent;
import dev.berth.server.core.backend.BackendUrls;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.ServletPaths;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Keeps a path from meaning one thing to the rules and another to the servlet.
 *
 * <p>To httpd's rules "/shop/x/..;/admin;v=1" lies below /shop/x, while a servlet takes it for /shop/admin. So a
 * request that is bound for an app under such a spelling is decided again under the servlet's, and every rule, from
 * RewriteRule and exclusions to Require, sees what the servlet will. The parameters are then put back for the app.
 */
final class Spelling {
    private static final String AS_FIRST_SPELT = "mount-path";
    private static final Pattern DOT_SEGMENT = Pattern.compile("/\\.\\.?([;/]|$)");

    private Spelling() {}

    /** Takes the encoded path that the app would get. NEXT if it can be read in only one way. */
    static Outcome settle(Lookup lookup, String appPath) {
        String sent = BackendUrls.pathAsSent(lookup);
        return ServletPaths.isPlain(appPath) && ServletPaths.isPlain(sent)
                ? Outcome.NEXT
                : settle(lookup, appPath, sent);
    }

    private static Outcome settle(Lookup lookup, String appPath, String sent) {
        if (ServletPaths.resolve(appPath) == null) {
            return refuse(lookup);
        }
        boolean hasDots = hasDotSegment(appPath);
        boolean hasSlashes = hasEncodedSlash(appPath);
        if (!hasDots && !hasSlashes && !appPath.contains(";") && !appPath.contains("//") && !hasDotSegment(sent)) {
            return Outcome.NEXT;
        }
        String resolved = ServletPaths.resolve(Percent.decode(sent, c -> c == ';'));
        if (resolved == null) {
            return refuse(lookup);
        }
        String seen = ServletPaths.seen(resolved);
        if (!seen.equals(Percent.decode(sent)) || hasEncodedSlash(sent)) {
            lookup.notes().put(AS_FIRST_SPELT, appPath);
            // Whatever access said was about the other spelling, even if the same sections apply to both.
            lookup.route().access = null;
            lookup.trace(Mounts.MODULE, Origin.DEFAULT, () -> "a servlet reads this path as " + seen);
            return new Outcome.InternalRedirect(Percent.encodePath(seen) + BackendUrls.queryAsSent(lookup));
        }
        // What is left was made by a rule, or by decoding twice; no rule has seen what it resolves to.
        return hasDots || (hasSlashes && hasEncodedSlash(lookup.request().uri)) ? refuse(lookup) : Outcome.NEXT;
    }

    /** The path with the parameters that an earlier pass took off, if it still leads to the same servlet. */
    static String withParameters(Lookup lookup, String appPath) {
        String plain = Objects.requireNonNull(ServletPaths.resolve(appPath));
        for (Lookup earlier = lookup.previous(); earlier != null; earlier = earlier.previous()) {
            String spelt = earlier.notes().get(AS_FIRST_SPELT);
            String resolved = spelt == null ? null : ServletPaths.resolve(spelt);
            if (resolved != null && ServletPaths.seen(resolved).equals(ServletPaths.seen(plain))) {
                return resolved;
            }
        }
        return plain;
    }

    private static boolean hasDotSegment(String encoded) {
        String path = Percent.decode(encoded);
        return path.contains("/.") && DOT_SEGMENT.matcher(path).find();
    }

    private static boolean hasEncodedSlash(String path) {
        return path.contains("%2f") || path.contains("%2F");
    }

    static Outcome refuse(Lookup lookup) {
        return lookup.refuse(
                400, Mounts.MODULE, Origin.DEFAULT, "an app could misread the path " + lookup.request().uri);
    }
}
