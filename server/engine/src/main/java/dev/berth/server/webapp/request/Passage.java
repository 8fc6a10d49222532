package dev.berth.server.webapp.request;

import dev.berth.config.text.Addresses;
import dev.berth.config.text.Octets;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.SelfUrl;
import dev.berth.server.core.request.ServletPaths;
import dev.berth.server.core.request.Target;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpURI;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way through Tomcat's valves, which may change what its app sees of it. The site's own rules and logs
 * see none of these changes, as httpd saw none. Only a request that meets a valve has one.
 */
public final class Passage {
    private final Lookup lookup;
    private final Target.App decided;

    /** Null where no app covers the path. */
    public @Nullable String contextPath;

    /** Encoded, with the context path. */
    public String uri;

    public @Nullable String query;
    public String scheme;
    public String host;
    public int port;

    /** Whatever a trusted proxy called the client, which need not be an address. */
    public String client;

    public HttpFields headers;
    public final Map<String, Object> attributes = new LinkedHashMap<>();

    /** What the valves add to the answer. */
    public final HttpFields.Mutable answer = HttpFields.build();

    private Passage(Lookup lookup, Target.App target) {
        HttpURI asked = AppRequest.uriOf(lookup, target.uri());
        this.lookup = lookup;
        this.decided = target;
        contextPath = target.contextPath();
        uri = asked.getPath();
        query = asked.getQuery();
        scheme = asked.getScheme();
        host = asked.getHost();
        port = asked.getPort() > 0 ? asked.getPort() : SelfUrl.defaultPort(lookup);
        client = Addresses.text(lookup.request().client);
        headers = lookup.request().headers;
    }

    /** The one that the request has, or else a new one. */
    public static Passage of(Lookup lookup, Target.App target) {
        Passage passage = find(lookup);
        if (passage == null) {
            passage = new Passage(lookup, target);
            lookup.scope().attach(Passage.class, passage);
        }
        return passage;
    }

    /** An ErrorDocument is a request of its own, and must not be shown the passage of the one that failed. */
    public static @Nullable Passage find(Lookup lookup) {
        Passage passage = lookup.scope().attachment(Passage.class);
        return passage != null && passage.lookup.equals(lookup) ? passage : null;
    }

    public Lookup lookup() {
        return lookup;
    }

    /** Where the request is bound for now. */
    public Target.App target() {
        return new Target.App(contextPath, uri, decided.mountedAs(), decided.byJk(), decided.origin());
    }

    public boolean isSecure() {
        return scheme.equals("https");
    }

    /** Whether Tomcat had it over HTTP, and so from httpd's address rather than from the client's. */
    public boolean wasProxied() {
        return decided.mountedAs() != null && decided.mountedAs().scheme().startsWith("http");
    }

    /** The context path as the servlet API gives it: empty for the root. */
    public String prefix() {
        return contextPath == null || contextPath.equals("/") ? "" : Octets.toText(contextPath);
    }

    /** The decoded path, as text. */
    public String path() {
        return Octets.toText(ServletPaths.seen(uri));
    }

    public String pathInApp() {
        return path().substring(prefix().length());
    }
}
