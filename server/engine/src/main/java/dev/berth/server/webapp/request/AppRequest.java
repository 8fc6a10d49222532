package dev.berth.server.webapp.request;

import dev.berth.config.text.Addresses;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Percent;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.SelfUrl;
import dev.berth.server.core.request.ServletPaths;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.http.RequestTarget;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.Components;
import org.eclipse.jetty.server.ConnectionMetaData;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.HostPort;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/** A request as the site's rules have left it, which is how the app is to see it. */
public final class AppRequest extends Request.Wrapper {
    /** The attribute by which it is found beneath the servlet API. */
    public static final String ATTRIBUTE = "dev.berth.request";

    /** The attribute with the status that one of the app's valves has refused the request with. */
    public static final String REFUSAL = "dev.berth.refusal";

    private static final HttpField NO_LENGTH = new HttpField(HttpHeader.CONTENT_LENGTH, "content-length", "0");

    /** What the app's environment keeps for this request. */
    public volatile @Nullable Object visit;

    private final Lookup lookup;
    private final HttpURI uri;
    private final ConnectionMetaData connection;
    private final Components components;
    private final HttpFields headers;
    private final LastWord answer;
    private final boolean ajp;

    public AppRequest(Exchange exchange, Target.App target, LastWord.Bursts bursts) {
        super(exchange.request());
        this.lookup = exchange.lookup();
        this.components = exchange.request().getComponents();
        this.answer = new LastWord(exchange, bursts);
        this.ajp = target.byJk()
                || (target.mountedAs() != null && target.mountedAs().isAjp());
        lookup.env().forEach(this::setVariable);
        Passage passage = Passage.find(lookup);
        InetSocketAddress client = new InetSocketAddress(
                lookup.request().client, lookup.incoming().peer().getPort());
        if (passage == null) {
            this.uri = uriOf(lookup, target.uri());
            this.headers = framed(lookup.request().headers, target.byJk());
        } else {
            int port = passage.port == (passage.isSecure() ? 443 : 80) ? -1 : passage.port;
            this.uri = new DecidedUri(passage.scheme, passage.host, port, passage.uri, passage.query);
            this.headers = framed(passage.headers, target.byJk());
            passage.attributes.forEach(this::setAttribute);
            if (!passage.client.equals(Addresses.text(client.getAddress()))) {
                client = InetSocketAddress.createUnresolved(passage.client, client.getPort());
            }
        }
        this.connection = connectionOf(client, isSecure(), exchange.request().getConnectionMetaData());
    }

    /** What the app is to write to. */
    public LastWord answer() {
        return answer;
    }

    /** Whether it came by a rule that led to an AJP connector. */
    public boolean cameByAjp() {
        return ajp;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return ATTRIBUTE.equals(name) ? this : super.getAttribute(name);
    }

    @Override
    public Components getComponents() {
        return components;
    }

    @Override
    public HttpURI getHttpURI() {
        return uri;
    }

    @Override
    public String getMethod() {
        return lookup.request().method;
    }

    @Override
    public HttpFields getHeaders() {
        return headers;
    }

    /** mod_jk gives a request with no body the length 0. */
    private HttpFields framed(HttpFields sent, boolean byJk) {
        boolean bodiless = byJk
                && !sent.contains(HttpHeader.CONTENT_LENGTH)
                && !sent.contains(HttpHeader.TRANSFER_ENCODING)
                && (lookup.incoming().protocol().startsWith("HTTP/1")
                        || lookup.incoming().method().matches("GET|HEAD"));
        return bodiless ? HttpFields.build(sent).add(NO_LENGTH).asImmutable() : sent;
    }

    @Override
    public long getLength() {
        return headers.contains(NO_LENGTH) ? 0 : super.getLength();
    }

    @Override
    public boolean isSecure() {
        return uri.getScheme().equals("https");
    }

    @Override
    public ConnectionMetaData getConnectionMetaData() {
        return connection;
    }

    @Override
    public Set<String> getAttributeNameSet() {
        return super.getAttributeNameSet().stream()
                .filter(name -> !name.startsWith("dev.berth."))
                .collect(Collectors.toSet());
    }

    /** mod_proxy_ajp passed on the variables whose names start with AJP_, and dropped that prefix. */
    private void setVariable(String name, String value) {
        setAttribute(name.startsWith("AJP_") ? name.substring(4) : name, Octets.toText(value));
    }

    static HttpURI uriOf(Lookup lookup, String path) {
        RequestTarget asked = lookup.incoming().target();
        if (!lookup.request().headers.equals(lookup.incoming().headers()) && !asked.isAbsolute()) {
            RequestTarget edited = RequestTarget.parse("/", lookup.header("Host"));
            asked = edited.wellFormed() ? edited : asked;
        }
        String scheme = SelfUrl.scheme(lookup);
        String host = HostPort.normalizeHost(Objects.requireNonNullElseGet(asked.host(), lookup.site()::name));
        int port = asked.host() == null ? SelfUrl.port(lookup) : asked.port();
        return new DecidedUri(
                scheme,
                host,
                port == 0 || port == SelfUrl.defaultPort(lookup) ? -1 : port,
                ascii(path),
                lookup.request().query == null ? null : ascii(lookup.request().query));
    }

    private static String ascii(String octets) {
        return Octets.isAscii(octets) ? octets : Percent.encode(octets, c -> c < 0x80);
    }

    private static ConnectionMetaData connectionOf(InetSocketAddress client, boolean secure, ConnectionMetaData real) {
        if (client.equals(real.getRemoteSocketAddress()) && secure == real.isSecure()) {
            return real;
        }
        return new ConnectionMetaData.Wrapper(real) {
            @Override
            public SocketAddress getRemoteSocketAddress() {
                return client;
            }

            @Override
            public boolean isSecure() {
                return secure;
            }
        };
    }

    /**
     * The app may read the path as it was spelt, but Jetty chooses the servlet, applies web.xml's constraints and hides
     * WEB-INF by the canonical path. Left to itself it would keep %2F and // there, and "/%2Fadmin" would pass a rule
     * for /admin; so it is given the one reading that the site's own rules have guarded.
     */
    @SuppressWarnings("serial")
    private static final class DecidedUri extends HttpURI.Unsafe {
        private final String decoded;
        private final String canonical;

        DecidedUri(String scheme, String host, int port, String path, @Nullable String query) {
            super(scheme, host, port, path, query, null);
            String seen = ServletPaths.seen(path);
            this.decoded = Octets.toText(seen);
            this.canonical = URIUtil.canonicalPath(URIUtil.encodePath(decoded));
        }

        @Override
        public String getDecodedPath() {
            return decoded;
        }

        @Override
        public String getCanonicalPath() {
            return canonical;
        }

        /** The last segment's parameters, among which a session's id may be. */
        @Override
        public @Nullable String getParam() {
            int semicolon = getPath().indexOf(';', getPath().lastIndexOf('/'));
            return semicolon < 0 ? null : getPath().substring(semicolon + 1);
        }
    }
}
