package dev.berth.server.proxy;

import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.Pass;
import dev.berth.config.regex.Match;
import dev.berth.config.regex.Regex;
import dev.berth.server.core.backend.BackendUrls;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.ServletPaths;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One ProxyPass rule, tried on one request. */
public final class PassMatch {
    private static final Pattern FINAL_GROUPS = Pattern.compile("(?<=[\\w\\]])(\\$\\d)+$");

    private final Lookup lookup;
    private final Pass pass;
    private final String to;

    PassMatch(Lookup lookup, Pass pass) {
        this.lookup = lookup;
        this.pass = pass;
        this.to = BackendUrls.interpolate(lookup, pass.to(), pass.interpolate());
    }

    /** The back end's URL, encoded and with its query; null if the rule does not fit. */
    @Nullable
    String url() {
        if (pass.match() != null) {
            return byPattern(pass.match());
        }
        String prefix = BackendUrls.interpolate(lookup, pass.heading(), pass.interpolate());
        if (pass.servlet()) {
            return byServletPath(prefix);
        }
        int length = prefixLength(lookup.request().uri, prefix);
        if (length == 0) {
            return null;
        }
        // The client's spelling is safe to send only if the prefix is spelt plainly in it.
        if (pass.nocanon() && prefixLength(BackendUrls.pathAsSent(lookup), prefix) == length) {
            return to + BackendUrls.pathAsSent(lookup).substring(length) + BackendUrls.queryAsSent(lookup);
        }
        return canonical(to.concat(lookup.request().uri.substring(length)));
    }

    /** Whether the URL still names the host that the rule does: "http://app" and ".evil.test/" must not join up. */
    boolean keepsHost(String url) {
        int end = BackendUrl.authorityEnd(to);
        if (end < to.length()) {
            return true;
        }
        String fixed = pass.match() == null ? to : FINAL_GROUPS.matcher(to).replaceFirst("");
        return fixed.contains("$") || BackendUrl.authorityEnd(url) == fixed.length();
    }

    String servletPath() {
        String resolved = ServletPaths.forApp(lookup);
        return resolved == null ? "" : ServletPaths.seen(resolved);
    }

    private @Nullable String byPattern(Regex pattern) {
        Match match = pattern.find(lookup.request().uri);
        if (match == null) {
            return null;
        }
        String whole = BackendUrls.pathAsSent(lookup) + BackendUrls.queryAsSent(lookup);
        Match raw = pass.nocanon() ? pattern.find(whole) : null;
        String filled = (raw != null ? raw : match).substitute(to);
        if (filled.equals(to)) {
            filled += raw != null ? whole : lookup.request().uri;
        }
        return raw != null ? filled : canonical(filled);
    }

    private @Nullable String byServletPath(String prefix) {
        String resolved = ServletPaths.forApp(lookup);
        if (resolved == null || prefixLength(ServletPaths.seen(resolved), prefix) == 0) {
            return null;
        }
        // Skips as many segments as the prefix has, and keeps the parameters of an open-ended last one.
        int at = 0;
        for (int slashes = prefix.replaceAll("[^/]", "").length(); slashes > 0; slashes--) {
            at = resolved.indexOf('/', at) + 1;
        }
        while (!prefix.endsWith("/") && at < resolved.length() && ";/".indexOf(resolved.charAt(at)) < 0) {
            at++;
        }
        return to + resolved.substring(at) + BackendUrls.query(lookup);
    }

    private String canonical(String url) {
        // A decoded '?' belongs to the path, so only a slash ends the host.
        int path = url.indexOf('/', BackendUrl.authorityEnd(url));
        int mark = url.indexOf('?');
        int from = mark >= 0 && (path < 0 || mark < path) ? mark : path;
        String encoded = from >= 0 && BackendUrls.needsEncoding(url, from)
                ? url.substring(0, from) + BackendUrls.encode(lookup, url.substring(from))
                : url;
        return encoded.concat(BackendUrls.query(lookup));
    }

    /** How much of a path a prefix takes, or 0. It takes whole segments, and a run of slashes counts as one. */
    private static int prefixLength(String path, String prefix) {
        int p = 0;
        int at = 0;
        while (p < prefix.length()) {
            if (at == path.length() || path.charAt(at) != prefix.charAt(p)) {
                return 0;
            }
            boolean slash = prefix.charAt(p) == '/';
            p = slash ? afterSlashes(prefix, p) : p + 1;
            at = slash ? afterSlashes(path, at) : at + 1;
        }
        return prefix.endsWith("/") || at == path.length() || path.charAt(at) == '/' ? at : 0;
    }

    private static int afterSlashes(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) == '/') {
            at++;
        }
        return at;
    }
}
