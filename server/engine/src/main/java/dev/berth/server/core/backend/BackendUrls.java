package dev.berth.server.core.backend;

import dev.berth.config.files.FileSettings;
import dev.berth.config.files.HandlerNames;
import dev.berth.config.model.Origin;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.text.Percent;
import dev.berth.server.core.gateway.CgiVariables;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes the URL that a back end is asked for, whichever rule leads there. */
public final class BackendUrls {
    private static final String MODULE = "proxy";
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");

    private BackendUrls() {}

    /** For RewriteRule [P]: makes a URL, encoded and with its query, the destination. Returns MAPPED or an error. */
    public static Outcome handOff(Lookup lookup, String url, Origin origin) {
        Target target = target(lookup, url, origin);
        if (target instanceof Target.Status) {
            return target;
        }
        // <Proxy> sections see the decoded URL, so that no spelling slips past them.
        int question = url.indexOf('?');
        String bare = BackendUrl.withoutSocket(question < 0 ? url : url.substring(0, question));
        lookup.route().filename = HandlerNames.PROXY_PREFIX.concat(Percent.decode(bare));
        lookup.route().destination = target;
        return Outcome.MAPPED;
    }

    /** Encodes a decoded path as mod_proxy does, in upper-case hex. */
    public static String encode(String path) {
        StringBuilder out = null;
        for (int i = 0; i < path.length(); i++) {
            char c = path.charAt(i);
            if (staysAsItIs(c)) {
                if (out != null) {
                    out.append(c);
                }
            } else {
                out = out != null ? out : new StringBuilder(path.length() + 8).append(path, 0, i);
                out.append('%').append(HexFormat.of().withUpperCase().toHexDigits((byte) c));
            }
        }
        return out == null ? path : out.toString();
    }

    /** Whether encoding would change anything from an index on. */
    public static boolean needsEncoding(String text, int from) {
        for (int i = from; i < text.length(); i++) {
            if (!staysAsItIs(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    private static boolean staysAsItIs(char c) {
        return (c >= 'a' && c <= 'z') || (c >= '&' && c <= ';') || (c >= '@' && c <= 'Z') || "_~$!=".indexOf(c) >= 0;
    }

    /** As {@link #encode}, but under AllowEncodedSlashes NoDecode the %2F that decoding left stays as it is. */
    public static String encode(Lookup lookup, String path) {
        boolean kept = lookup.settings().get(FileSettings.ENCODED_SLASHES) == FileSettings.EncodedSlashes.NO_DECODE;
        return kept ? encode(path).replaceAll("%25(2[Ff])", "%$1") : encode(path);
    }

    /** The path that this pass began with, still encoded. */
    public static String pathAsSent(Lookup lookup) {
        if (lookup.parent() == null && lookup.previous() == null) {
            return lookup.incoming().target().path();
        }
        return lookup.request()
                .unparsedUri
                .substring(
                        0,
                        lookup.request().unparsedUri.length()
                                - queryAsSent(lookup).length());
    }

    /** The query that this pass began with, with its question mark; empty if there is none. */
    public static String queryAsSent(Lookup lookup) {
        int question = lookup.request().unparsedUri.indexOf('?');
        return question < 0 ? "" : lookup.request().unparsedUri.substring(question);
    }

    public static String query(Lookup lookup) {
        return lookup.request().query == null ? "" : "?".concat(lookup.request().query);
    }

    public static Target target(Lookup lookup, String url, Origin origin) {
        BackendUrl backend = BackendUrl.tryParse(url);
        if (backend == null) {
            return lookup.refuse(500, MODULE, origin, "'" + url + "' is not a back end's URL");
        }
        for (int i = 0; i < backend.rest().length(); i++) {
            char c = backend.rest().charAt(i);
            if (c <= ' ' || c == 0x7f) {
                return lookup.refuse(403, MODULE, origin, "the back end's URL has a space or a control character");
            }
        }
        // httpd reads this variable now, before SetEnv has run.
        String split = backend.isScgi() ? scgiRule(lookup) : lookup.env().get(CgiVariables.PATH_INFO_RULE);
        if (split != null) {
            lookup.notes().put(CgiVariables.PATH_INFO_RULE, split);
        }
        return backend.isFastCgi() ? new Target.FastCgi(url, origin) : new Target.Proxy(url, backend, origin);
    }

    private static @Nullable String scgiRule(Lookup lookup) {
        return lookup.env().containsKey("proxy-scgi-pathinfo") ? "whole" : null;
    }

    public static String interpolate(Lookup lookup, String text, boolean asked) {
        if (!asked || !lookup.settings().get(ProxySettings.INTERPOLATE)) {
            return text;
        }
        return VARIABLE.matcher(text)
                .replaceAll(name -> Matcher.quoteReplacement(lookup.env().getOrDefault(name.group(1), "")));
    }
}
