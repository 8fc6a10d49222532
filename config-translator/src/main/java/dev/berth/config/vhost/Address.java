package dev.berth.config.vhost;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An address of a listener or a site.
 *
 * @param host an IP address with no brackets, a host name, "*" or "_default_"
 * @param port 0 for every port
 */
public record Address(String host, int port) implements Textual {
    public static final String ANY_HOST = "*";
    public static final String DEFAULT_HOST = "_default_";

    private static final Pattern FORM = Pattern.compile("(?:\\[([\\w:.%]+)]|([^\\s:\\[\\]]*))(?::([^:]*))?");
    private static final Pattern PORT = Pattern.compile("\\d{1,5}");
    private static final Pattern IPV4 =
            Pattern.compile("((25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(25[0-5]|2[0-4]\\d|1?\\d?\\d)");

    /** Reads HOST, HOST:PORT or HOST:*. */
    public static Address parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches() || "".equals(form.group(2))) {
            throw new InvalidValueException(
                    "'" + text + "' is not an address; write HOST:PORT, with an IPv6 address in brackets");
        }
        String port = form.group(3);
        Address address = new Address(
                Octets.lower(form.group(1) != null ? form.group(1) : form.group(2)),
                port == null || port.equals("*") ? 0 : parsePort(port));
        if (form.group(1) != null && (!address.host.contains(":") || address.literal() == null)) {
            throw new InvalidValueException("'" + address.host + "' is not an IPv6 address");
        }
        return address;
    }

    static int parsePort(String text) {
        int port = PORT.matcher(text).matches() ? Integer.parseInt(text) : 0;
        if (port < 1 || port > 65535) {
            throw new InvalidValueException("the port '" + text + "' is not a number from 1 to 65535");
        }
        return port;
    }

    /** Whether this stands for every local address. */
    public boolean isWildcard() {
        if (host.equals(ANY_HOST) || host.equals(DEFAULT_HOST)) {
            return true;
        }
        InetAddress literal = literal();
        return literal != null && literal.isAnyLocalAddress();
    }

    /** The IP address, if the host is written as one. Never asks DNS. */
    public @Nullable InetAddress literal() {
        boolean six = host.contains(":");
        try {
            return six || IPV4.matcher(host).matches() ? InetAddress.getByName(six ? "[" + host + "]" : host) : null;
        } catch (UnknownHostException malformed) {
            return null;
        }
    }

    @Override
    public String text() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + (port == 0 ? "*" : port);
    }
}
