package dev.berth.server.ground.connection;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.Listener;
import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.log.ErrorLog;
import dev.berth.server.ground.process.Privileges;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.service.Service;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.tls.CertificateStatus;
import dev.berth.server.ground.tls.Keyring;
import dev.berth.server.ground.tls.TlsSites;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.jspecify.annotations.Nullable;

/** A named Jetty connector for each listener, and what a request's connection adds to it. */
public final class Connectors implements Service {
    private final Server server;
    private final Launch launch;
    private final Reception reception;
    private final ConnectionRules admission;
    private final Map<Endpoint, ListenerConnector> open = new HashMap<>();
    private final Keyring keyring = new Keyring();
    private volatile TlsSites keys = TlsSites.none(keyring);
    private InheritedSockets inherited = InheritedSockets.NONE;

    /** The main server's settings at the start, without the sites; null until then. */
    private @Nullable Settings started;

    /** What the last check has read, if it found no fault, so that applying it need not read thousands of keys again. */
    private Reception.@Nullable Served checked;

    public Connectors(Server server, Launch launch, ErrorLog logs) {
        this.server = server;
        this.launch = launch;
        this.reception = new Reception(logs);
        this.admission = new ConnectionRules(logs);
    }

    @Override
    public synchronized void check(Sites sites, Findings findings) {
        endpoints(sites, findings);
        if (started == null) {
            Privileges.check(sites, launch, findings);
        } else {
            Privileges.checkUnchanged(started, sites.main().settings(), findings);
        }
        TlsSites read = keys.check(sites, findings);
        checked = findings.hasErrors() || read.hasLockedKeys() ? null : new Reception.Served(sites, read);
    }

    public Keyring keyring() {
        return keyring;
    }

    /** It may read files. */
    public List<CertificateStatus> certificates() {
        return keys.status();
    }

    /** Before the first {@link #apply}. */
    public synchronized void inherit(InheritedSockets sockets) {
        inherited = sockets;
    }

    public synchronized List<ServerSocketChannel> sockets() {
        return open.values().stream()
                .map(connector -> (ServerSocketChannel) connector.getTransport())
                .toList();
    }

    /** Starts to accept, once the process that shared its sockets has agreed to stop. */
    public synchronized void takeOver() {
        open.values().forEach(connector -> connector.setAccepting(true));
    }

    @Override
    public synchronized void handOver() {
        open.values().forEach(ListenerConnector::handOver);
    }

    /** The first call comes before the server starts, which starts the connectors. */
    @Override
    public void apply(Sites sites) throws StartException {
        reserve(sites).commit(() -> {});
    }

    /** Reads the keys and binds the new ports, which accept nothing yet. Nothing that serves is changed. */
    public synchronized Reservation reserve(Sites sites) throws StartException {
        Findings findings = new Findings();
        List<Endpoint> wanted = endpoints(sites, findings);
        TlsSites read = checked != null && checked.sites().equals(sites) ? checked.tls() : keys.next(sites, findings);
        checked = null;
        if (findings.hasErrors()) {
            throw new StartException(findings.all());
        }
        return new Reservation(
                new Reception.Served(sites, read),
                wanted,
                bind(wanted, sites.main().settings()));
    }

    /** All of a change that can fail has been done. It must be committed or cancelled before the next is reserved. */
    public final class Reservation {
        private final Reception.Served served;
        private final List<Endpoint> wanted;
        private final Map<Endpoint, ListenerConnector> added;

        private Reservation(Reception.Served served, List<Endpoint> wanted, Map<Endpoint, ListenerConnector> added) {
            this.served = served;
            this.wanted = wanted;
            this.added = added;
        }

        /** The switch to the new sites comes after the old ports have closed and before the new ones accept. */
        public void commit(Runnable switchOver) {
            synchronized (Connectors.this) {
                Map<Endpoint, ListenerConnector> removed = new HashMap<>(open);
                wanted.forEach(removed::remove);
                open.keySet().removeAll(removed.keySet());
                removed.values().forEach(ListenerConnector::leave);
                if (started == null) {
                    started = served.sites().main().settings().with(HostSettings.SITES, List.of(), Origin.DEFAULT);
                }
                keys = served.tls();
                reception.serve(served);
                switchOver.run();
                open.putAll(added);
                open.values()
                        .forEach(connector ->
                                connector.tune(served.sites().main().settings()));
                added.values().forEach(ListenerConnector::enter);
                inherited.closeAllBut(sockets());
                inherited = InheritedSockets.NONE;
            }
        }

        public void cancel() {
            added.values().forEach(ListenerConnector::close);
        }
    }

    private List<Endpoint> endpoints(Sites sites, Findings findings) {
        return launch.listens() ? Endpoint.of(sites.listeners(), launch.portOffset(), findings) : List.of();
    }

    /**
     * Opens a free port on loopback, whose connections count as made by a client to one address of a listener. It
     * stays open until the server stops.
     */
    public InetSocketAddress standIn(Listener listener, InetAddress local, InetAddress client) throws IOException {
        Endpoint endpoint = new Endpoint(listener, InetAddress.getLoopbackAddress(), 0);
        ListenerConnector connector = new ListenerConnector(server, endpoint, Integer.MAX_VALUE, reception);
        connector.pretend(local, client);
        connector.open(endpoint.bind(0));
        connector.enter();
        return new InetSocketAddress(endpoint.address(), connector.getLocalPort());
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
                ServerSocketChannel ready = inherited.find(endpoint);
                connector.open(ready != null ? ready : endpoint.bind(main.get(ConnectionSettings.BACKLOG)));
                connector.setAccepting(!inherited.shared());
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
        return request.getConnectionMetaData() instanceof Http1Connection connection
                ? connection.incoming(request)
                : Http2.incoming(request);
    }

    /** The bytes of a request's answer with their framing, where the connection counts them: HTTP/2 does not. */
    public static OptionalLong bytesSent(Request request) {
        return request.getConnectionMetaData() instanceof Http1Connection connection
                ? OptionalLong.of(connection.bytesOfAnswer())
                : OptionalLong.empty();
    }

    /** Holds a request to the chosen site's rules for connections, and gives the status that refuses it, if any. */
    public OptionalInt admit(VirtualHost site, Request request, Response response) {
        return admission.admit(site, request, response);
    }
}
