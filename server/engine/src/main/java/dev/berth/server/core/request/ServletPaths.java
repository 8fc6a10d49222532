package dev.berth.server.core.request;

import dev.berth.config.text.Percent;
import dev.berth.config.text.UrlPaths;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Paths as a servlet container reads them, which is not as httpd does: to httpd, "/public/..;/admin;x" is a name
 * below /public, and to a servlet it is /admin. A rule that guards an app must be asked about both readings.
 */
public final class ServletPaths {
    private ServletPaths() {}

    /**
     * The encoded path to hand to an app: the client's own spelling if no rule has changed the path, with dot segments
     * and empty segments resolved, whatever parameters they carry. Other parameters, such as ";jsessionid", stay.
     *
     * @return null if the request deserves a 400
     */
    public static @Nullable String forApp(Lookup lookup) {
        int question = lookup.request().unparsedUri.indexOf('?');
        String sent = question < 0
                ? lookup.request().unparsedUri
                : lookup.request().unparsedUri.substring(0, question);
        if (lookup.parent() == null && lookup.previous() == null) {
            sent = lookup.incoming().target().path();
        }
        return resolve(spells(sent, lookup.request().uri) ? sent : Percent.encodePath(lookup.request().uri));
    }

    /**
     * Resolves the dot segments and empty segments of an encoded path as a container would.
     *
     * @return null if it climbs above the root, hides a dot segment behind an encoded slash, or has a backslash or NUL
     */
    public static @Nullable String resolve(String encoded) {
        if (isPlain(encoded)) {
            return encoded;
        }
        Deque<String> kept = new ArrayDeque<>();
        String end = "";
        for (String segment : encoded.split("/", -1)) {
            String name = Percent.decode(withoutParameters(segment));
            end = "";
            if (name.isEmpty()) {
                // "/shop/;jsessionid=1" is how a container itself writes a folder's URL.
                end = "/" + segment;
            } else if (name.equals(".") || name.equals("..")) {
                end = "/";
                if (name.equals("..") && kept.pollLast() == null) {
                    return null;
                }
            } else if (isTreacherous(name)) {
                return null;
            } else {
                kept.add("/" + segment);
            }
        }
        return String.join("", kept) + end;
    }

    /** The path by which a container chooses the app and the servlet: decoded, with no parameters. */
    public static String seen(String resolved) {
        if (isPlain(resolved)) {
            return resolved;
        }
        return Percent.decode(resolved.replaceAll(";[^/]*", "")).replaceAll("/{2,}", "/");
    }

    /** The spellings besides {@code lookup.request().uri} that an app, or Tomcat in its place, may take the request to mean. */
    public static List<String> otherReadings(Lookup lookup) {
        if (isPlain(lookup.request().uri)) {
            return List.of();
        }
        // The second differs where the client wrote %3B, which a mount may pass on as a real semicolon.
        return Stream.of(
                        forApp(lookup),
                        resolve(Percent.encode(lookup.request().uri, c -> c == '/' || c == ';' || c == '%')))
                .filter(Objects::nonNull)
                .map(ServletPaths::seen)
                .filter(reading -> !reading.equals(lookup.request().uri))
                .distinct()
                .toList();
    }

    /** Whether a path as sent is only a spelling of the decided one. AllowEncodedSlashes NoDecode leaves %2F alone. */
    private static boolean spells(String sent, String decided) {
        if (sent.equals(decided) && sent.indexOf('%') < 0) {
            return true;
        }
        String tidy = UrlPaths.normalise(Percent.decode(sent, c -> c == '.'), true);
        String merged = UrlPaths.normalise(decided, true);
        return tidy != null
                && (Percent.decode(tidy).equals(merged)
                        || Percent.decode(tidy, c -> c != '/').equals(merged));
    }

    /** Whether it has nothing that could be read in two ways: no parameter, escape, backslash, leading dot or empty segment. */
    public static boolean isPlain(String path) {
        char before = 0;
        for (int i = 0; i < path.length(); i++) {
            char c = path.charAt(i);
            if (c == ';' || c == '%' || c == '\\' || (before == '/' && (c == '.' || c == '/'))) {
                return false;
            }
            before = c;
        }
        return true;
    }

    private static boolean isTreacherous(String name) {
        String enclosed = "/" + name + "/";
        return enclosed.contains("/../") || enclosed.contains("/./") || name.contains("\\") || name.contains("\0");
    }

    private static String withoutParameters(String segment) {
        int semicolon = segment.indexOf(';');
        return semicolon < 0 ? segment : segment.substring(0, semicolon);
    }
}
