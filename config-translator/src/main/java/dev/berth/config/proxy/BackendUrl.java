package dev.berth.config.proxy;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Recent;
import dev.berth.config.text.UrlPaths;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The URL of a back end, taken apart: {@code [unix:SOCKET|]SCHEME://HOST[:PORT]REST}.
 *
 * @param scheme in lower case
 * @param host in lower case; an IPv6 address keeps its brackets
 * @param port 0 if none is written
 * @param rest the path and query, exactly as written; may be empty
 */
public record BackendUrl(@Nullable String socket, String scheme, String host, int port, String rest) {
    private static final String UNIX = "unix:";
    private static final Pattern FIRST_BLANK = Pattern.compile("(?s)(\\$[\\d{]|%\\{|%\\d(?!\\p{XDigit})).*");
    private static final Map<String, Integer> DEFAULT_PORTS = Map.of(
            "http", 80, "ws", 80, "h2c", 80, "https", 443, "wss", 443, "h2", 443, "ajp", 8009, "fcgi", 8000, "scgi",
            4000, "uwsgi", 3031);
    private static final Pattern USER = Pattern.compile("^(\\w+://)[^/?@]*@");
    private static final Pattern NO_HOST = Pattern.compile("(?i)^(unix:[^|]*\\|\\w+:)(?://(?=/|$)|(?=/(?!/)|$))");

    private static final Recent<String, @Nullable BackendUrl> SERVERS = new Recent<>(BackendUrl::server);

    /** Null if the text is no such URL. A user name is refused, since "@" is how a path could become a host. */
    public static @Nullable BackendUrl tryParse(String text) {
        String whole = withHost(text);
        // Each request has its own URL, but they name few servers.
        int end = authorityEnd(whole);
        BackendUrl server = SERVERS.get(whole.substring(0, end));
        return server == null ? null : server.withRest(whole.substring(end));
    }

    private static @Nullable BackendUrl server(String whole) {
        String url = withoutSocket(whole);
        String socket = url.length() == whole.length() ? null : socketOf(whole);
        int mark = url.indexOf("://");
        if (mark <= 0 || !UrlPaths.isUrl(url) || url.indexOf(':') != mark) {
            return null;
        }
        String authority = Octets.lower(url.substring(mark + 3));
        int colon = authority.indexOf(':', authority.indexOf(']') + 1);
        String host = colon < 0 ? authority : authority.substring(0, colon);
        int port = colon < 0 ? 0 : port(authority.substring(colon + 1));
        if (host.isEmpty() && socket != null) {
            host = "localhost";
        }
        return isHost(host) && port >= 0
                ? new BackendUrl(socket, Octets.lower(url.substring(0, mark)), host, port, "")
                : null;
    }

    public static BackendUrl parse(String text) {
        BackendUrl url = tryParse(text);
        if (url == null) {
            throw new InvalidValueException("'" + text + "' is not a back end's URL, such as http://localhost:8080/");
        }
        return url;
    }

    /** What is certain of a URL in which $1, %1 or a variable is yet to be filled in: all that comes before them. */
    public static @Nullable BackendUrl ofTemplate(String template) {
        return tryParse(FIRST_BLANK.matcher(template).replaceFirst(""));
    }

    public static String withoutSocket(String text) {
        return text.regionMatches(true, 0, UNIX, 0, UNIX.length()) ? text.substring(text.indexOf('|') + 1) : text;
    }

    /** After a socket the host may be left out, as in "unix:/run/app.sock|http:". It is then localhost. */
    public static String withHost(String text) {
        return text.regionMatches(true, 0, UNIX, 0, UNIX.length())
                ? NO_HOST.matcher(text).replaceFirst("$1//localhost")
                : text;
    }

    public static boolean namesUser(String text) {
        return text.indexOf('@') > 0 && USER.matcher(text).find();
    }

    public static String withoutUser(String text) {
        return USER.matcher(text).replaceFirst("$1");
    }

    /** The index at which a URL's path begins. */
    public static int authorityEnd(String url) {
        int end = url.indexOf("://", url.length() - withoutSocket(url).length()) + 3;
        while (end < url.length() && url.charAt(end) != '/' && url.charAt(end) != '?') {
            end++;
        }
        return Math.min(end, url.length());
    }

    public int portOrDefault() {
        return port != 0 ? port : DEFAULT_PORTS.getOrDefault(scheme, 0);
    }

    /** As a Host header has it: with no default port. */
    public String authority() {
        return port == 0 || port == DEFAULT_PORTS.getOrDefault(scheme, 0) ? host : host + ":" + port;
    }

    /** The URL with no socket, in the one spelling by which back ends are compared. */
    public String name() {
        return scheme + "://" + authority() + rest;
    }

    /** Never empty. */
    public String path() {
        int question = rest.indexOf('?');
        String path = question < 0 ? rest : rest.substring(0, question);
        return path.isEmpty() ? "/" : path;
    }

    public @Nullable String query() {
        int question = rest.indexOf('?');
        return question < 0 ? null : rest.substring(question + 1);
    }

    /** This URL, as a balancer's member, with what followed the balancer's name. */
    public BackendUrl append(String more) {
        boolean doubled = rest.endsWith("/") && more.startsWith("/");
        return new BackendUrl(socket, scheme, host, port, rest + (doubled ? more.substring(1) : more));
    }

    public BackendUrl withRest(String other) {
        return new BackendUrl(socket, scheme, host, port, other);
    }

    /** Whether Berth has a client for its protocol. */
    public boolean isSpoken() {
        return DEFAULT_PORTS.containsKey(scheme);
    }

    public boolean isScgi() {
        return scheme.equals("scgi");
    }

    public boolean isUwsgi() {
        return scheme.equals("uwsgi");
    }

    public boolean isHttp2() {
        return scheme.equals("h2") || scheme.equals("h2c");
    }

    public boolean isBalancer() {
        return scheme.equals("balancer");
    }

    public boolean isAjp() {
        return scheme.equals("ajp");
    }

    public boolean isFastCgi() {
        return scheme.equals("fcgi");
    }

    public boolean isWebSocket() {
        return scheme.equals("ws") || scheme.equals("wss");
    }

    public boolean isSecure() {
        return scheme.equals("https") || scheme.equals("wss") || scheme.equals("h2");
    }

    public boolean isHttp() {
        return isSecure() || scheme.equals("http") || scheme.equals("ws") || scheme.equals("h2c");
    }

    private static String socketOf(String text) {
        String socket = text.substring(UNIX.length(), text.indexOf('|'));
        return socket.startsWith("///") ? socket.substring(2) : socket;
    }

    private static int port(String digits) {
        if (digits.length() > 5 || !Octets.all(digits, c -> c >= '0' && c <= '9')) {
            return -1;
        }
        int port = digits.isEmpty() ? 0 : Integer.parseInt(digits);
        return port <= 65535 ? port : -1;
    }

    private static boolean isHost(String host) {
        boolean bracketed = host.startsWith("[") && host.endsWith("]");
        String name = bracketed ? host.substring(1, host.length() - 1) : host;
        String marks = bracketed ? ":." : "-._";
        return !name.isEmpty()
                && Octets.all(name, c -> (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || marks.indexOf(c) >= 0);
    }
}
