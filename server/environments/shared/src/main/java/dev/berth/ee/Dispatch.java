package dev.berth.ee;

import dev.berth.ee.wire.ContentType;
import dev.berth.ee.wire.ParameterList;
import jakarta.servlet.DispatcherType;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a request looks like to one servlet. A forward or an include lays another over it for as long as it lasts,
 * beneath whatever wrappers the app has made.
 */
final class Dispatch {
    private static final String INCLUDE = Api.PREFIX + "include.";
    private static final String FORWARD = Api.PREFIX + "forward.";
    private static final String ASYNC = Api.PREFIX + "async.";

    /** The paths that the request's own methods give. */
    record Place(
            String uri,
            String contextPath,
            Route route,
            @Nullable String query) {}

    final @Nullable Dispatch beneath;
    final AppContainer app;
    final DispatcherType type;
    final Place place;
    final ServletSlot servlet;
    String method;
    boolean asyncSupported;

    private final @Nullable String addedQuery;
    private @Nullable Map<String, String[]> parameters;
    private Map<String, Object> attributes = Map.of();

    Dispatch(AppContainer app, Place place, String method) {
        this.beneath = null;
        this.app = app;
        this.type = DispatcherType.REQUEST;
        this.place = place;
        this.servlet = place.route().servlet();
        this.method = method;
        this.asyncSupported = true;
        this.addedQuery = null;
    }

    /** @param target null for a dispatch by name, which changes no path */
    Dispatch(Dispatch beneath, AppContainer app, DispatcherType type, ServletSlot servlet, @Nullable Place target) {
        this.beneath = beneath;
        this.app = app;
        this.type = type;
        this.servlet = servlet;
        this.method = type == DispatcherType.ERROR && Api.JAKARTA ? "GET" : beneath.method;
        this.asyncSupported = beneath.asyncSupported || type == DispatcherType.ASYNC;
        this.addedQuery = target == null ? null : target.query();
        this.attributes = new HashMap<>(beneath.attributes);
        attributes.keySet().removeIf(name -> name.startsWith(INCLUDE));
        if (target == null || type == DispatcherType.INCLUDE) {
            place = beneath.place;
        } else {
            place = target.query() != null
                    ? target
                    : new Place(target.uri(), target.contextPath(), target.route(), beneath.place.query());
        }
        if (target != null && type == DispatcherType.INCLUDE) {
            describe(INCLUDE, target);
        } else if (target != null) {
            describe(type == DispatcherType.ASYNC ? ASYNC : FORWARD, beneath.place);
        }
    }

    /** After several forwards, the attributes still tell of the first request. */
    private void describe(String prefix, Place described) {
        if (!attributes.containsKey(prefix + "request_uri")) {
            setAttribute(prefix + "request_uri", described.uri());
            setAttribute(prefix + "context_path", described.contextPath());
            setAttribute(prefix + "servlet_path", described.route().servletPath());
            setAttribute(prefix + "path_info", described.route().pathInfo());
            setAttribute(prefix + "query_string", described.query());
            setAttribute(prefix + "mapping", described.route());
        }
    }

    /** Whether an attribute is one of those that last only as long as a dispatch. */
    static boolean owns(String name) {
        return name.startsWith(Api.PREFIX)
                && (name.startsWith(INCLUDE) || name.startsWith(FORWARD) || name.startsWith(ASYNC));
    }

    Map<String, Object> attributes() {
        return attributes;
    }

    void setAttribute(String name, @Nullable Object value) {
        if (attributes.isEmpty()) {
            attributes = new HashMap<>();
        }
        attributes.compute(name, (same, old) -> value);
    }

    /** The first value. Most requests need no more than this, and so no map. */
    @Nullable
    String parameter(String name, RequestBody body) {
        if (beneath == null) {
            return body.fields().first(name);
        } else if (addedQuery == null) {
            return beneath.parameter(name, body);
        }
        String[] values = parameters(body).get(name);
        return values == null ? null : values[0];
    }

    Map<String, String[]> parameters(RequestBody body) {
        if (beneath == null) {
            return body.parameters();
        } else if (addedQuery == null) {
            return beneath.parameters(body);
        } else if (parameters == null) {
            ParameterList added = new ParameterList(-1, false);
            Charset charset = ContentType.charsetNamed(body.encoding(), StandardCharsets.UTF_8);
            added.read(addedQuery.getBytes(charset), charset);
            parameters = added.over(beneath.parameters(body));
        }
        return parameters;
    }
}
