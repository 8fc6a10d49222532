package dev.berth.server.webapp;

import dev.berth.server.Launch;
import dev.berth.server.Service;
import dev.berth.server.StartException;
import dev.berth.server.logs.Logs;
import dev.berth.server.request.Exchange;
import dev.berth.server.request.Target;
import dev.berth.server.vhost.Sites;
import dev.berth.server.vhost.VirtualHost;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.ContainerLifeCycle;
import org.jspecify.annotations.Nullable;

// SEAM
/** Runs the sites' web apps. */
public final class WebApps extends ContainerLifeCycle implements Service, AppPaths {
    public WebApps(Server server, Launch launch, Logs logs) {}

    /** Called after server.start(), with connectors already accepting; requests are held until it returns. */
    @Override
    public void apply(Sites sites) throws StartException {}

    @Override
    public @Nullable String contextPathFor(VirtualHost site, String path) {
        return null;
    }

    public void serve(Exchange exchange, Target.App target) {
        throw new UnsupportedOperationException();
    }
}
