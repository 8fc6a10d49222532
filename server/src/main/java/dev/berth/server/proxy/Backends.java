package dev.berth.server.proxy;

import dev.berth.server.Service;
import dev.berth.server.StartException;
import dev.berth.server.logs.Logs;
import dev.berth.server.request.Exchange;
import dev.berth.server.request.Target;
import dev.berth.server.vhost.Sites;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.ContainerLifeCycle;

// SEAM
/** Passes requests to HTTP, WebSocket and FastCGI back ends. */
public final class Backends extends ContainerLifeCycle implements Service {
    public Backends(Server server, Logs logs) {}

    @Override
    public void apply(Sites sites) throws StartException {}

    public void proxy(Exchange exchange, Target.Proxy target) {
        throw new UnsupportedOperationException();
    }

    public void fastCgi(Exchange exchange, Target.FastCgi target) {
        throw new UnsupportedOperationException();
    }
}
