package dev.berth.server.connection;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Settings;
import dev.berth.server.Launch;
import dev.berth.server.Service;
import dev.berth.server.StartException;
import dev.berth.server.logs.Logs;
import dev.berth.server.request.Incoming;
import dev.berth.server.request.Outcome;
import dev.berth.server.vhost.Sites;
import dev.berth.server.vhost.VirtualHost;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;

/** A named Jetty connector for each listener, and what a request's connection adds to it. */
public final class Connectors implements Service {
    private final Server server;
    private final Launch launch;
    private final Reception reception;
    private final Map<Endpoint, ListenerConnector> open = new HashMap<>();

    public Connectors(Server server, Launch launch, Logs logs) {
        this.server = server;
        this.launch = launch;
        this.reception = new Reception(logs);
    }

    @Override
    public void check(Sites sites, Findings findings) {
        Endpoint.of(sites.listeners(), launch.portOffset(), findings);
    }

    /** Binds the ports and reads the keys. The first call comes before the server starts, which starts the connectors. */
    @Override
    public synchronized void apply(Sites sites) throws StartException {
        Findings findings = new Findings();
        List<Endpoint> wanted = Endpoint.of(sites.listeners(), launch.portOffset(), findings);
        if (findings.hasErrors()) {
            throw new StartException(findings.all());
        }
        Map<Endpoint, ListenerConnector> added = bind(wanted, sites.main().settings());
        reception.serve(sites);
        added.values().forEach(ListenerConnector::enter);
        open.putAll(added);
        for (Endpoint endpoint : List.copyOf(open.keySet())) {
            if (!wanted.contains(endpoint)) {
                open.remove(endpoint).leave();
            }
        }
        open.values().forEach(connector -> connector.tune(sites.main().settings()));
    }

    /** Binds all that are new, or none. */
    private Map<Endpoint, ListenerConnector> bind(List<Endpoint> wanted, Settings main) throws StartException {
        Map<Endpoint, ListenerConnector> added = new LinkedHashMap<>();
        for (Endpoint endpoint : wanted) {
            if (open.containsKey(endpoint)) {
                continue;
            }
            try {
                ListenerConnector connector = new ListenerConnector(server, endpoint, wanted.size(), reception);
                connector.open(endpoint.bind(main.get(ConnectionSettings.BACKLOG)));
                added.put(endpoint, connector);
            } catch (IOException failed) {
                added.values().forEach(ListenerConnector::close);
                throw new StartException(endpoint.listener().origin(), endpoint.explain(failed, open.keySet()));
            }
        }
        return added;
    }

    /** Adds the connection's facts to a request, even one that Jetty has refused. */
    public Incoming incoming(Request request) {
        return request.getConnectionMetaData().getConnection() instanceof Http1Connection connection
                ? connection.incoming(request)
                : Http2.incoming(request);
    }

    /** Holds a request to the chosen site's rules for connections. */
    public Outcome admit(VirtualHost site, Request request, Response response) {
        if (request.getConnectionMetaData().getConnection() instanceof Http1Connection connection) {
            connection.admit(site, response);
        }
        return Outcome.NEXT;
    }
}
