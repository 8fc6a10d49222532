package dev.berth.server.connection;

import dev.berth.server.Launch;
import dev.berth.server.Service;
import dev.berth.server.StartException;
import dev.berth.server.logs.Logs;
import dev.berth.server.request.Incoming;
import dev.berth.server.request.Outcome;
import dev.berth.server.vhost.Sites;
import dev.berth.server.vhost.VirtualHost;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;

// SEAM
/** A named Jetty connector for each listener. */
public final class Connectors implements Service {
    public Connectors(Server server, Launch launch, Logs logs) {}

    /** Binds the ports and reads the keys. At the first call the server has not started yet; server.start() starts the connectors. */
    @Override
    public void apply(Sites sites) throws StartException {}

    /** Adds the connection's facts to a request: the raw target, the local port as configured, TLS. */
    public Incoming incoming(Request request) {
        throw new UnsupportedOperationException();
    }

    /** The limits and keep-alive rules of the chosen site; may set Connection: close on the response. */
    public Outcome admit(VirtualHost site, Request request, Response response) {
        return Outcome.NEXT;
    }
}
