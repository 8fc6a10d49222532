package dev.berth.server.core.site;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.config.vhost.Bindings;
import dev.berth.config.vhost.Site;
import dev.berth.server.core.answer.Dispatcher;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.connection.Connectors;
import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.log.Note;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.Dumpable;
import org.eclipse.jetty.util.component.LifeCycle;

/**
 * Each site as a Jetty {@link ContextHandler}, whose virtual hosts bind it to its names and connectors. A context is
 * made by its site's first request, so that 10,000 sites start as fast as their text can be read.
 */
final class SiteContexts implements Dumpable {
    private final Server server;
    private final Sites sites;
    private final Connectors connectors;
    private final Dispatcher dispatcher;
    private final Function<VirtualHost, ContextHandler> context = this::start;

    SiteContexts(Server server, Sites sites, Connectors connectors, Dispatcher dispatcher) {
        this.server = server;
        this.sites = sites;
        this.connectors = connectors;
        this.dispatcher = dispatcher;
    }

    /** Takes a request whose site has been chosen. */
    void serve(ArrivedRequest request, Response response, Callback callback) throws Exception {
        VirtualHost site = request.choice().site();
        OptionalInt refusal = connectors.admit(site, request, response);
        if (refusal.isPresent()) {
            refuse(refusal.getAsInt(), request, response, callback);
            return;
        }
        if (!site.derived(context).handle(request, response, callback)) {
            dispatcher
                    .logs()
                    .write(
                            site,
                            new Note(
                                    Severity.ERROR,
                                    "core",
                                    site.origin(),
                                    "the site is not bound to the listener that took the request"));
            refuse(HttpStatus.MISDIRECTED_REQUEST_421, request, response, callback);
        }
    }

    /** Answers a request that goes no further than its head, or whose answer has failed, with a made-up page. */
    void refuse(int status, Request request, Response response, Callback callback) {
        Lookup lookup = Lookup.of(request);
        if (lookup == null) {
            Incoming incoming = connectors.incoming(request);
            Sites.Choice choice = sites.choose(
                    incoming.local(),
                    incoming.target().host(),
                    incoming.target().path());
            lookup = dispatcher
                    .decider()
                    .begin(incoming, choice, dispatcher.hooks().disk().waiting(), false);
        }
        if (status == HttpStatus.URI_TOO_LONG_414) {
            int limit = lookup.settings().get(ConnectionSettings.MAX_LINE);
            lookup.log(
                    Severity.INFO,
                    "core",
                    Origin.DEFAULT,
                    "AH00565: request failed: URI too long (longer than " + limit + ")");
        }
        lookup.answer().status = status;
        dispatcher.respond(new Decision(lookup, new Target.Status(status)), request, response, callback);
    }

    private ContextHandler start(VirtualHost site) {
        ContextHandler started = new SiteContextHandler(new SiteHandler(dispatcher));
        started.setDisplayName(site.name());
        Site written = site.site();
        started.setVirtualHosts(
                written == null ? List.of() : Bindings.of(written, sites.configuration(), sites.table()));
        started.setServer(server);
        LifeCycle.start(started);
        return started;
    }

    /** A site has no class loader or other scope to enter, so its requests are spared Jetty's wrappers for that. */
    private static final class SiteContextHandler extends ContextHandler {
        private final SiteHandler handler;

        SiteContextHandler(SiteHandler handler) {
            super(handler, "/");
            this.handler = handler;
        }

        @Override
        public boolean handle(Request request, Response response, Callback callback) {
            return checkVirtualHost(request) && handler.handle(request, response, callback);
        }
    }

    @Override
    public void dump(Appendable out, String indent) throws IOException {
        Dumpable.dumpObjects(
                out,
                indent,
                "sites",
                sites.all().stream().map(site -> site.derived(context)).toArray());
    }
}
