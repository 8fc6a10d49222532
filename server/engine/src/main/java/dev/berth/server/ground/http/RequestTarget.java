package dev.berth.server.ground.http;

import dev.berth.config.text.Octets;
import dev.berth.config.text.Recent;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a request asks for, from its request line and its Host header.
 *
 * @param raw the target exactly as sent
 * @param path not yet decoded or normalised
 * @param host in lower case, with no final dot or brackets; null if the request names none
 * @param port 0 if none is named
 * @param wellFormed false if httpd would refuse the request with 400
 */
public record RequestTarget(
        String raw,
        String path,
        @Nullable String query,
        @Nullable String host,
        int port,
        boolean wellFormed) {

    private static final Pattern IPV6_LITERAL = Pattern.compile("\\[[0-9a-f:.]+]");
    private static final Pattern MISPLACED_SEPARATORS = Pattern.compile("::.*::|:::|:\\.|\\.[:.]");

    private static final Recent<String, Authority> AUTHORITIES = new Recent<>(Authority::parse);

    /** A host that is null, or a port below 0, is malformed. */
    private record Authority(@Nullable String host, int port) {
        static Authority parse(String text) {
            int colon = text.indexOf(':', text.indexOf(']') + 1);
            return new Authority(
                    hostIn(Octets.lower(colon < 0 ? text : text.substring(0, colon))),
                    colon < 0 ? 0 : portIn(text.substring(colon + 1)));
        }
    }

    public static RequestTarget parse(String raw, @Nullable String hostHeader) {
        int question = raw.indexOf('?');
        String query = question < 0 ? null : raw.substring(question + 1);
        String path = question < 0 ? raw : raw.substring(0, question);
        String authority = hostHeader;
        int scheme = path.startsWith("/") ? -1 : path.indexOf("://");
        if (scheme > 0) {
            int slash = path.indexOf('/', scheme + 3);
            authority = path.substring(scheme + 3, slash < 0 ? path.length() : slash);
            path = slash < 0 ? "/" : path.substring(slash);
        }
        while (path.startsWith("//")) {
            path = path.substring(1);
        }
        boolean wellFormed = (path.startsWith("/") || raw.equals("*"))
                && raw.indexOf('#') < 0
                && (scheme < 0 || raw.substring(0, scheme).matches("(?i)https?"));
        if (authority == null) {
            return new RequestTarget(raw, path, query, null, 0, wellFormed);
        }
        Authority named = AUTHORITIES.get(authority);
        return new RequestTarget(
                raw,
                path,
                query,
                named.host(),
                Math.max(named.port(), 0),
                wellFormed && named.host() != null && named.port() >= 0);
    }

    /** Whether the target is a whole URL, whose host then stands in place of the Host header. */
    public boolean isAbsolute() {
        return !raw.startsWith("/") && raw.contains("://");
    }

    /** Whether the target has the form that CONNECT takes. */
    public boolean isHostAndPort() {
        RequestTarget named = parse("/", raw);
        return named.wellFormed && named.port != 0;
    }

    private static int portIn(String digits) {
        int port = 0;
        for (int i = 0; i < digits.length() && port <= 65535; i++) {
            char digit = digits.charAt(i);
            if (digit < '0' || digit > '9') {
                return -1;
            }
            port = port * 10 + digit - '0';
        }
        return port >= 1 && port <= 65535 ? port : -1;
    }

    private static @Nullable String hostIn(String name) {
        if (name.startsWith("[")) {
            return IPV6_LITERAL.matcher(name).matches()
                            && !MISPLACED_SEPARATORS.matcher(name).find()
                    ? name.substring(1, name.length() - 1)
                    : null;
        }
        boolean numeric = true;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if ((c >= 'a' && c <= 'z') || c == '-' || c == '_') {
                numeric = false;
            } else if (c == '.' ? i > 0 && name.charAt(i - 1) == '.' : c < '0' || c > '9') {
                return null;
            }
        }
        String host = name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
        return (numeric ? isDottedQuad(host) : hasNamedTopLevel(host)) ? host : null;
    }

    private static boolean isDottedQuad(String host) {
        String[] parts = host.split("\\.", -1);
        for (String part : parts) {
            if (part.isEmpty() || (part.length() > 1 && part.charAt(0) == '0')) {
                return false;
            }
        }
        return parts.length == 4;
    }

    private static boolean hasNamedTopLevel(String host) {
        int dot = host.lastIndexOf('.');
        return dot < 0 || Character.isLetter(host.charAt(dot + 1));
    }
}
