package dev.berth.server.core.site;

import dev.berth.config.vhost.AddressSet;
import dev.berth.server.core.answer.Dispatcher;
import dev.berth.server.core.decide.Decider;
import dev.berth.server.core.seam.HookTable;
import dev.berth.server.core.seam.Platform;
import dev.berth.server.ground.connection.Connectors;
import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.vhost.Sites;
import java.util.List;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * All that belongs to one configuration, as the sequence of handlers that chooses a request's site. A reload puts a
 * new one in place; requests under way finish on the old.
 */
public final class Generation extends Handler.Sequence {
    private final HookTable hooks;
    private final Connectors connectors;
    private final SiteContexts contexts;

    public Generation(Platform platform, Connectors connectors, HookTable hooks) {
        super(false, List.of());
        Sites sites = hooks.sites();
        Dispatcher dispatcher = new Dispatcher(new Decider(hooks, platform.launch()), hooks, platform.logs());
        this.hooks = hooks;
        this.connectors = connectors;
        this.contexts = new SiteContexts(platform.server(), sites, connectors, dispatcher);
        setHandlers(
                new HostHandler.NamedHostHandler(sites, contexts),
                new HostHandler.ServerPathHandler(sites, contexts),
                new HostHandler.DefaultHostHandler(sites, contexts));
        addBean(contexts);
        setServer(platform.server());
    }

    public Sites sites() {
        return hooks.sites();
    }

    HookTable hooks() {
        return hooks;
    }

    SiteContexts contexts() {
        return contexts;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) throws Exception {
        Incoming incoming = connectors.incoming(request);
        AddressSet set = sites().table().at(incoming.local());
        return super.handle(new ArrivedRequest(request, incoming, set), response, callback);
    }
}
