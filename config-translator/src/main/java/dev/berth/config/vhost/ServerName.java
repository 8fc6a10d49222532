package dev.berth.config.vhost;

import dev.berth.config.text.Glob;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Textual;
import org.jspecify.annotations.Nullable;

/**
 * What a site calls itself. The scheme and port shape its redirects, and play no part in choosing it.
 *
 * @param port 0 if none is given
 */
public record ServerName(@Nullable String scheme, String host, int port) implements Textual {
    public static ServerName parse(String text) {
        if (Glob.isNamePattern(text)) {
            throw new InvalidValueException("'" + text + "' has a wildcard; use ServerAlias for that");
        }
        int mark = text.indexOf("://");
        String scheme = mark < 0 ? null : text.substring(0, mark);
        String authority = mark < 0 ? text : text.substring(mark + 3);
        int colon = authority.indexOf(':', authority.indexOf(']') + 1);
        if (colon < 0) {
            return new ServerName(scheme, authority, 0);
        }
        // httpd reads the port's leading digits and passes over the rest, such as a final slash.
        String digits = authority.substring(colon + 1).replaceFirst("(?s)(?<=\\d)\\D.*", "");
        return new ServerName(scheme, authority.substring(0, colon), Address.parsePort(digits));
    }

    @Override
    public String text() {
        return (scheme == null ? "" : scheme + "://") + host + (port == 0 ? "" : ":" + port);
    }
}
