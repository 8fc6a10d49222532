package dev.berth.server.mount;

import dev.berth.config.model.Settings;
import dev.berth.config.mount.MountSettings;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.server.core.backend.ErrorOverride;
import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.core.backend.ReverseMap;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.SelfUrl;
import dev.berth.server.core.request.Target;
import java.nio.ByteBuffer;
import java.util.ListIterator;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Does to an app's request and answer what mod_proxy or mod_jk did to Tomcat's. */
public final class StandIn extends Response.Wrapper {
    private static final String AJP_ATTRIBUTE = "AJP_";

    private final Lookup lookup;
    private final BackendUrl mountedAs;
    private boolean begun;
    private volatile Target.@Nullable Status overridden;

    private StandIn(Exchange exchange, BackendUrl mountedAs) {
        super(exchange.request(), exchange.response());
        this.lookup = exchange.lookup();
        this.mountedAs = mountedAs;
    }

    /** The exchange to give to the app. */
    public static Exchange wrap(Exchange exchange, Target.App app) {
        Lookup lookup = exchange.lookup();
        if (app.mountedAs() == null) {
            lookup.settings().get(MountSettings.ATTRIBUTES).forEach((name, fallback) -> {
                String value = lookup.env().getOrDefault(name, fallback);
                if (!value.isEmpty()) {
                    exchange.request().setAttribute(name, value);
                }
            });
            return exchange;
        }
        if (app.mountedAs().isAjp()) {
            lookup.env().forEach((name, value) -> {
                if (name.startsWith(AJP_ATTRIBUTE)) {
                    exchange.request().setAttribute(name.substring(AJP_ATTRIBUTE.length()), value);
                }
            });
        } else {
            lookup.request().editHeaders(headers -> ForwardedHeaders.addForwarding(lookup, headers));
        }
        return editsAnswers(lookup.settings()) ? editing(exchange, app.mountedAs()) : exchange;
    }

    private static boolean editsAnswers(Settings settings) {
        return settings.has(ProxySettings.REVERSE)
                || settings.has(ProxySettings.COOKIE_PATHS)
                || settings.has(ProxySettings.COOKIE_DOMAINS)
                || settings.has(ProxySettings.ERROR_OVERRIDE);
    }

    private static Exchange editing(Exchange exchange, BackendUrl mountedAs) {
        StandIn response = new StandIn(exchange, mountedAs);
        Callback done = new Callback.Nested(exchange.callback()) {
            @Override
            public void succeeded() {
                Target.Status status = response.overridden;
                if (status == null) {
                    super.succeeded();
                } else {
                    exchange.fail(status);
                }
            }
        };
        return new Exchange(exchange.request(), response, done, exchange.lookup(), exchange.failure());
    }

    @Override
    public void write(boolean last, @Nullable ByteBuffer content, Callback callback) {
        if (!begun) {
            begun = true;
            begin();
        }
        if (overridden == null) {
            super.write(last, content, callback);
            return;
        }
        if (content != null) {
            content.position(content.limit());
        }
        callback.succeeded();
    }

    private void begin() {
        if (ErrorOverride.applies(lookup, getStatus())) {
            overridden = ErrorOverride.status(lookup, getStatus(), getHeaders());
            return;
        }
        for (ListIterator<HttpField> fields = getHeaders().listIterator(); fields.hasNext(); ) {
            HttpField field = fields.next();
            String mapped = ReverseMap.holdsUrl(field) && !mountedAs.isAjp() ? asFromBackend(field.getValue()) : null;
            HttpField shown = mapped != null ? new HttpField(field.getName(), mapped) : ReverseMap.apply(lookup, field);
            if (!shown.equals(field)) {
                fields.set(shown);
            }
        }
    }

    /**
     * Behind an HTTP proxy, an app built its own URLs from the back end's scheme and Host, and ProxyPassReverse was
     * written for those. Now that it sees the client's, such a URL is mapped as it would have been spelt then.
     */
    private @Nullable String asFromBackend(String url) {
        String self = SelfUrl.scheme(lookup) + "://" + lookup.header("Host");
        if (!url.startsWith(self + "/")) {
            self = SelfUrl.of(lookup, "");
        }
        if (!url.startsWith(self + "/")) {
            return null;
        }
        String path = url.substring(self.length());
        String former = (mountedAs.isSecure() ? "https://" : "http://") + ForwardedHeaders.hostFor(lookup, mountedAs);
        String mapped = ReverseMap.url(lookup, former + path);
        if (mapped == null || !mapped.startsWith(self + "/") || !mapped.endsWith(path)) {
            return mapped;
        }
        // An app that knows its public URL has the prefix in it already.
        String prefix = mapped.substring(self.length(), mapped.length() - path.length());
        return !prefix.isEmpty() && path.startsWith(prefix + "/") ? url : mapped;
    }
}
