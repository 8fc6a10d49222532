package dev.berth.server.core.backend;

import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.ProxySettings.Via;
import dev.berth.config.text.Addresses;
import dev.berth.config.text.Octets;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.SelfUrl;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** The headers that cross the proxy, in each direction. */
public final class ForwardedHeaders {
    private ForwardedHeaders() {}

    /** Tells a back end, or the app in its place, of the client and the site. */
    public static void addForwarding(Lookup lookup, HttpFields.Mutable headers) {
        if (lookup.settings().get(ProxySettings.ADD_HEADERS)) {
            append(headers, HttpHeader.X_FORWARDED_FOR, Addresses.text(lookup.request().client));
            String host = clientHost(lookup);
            if (host != null) {
                append(headers, HttpHeader.X_FORWARDED_HOST, host);
            }
            append(headers, HttpHeader.X_FORWARDED_SERVER, lookup.site().name());
        }
    }

    /** The Host header that a back end gets. */
    public static String hostFor(Lookup lookup, BackendUrl url) {
        if (!lookup.settings().get(ProxySettings.PRESERVE_HOST)) {
            return url.authority();
        }
        String host = clientHost(lookup);
        return host != null ? host : lookup.site().name();
    }

    /** All but Host and the headers that frame the body. Repeated ones are joined, as httpd joins them. */
    public static void toBackend(Lookup lookup, HttpFields.Mutable out) {
        // Only what the client sent can be hop-by-hop: it must not be able to remove what RequestHeader has set.
        HttpFields fields = lookup.request().headers;
        List<String> named = connectionTokens(fields);
        HttpFields sent = lookup.incoming().headers();
        long seen = 0;
        for (int i = 0; i < fields.size(); i++) {
            HttpField field = fields.getField(i);
            String name = field.getLowerCaseName();
            boolean ownedByHop = isHopByHop(name) || (named.contains(name) && isAmong(field, sent));
            if (!ownedByHop && !name.equals("host") && !name.equals("content-length") && !name.equals("expect")) {
                seen = join(out, field, seen);
            }
        }
        if (lookup.request().user != null && !lookup.env().containsKey("proxy-chain-auth")) {
            out.remove(HttpHeader.PROXY_AUTHORIZATION);
        }
        via(lookup, lookup.incoming().protocol(), out);
        addForwarding(lookup, out);
    }

    /** For AJP, which carries the client's headers as they are, with repeated ones joined. */
    public static HttpFields.Mutable joined(HttpFields headers) {
        HttpFields.Mutable out = HttpFields.build(headers.size() + 1);
        long seen = 0;
        for (HttpField field : headers) {
            seen = join(out, field, seen);
        }
        return out;
    }

    public static HttpFields.Mutable toClient(Lookup lookup, HttpFields answer) {
        List<String> named = connectionTokens(answer);
        HttpFields.Mutable out = HttpFields.build(answer.size() + 1);
        boolean coded = false;
        for (int i = 0; i < answer.size(); i++) {
            HttpField field = answer.getField(i);
            String name = field.getLowerCaseName();
            coded |= field.getHeader() == HttpHeader.TRANSFER_ENCODING;
            if (!isHopByHop(name) && !named.contains(name) && !name.equals("proxy-authenticate")) {
                out.add(ReverseMap.apply(lookup, field));
            }
        }
        if (coded) {
            out.remove(HttpHeader.CONTENT_LENGTH);
        }
        if (lookup.settings().get(ProxySettings.VIA) != Via.BLOCK) {
            via(lookup, "HTTP/1.1", out);
        }
        return out;
    }

    /** Passes on a back end's offer of another protocol, which {@link #toClient} has left out. */
    public static void offerUpgrade(String protocols, HttpFields.Mutable out) {
        out.add(HttpHeader.UPGRADE, protocols).add(HttpHeader.CONNECTION, "Upgrade");
    }

    @SuppressWarnings("ReferenceEquality") // An equal header that a rule has set is not the client's.
    private static boolean isAmong(HttpField field, HttpFields sent) {
        return sent.stream().anyMatch(other -> other == field);
    }

    private static @Nullable String clientHost(Lookup lookup) {
        return lookup.request().headers.get(HttpHeader.HOST);
    }

    private static void via(Lookup lookup, String protocol, HttpFields.Mutable headers) {
        Via via = lookup.settings().get(ProxySettings.VIA);
        if (via == Via.BLOCK) {
            headers.remove(HttpHeader.VIA);
        } else if (via != Via.OFF) {
            int port = SelfUrl.port(lookup);
            String self = lookup.site().name() + (port == SelfUrl.defaultPort(lookup) ? "" : ":" + port);
            String version = protocol.replace("HTTP/", "");
            append(headers, HttpHeader.VIA, version + " " + self + (via == Via.FULL ? " (Berth)" : ""));
        }
    }

    private static boolean isHopByHop(String name) {
        return switch (name) {
            case "connection", "proxy-connection", "keep-alive", "te", "trailer", "transfer-encoding", "upgrade" ->
                true;
            default -> false;
        };
    }

    /** Leaves out "keep-alive" where it stands alone, as it nearly always does, since that header never passes. */
    private static List<String> connectionTokens(HttpFields headers) {
        for (int i = 0; i < headers.size(); i++) {
            HttpField field = headers.getField(i);
            if (field.getHeader() == HttpHeader.CONNECTION && !field.getValue().equalsIgnoreCase("keep-alive")) {
                return headers.getCSV(HttpHeader.CONNECTION, false).stream()
                        .map(Octets::lower)
                        .toList();
            }
        }
        return List.of();
    }

    /** Takes and gives a bit for the hash of each name so far, which spares most headers the search for a namesake. */
    private static long join(HttpFields.Mutable headers, HttpField field, long seen) {
        String name = field.getLowerCaseName();
        long bit = 1L << (name.hashCode() & 63);
        if ((seen & bit) == 0) {
            headers.add(field);
        } else {
            append(headers, field, name.equals("cookie") ? "; " : ", ");
        }
        return seen | bit;
    }

    private static void append(HttpFields.Mutable headers, HttpHeader header, String value) {
        append(headers, new HttpField(header, value), ", ");
    }

    private static void append(HttpFields.Mutable headers, HttpField field, String separator) {
        if (headers.contains(field.getName())) {
            String earlier = String.join(separator, headers.getValuesList(field.getName()));
            headers.put(field.getName(), earlier + separator + field.getValue());
        } else {
            headers.add(field);
        }
    }
}
